#include "import/choose/grid_names.hpp"

#include <algorithm>

#include "formats/text.hpp"

namespace billow {
namespace {

int likeness(const std::string& whole_name, std::initializer_list<std::string_view> words) {
  const std::string name = lower_case(whole_name.substr(0, whole_name.find('[')));
  if (std::ranges::count(words, name) > 0) return 2;
  const auto is_within = [&](std::string_view word) {
    return word.size() > 2 && name.find(word) != std::string::npos;
  };
  return std::ranges::any_of(words, is_within) ? 1 : 0;
}

}  // namespace

int as_density(const std::string& name) {
  return likeness(name, {"density", "den", "smoke", "rho", "d"});
}
int as_velocity(const std::string& name) {
  return likeness(name, {"velocity", "vel", "v", "u", "uv", "uvw"});
}
int as_obstacles(const std::string& name) {
  return likeness(name, {"flags", "obstacle", "obstacles", "collision", "solid"});
}

bool may_be_velocity(const std::string& name) {
  return name.empty() || name.starts_with('[') ||
         likeness(name, {"flow", "motion", "wind", "speed"}) > 0;
}

bool is_tracer_name(const std::string& name) {
  return likeness(name, {"tracer", "dye", "marker", "particles", "concentration", "soot",
                         "buoyancy"}) > 0;
}

bool is_colour_vector_name(const std::string& name) {
  return likeness(name, {"cd", "color", "colour", "rgb", "dye"}) == 2;
}

bool is_solver_field_name(const std::string& name) {
  return likeness(name, {"pressure", "p", "vorticity", "divergence", "force", "forces", "normal",
                         "n", "detail", "rest", "rest2", "position", "positions", "pos", "coords",
                         "coordinates", "grid", "xyz", "image"}) == 2;
}

std::optional<std::array<std::string, 2>> other_components(const std::string& x) {
  const std::string stem = x.substr(0, x.size() - 1);
  if (x.ends_with('x') && x.size() > 1) return {{stem + 'y', stem + 'z'}};
  if (x.ends_with('X') && x.size() > 1) return {{stem + 'Y', stem + 'Z'}};
  if (x.starts_with("x_") || x.starts_with("x-") || x.starts_with("xvel"))
    return {{'y' + x.substr(1), 'z' + x.substr(1)}};
  if (x.starts_with("u_") || x.starts_with("uvel")) return {{'v' + x.substr(1), 'w' + x.substr(1)}};
  if (as_velocity(stem) > 0 && x.ends_with('0')) return {{stem + '1', stem + '2'}};
  if (as_velocity(stem) > 0 && x.ends_with('1')) return {{stem + '2', stem + '3'}};
  if (x == "u" || x.ends_with("_u")) return {{stem + 'v', stem + 'w'}};
  if (x == "U" || x.ends_with("_U")) return {{stem + 'V', stem + 'W'}};
  return std::nullopt;
}

}  // namespace billow
