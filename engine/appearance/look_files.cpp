#include "appearance/look_files.hpp"

#include <fmt/format.h>

#include "appearance/matte.hpp"
#include "core/error.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/volumes/flo.hpp"

namespace billow {
namespace {

constexpr std::array<std::string_view, 1> motion_extensions{".flo"};

}  // namespace

LookFiles::LookFiles(LookFileOptions options, ExemplarUse use)
    : options_(std::move(options)), use_(use) {
  exemplars_.emplace_back(options_, use, log_);
  for (const LookFileOptions::Other& other : options_.others) {
    if (!other.exemplar.empty())
      exemplars_.emplace_back(LookFileOptions{.exemplar = other.exemplar}, use, log_);
  }
  Checksum of_exemplars;
  for (const std::filesystem::path& file : log_.paths) of_exemplars.add_file(file);
  checksum_ = of_exemplars.text();

  const std::string& map = options_.parameter_map;
  if (map.starts_with(builtin_prefix) && map != brightness && map != time)
    throw InputError(
        fmt::format("look.parameter_map cannot be {}; there are {} and {}", map, brightness, time));
  if (map == time && exemplars_.front().frames().size() == 1)
    throw InputError(
        fmt::format("look.parameter_map={} needs a video or a flipbook, and {} is one still", time,
                    options_.exemplar));
  if (exemplars_.size() > 1 && !options_.parameter_map.empty()) {
    throw InputError(
        "look.parameter_map is for one exemplar; with look.others, each has a value of its own");
  }
  if (options_.alpha.empty() && options_.motion.empty()) return;
  if (options_.alpha.empty() || options_.motion.empty())
    throw InputError("look.alpha and look.motion go together");

  masks_ = log_.series_at(options_.alpha, picture_extensions);
  const std::filesystem::path& first = masks_->first_file();
  const Image image = read_picture(first);
  if (std::max(image.width, image.height) > Grid::longest_side) {
    throw InputError(fmt::format("{}: an alpha picture may be {} pixels a side at most",
                                 first.string(), Grid::longest_side));
  }
  grid_ = picture_grid({image.width, image.height});
  motions_ = log_.series_at(options_.motion, motion_extensions);
  numbers_ = masks_->numbers();
  for (int index = 1; index < frames(); ++index) motions_->file(number(index - 1));
  masks_have_alpha_ = std::ranges::any_of(
      masks_->files, [](const auto& file) { return !is_opaque(read_picture(file.second)); });
}

Field LookFiles::read_mask(FrameNumber number) const {
  const Image image = read_picture(masks_->file(number));
  require_picture_size(image, grid_.size(), masks_->file(number));
  Colours colours = to_colours(image);
  return masks_have_alpha_ ? std::move(colours[3]) : brightness_of(colours);
}

Checksum LookFiles::checksum_of_guide_files(int frame) const {
  Checksum checksum;
  checksum.add_file(masks_->file(number(frame - 1)));
  return frame > 1 ? checksum.add_file(motions_->file(number(frame - 2))) : checksum;
}

std::string LookFiles::guide_checksum(int frame) const {
  return checksum_of_guide_files(frame).text();
}

Guide LookFiles::guide(int frame, const Grid& grid) const {
  readings_.record(
      frame, checksum_of_guide_files(frame),
      fmt::format("frame {} of {} or {}", number(frame - 1), options_.alpha, options_.motion));
  Guide guide{resized_amount(read_mask(number(frame - 1)), grid), {}, {Field(grid), Field(grid)}};
  guide.density = guide.alpha.clone();
  if (frame == 1) return guide;

  // A .flo file holds forward motion, from its frame to the next. The guide needs the motion that
  // arrives at each pixel of the next frame.
  const std::filesystem::path& path = motions_->file(number(frame - 2));
  const Array file = read_flo(path);
  const glm::vec2 stretch = vec3(grid_.size()) / vec3(file.grid.size());
  constexpr float aspect_tolerance = 0.05F;
  if (std::abs(stretch.x / stretch.y - 1) > aspect_tolerance) {
    throw InputError(fmt::format("{}: it is {}×{}, not the shape of the {}×{} alpha pictures",
                                 path.string(), file.grid.size().x, file.grid.size().y,
                                 grid_.size().x, grid_.size().y));
  }
  const vec3 scale = vec3(grid.size()) / vec3(file.grid.size());
  const auto forwards = [&](vec3 position) {
    const vec3 place = position / scale - 0.5F;
    return scale * vec3(file.sample(place, 0), file.sample(place, 1), 0);
  };
  guide.motion = planes_of<2>([&](int axis) {
    return plane_of(
        grid, [&](ivec3 p) { return forwards(position_of(p) - forwards(position_of(p)))[axis]; });
  });
  return guide;
}

}  // namespace billow
