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
  return likeness(name,
                  {"flags", "obstacle", "obstacles", "collision", "solid", "vtkvalidpointmask"});
}

bool may_be_velocity(const std::string& name) {
  return name.empty() || name.starts_with('[') ||
         likeness(name, {"flow", "motion", "wind", "speed"}) > 0;
}

bool is_tracer_name(const std::string& name) {
  return likeness(name, {"tracer", "dye", "marker", "particles", "concentration", "soot",
                         "buoyancy", "conc", "passive", "scalar"}) > 0;
}

bool is_colour_vector_name(const std::string& name) {
  return likeness(name, {"cd", "color", "colour", "rgb", "dye"}) == 2;
}

bool is_solver_field_name(const std::string& name) {
  return likeness(name, {"pressure", "p", "vorticity", "divergence", "force", "forces", "normal",
                         "n", "detail", "rest", "rest2", "position", "positions", "pos", "coords",
                         "coordinates", "grid", "xyz", "image"}) == 2;
}

bool is_field_name(const std::string& name) {
  return as_density(name) + as_velocity(name) + as_obstacles(name) > 0 || is_tracer_name(name) ||
         is_solver_field_name(name);
}

std::vector<std::array<std::string, 2>> other_components(const std::string& x) {
  std::vector<std::array<std::string, 2>> guesses;
  // These are the standard names of the CF conventions.
  if (constexpr std::string_view east = "eastward"; x.starts_with(east)) {
    const std::string rest = x.substr(east.size());
    guesses.push_back({"northward" + rest, "upward" + (rest == "_wind" ? "_air_velocity" : rest)});
  }
  for (std::size_t place = x.size(); place-- > 0;) {
    const char letter = x[place];
    const bool counts =
        (letter == '0' || letter == '1') && place + 1 == x.size() &&
        (as_velocity(x.substr(0, place)) > 0 || lower_case(x.substr(0, place)) == "vx");
    const bool is_first =
        letter == 'u' || letter == 'U' || ((letter == 'x' || letter == 'X') && x.size() > 1);
    if (!is_first && !counts) continue;
    std::array<std::string, 2>& names = guesses.emplace_back(std::array{x, x});
    names[0][place] = static_cast<char>(letter + 1);
    names[1][place] = static_cast<char>(letter + 2);
  }
  return guesses;
}

}  // namespace billow
