#include "support/recordings.hpp"

#include <Imath/half.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/platform.hpp"
#include "formats/files.hpp"
#include "formats/volumes/uni.hpp"
#include "grid/calculus.hpp"
#include "pipeline/open_files.hpp"
#include "solver/solver.hpp"
#include "support/files.hpp"

namespace billow {

std::vector<StoredFrame> record_plume(int dim, int frames) {
  const Scene scene{
      .emitters = {{.shape = Emitter::ball({0.45F, 0.2F, 0.55F}, 0.13F), .speed = 0.5F}},
      .buoyancy = 0.6F};
  Solver solver(Grid(dim, dim == 2 ? ivec3(22, 30, 1) : ivec3(11, 16, 9)), scene, 1);
  std::vector<StoredFrame> recorded;
  for (int frame = -8; frame < frames; ++frame) {
    solver.advance();
    if (frame >= 0)
      recorded.push_back({to_array(solver.frame().density), to_array(solver.frame().velocity)});
  }
  return recorded;
}

void write_as_uni(const std::filesystem::path& folder, const std::vector<StoredFrame>& frames,
                  int first) {
  std::filesystem::create_directories(folder);
  for (int number = first; const StoredFrame& frame : frames) {
    write_uni(folder / fmt::format("density_{:04}.uni", number), frame.density);
    write_uni(folder / fmt::format("vel_{:04}.uni", number++), frame.velocity);
  }
}

std::string npy_bytes(const std::vector<int>& shape,
                      FunctionRef<float(const std::vector<int>&)> value, const std::string& type,
                      bool fortran_order) {
  const std::string dict =
      fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({},), }}\n", type,
                  fortran_order ? "True" : "False", fmt::join(shape, ", "));
  std::string bytes("\x93NUMPY\x02\x00", 8);
  append_number(bytes, static_cast<std::uint32_t>(dict.size()));
  bytes += dict;
  std::vector<int> index(shape.size());
  for (bool is_done = false; !is_done;) {
    const float number = value(index);
    if (type[2] == '2') append_number(bytes, Imath::half(number));
    if (type[2] == '4') append_number(bytes, number);
    if (type[2] == '8') append_number(bytes, double{number});
    if (type[0] == '>') std::reverse(bytes.end() - (type[2] - '0'), bytes.end());
    is_done = true;
    for (std::size_t i = 0; i < shape.size() && is_done; ++i) {
      const std::size_t axis = fortran_order ? i : shape.size() - 1 - i;
      index[axis] = (index[axis] + 1) % shape[axis];
      is_done = index[axis] == 0;
    }
  }
  return bytes;
}

void patch_file(const std::filesystem::path& path, const std::string& from, const std::string& to) {
  std::string bytes = contents_of(path);
  for (std::size_t at = 0; (at = bytes.find(from, at)) != std::string::npos; at += to.size())
    bytes.replace(at, from.size(), to);
  write_file(path, bytes);
}

void forget(const std::filesystem::path& file, std::initializer_list<std::string> keys) {
  for (const std::string& key : keys) {
    const std::string length = static_cast<char>(key.size()) + std::string(3, '\0');
    patch_file(file, length + key, length + "_" + key.substr(1));
  }
}

std::string finding(const Sequence& sequence, const std::string& aspect) {
  const auto found = std::ranges::find(sequence.findings(), aspect, &ImportFinding::name);
  return found != sequence.findings().end() ? found->text() : "";
}

double distance_between(const glm::dmat4& matrix, glm::dvec3 cells, glm::dvec3 world) {
  return glm::distance(glm::dvec3(matrix * glm::dvec4(cells, 1)), world);
}

std::string run_research_script(const std::string& kind, const std::filesystem::path& path) {
  return run_program(BILLOW_PYTHON, {"tests/support/write_research_files.py", kind, path.string()},
                     BILLOW_SOURCE_DIR);
}

float largest_difference(const Array& a, const Array& b) {
  if (a.grid != b.grid || a.channels != b.channels) return std::numeric_limits<float>::infinity();
  float largest = 0;
  for (std::size_t i = 0; i < a.values.size(); ++i)
    largest = larger_peak(largest, std::abs(a.values[i] - b.values[i]));
  return largest;
}

Preset importing(int dim, const std::filesystem::path& path, bool as_source) {
  Preset preset = small_preset(dim);
  preset.upres = 4;
  (as_source ? preset.source : preset.target).files.path = path;
  OpenFiles files;
  open_files(preset, files);
  return preset;
}

std::filesystem::path shared_data(const std::string& name) {
  const std::filesystem::path path =
      std::filesystem::path(BILLOW_SOURCE_DIR).parent_path() / "shared/data" / name;
  return std::filesystem::exists(path) ? path : std::filesystem::path();
}

void clip_to_smoke(const Array& density, Array& velocity) {
  for_each_cell(density.grid.cells(), [&](ivec3 cell) {
    float most = *density.at(cell);
    for (int axis = 0; axis < 3; ++axis)
      most = std::max(most, *density.at(glm::max(cell - unit(axis), 0)));
    if (most <= 0) std::fill_n(velocity.at(cell), velocity.channels, 0.0F);
  });
}

}  // namespace billow
