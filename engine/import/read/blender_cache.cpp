#include "import/read/blender_cache.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

#include "core/error.hpp"
#include "formats/files.hpp"

namespace billow {
namespace {

/// Blender's solver counts this many of its time units to a second.
constexpr double blender_units_per_second = 2.5;

/// The files only record the time scale over the frame rate. A common rate that explains it is
/// likelier than a time scale.
void assume_frame_rate(double time_step, SequenceHeader& header) {
  constexpr double tolerance = 4e-4;
  header.fps = header.usual_fps;
  for (const double fps : {24.0, 25.0, 30.0, 50.0, 60.0, 23.976, 29.97, 59.94}) {
    if (std::abs(time_step * fps / blender_units_per_second - 1) > tolerance) continue;
    header.fps = fps;
    break;
  }
  header.fps_reason = {
      Basis::assumption,
      fmt::format(", with a time scale of {:.3g}, as the files only record their ratio",
                  time_step * *header.fps / blender_units_per_second),
      "fps"};
}

}  // namespace

BlenderCache::BlenderCache(const std::filesystem::path& data_file,
                           const std::vector<FrameNumber>& numbers) {
  const std::filesystem::path data = data_file.parent_path();
  for (const std::filesystem::path& folder : {data.parent_path() / "config", data}) {
    const auto file = [&](FrameNumber number) {
      return folder / NumberedFiles{"config", "uni"}.name(number);
    };
    std::error_code ignored;
    if (!std::filesystem::exists(file(numbers.front()), ignored) &&
        !std::filesystem::exists(file(numbers.back()), ignored))
      continue;
    for (const FrameNumber number : numbers) {
      configs_.push_back(with_error_context(
          file(number).string(), [&] { return read_blender_config(*open_bytes(file(number))); }));
      if (configs_.back().resolution == configs_.front().resolution) continue;
      throw InputError(fmt::format("{}: the size of the domain changes", file(number).string()));
    }
    return;
  }
}

void BlenderCache::find_refinement(ivec3 size, int index) {
  constexpr int most = 16;
  if (has_configs()) refinement_ = std::clamp(size.x / configs_[index].stored.size().x, 1, most);
}

Box BlenderCache::stored(int index) const {
  const Box& box = configs_[index].stored;
  return Box{box.lo * refinement_, box.hi * refinement_}.shifted(shift(index));
}

Box BlenderCache::domain() const {
  Box all;
  for (int index = 0; index < std::ssize(configs_); ++index)
    all =
        united(all, Box{ivec3(0), configs_[index].resolution * refinement_}.shifted(shift(index)));
  return all;
}

void BlenderCache::declare(SequenceHeader& header) const {
  header.format = "Blender cache";
  header.z_up = header.on_faces = header.leading = true;
  header.axes_are_certain = true;
  header.scale = header.usual_scale =
      blender_units_per_second / header.usual_fps * mean_gap(header.numbers);
  header.scale_reason = {
      Basis::assumption,
      fmt::format(" for {:g} fps, as there are no two config files", header.usual_fps)};
  header.fps = header.usual_fps;
  header.fps_reason = {Basis::assumption};
  if (!has_configs()) return;

  header.to_world.clear();
  std::vector<double> times;
  for (int index = 0; index < std::ssize(configs_); ++index) {
    header.to_world.push_back(
        glm::translate(glm::scale(configs_[index].to_world, glm::dvec3(1.0 / refinement_)),
                       glm::dvec3(header.origin - shift(index))));
    times.push_back(configs_[index].time);
  }
  if (times.back() <= times.front()) return;
  header.scale = mean_gap(times);
  header.scale_reason = {.detail = "from the config files"};
  assume_frame_rate((times[1] - times[0]) / (header.numbers[1] - header.numbers[0]), header);
  header.times = std::move(times);
}

}  // namespace billow
