#include "appearance/look_files.hpp"

#include <fmt/format.h>

#include "appearance/builtin.hpp"
#include "appearance/matte.hpp"
#include "core/error.hpp"
#include "formats/flo.hpp"
#include "formats/picture_file.hpp"

namespace billow {
namespace {

constexpr std::array<std::string_view, 1> motion_extensions{".flo"};

Box pixels_of(const Image& image) { return {ivec3(0), {image.width, image.height, 1}}; }

Image cropped(const Image& image, const Box& box) {
  Image part(box.size().x, box.size().y);
  for_each_row(box, [&](ivec3 p) {
    std::copy(image.at(p.x, p.y), image.at(box.hi.x, p.y), part.at(0, p.y - box.lo.y));
  });
  return part;
}

constexpr int faintest_alpha = 6;

bool is_blank(const Image& image) {
  for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
    if (image.rgba[i] >= faintest_alpha) return false;
  }
  return true;
}

void require_size(const Image& image, glm::ivec2 size, const std::filesystem::path& file) {
  if (glm::ivec2(image.width, image.height) == size) return;
  throw InputError(fmt::format("{}: the size changes from {}×{} to {}×{}", file.string(), size.x,
                               size.y, image.width, image.height));
}

/// Returns the longest series of numbered files at `path`.
Series series_at(const std::string& path, std::span<const std::string_view> extensions,
                 ReadingLog& log) {
  std::vector<Series> all = find_series(path, extensions);
  if (all.size() > 1) {
    log.notes.push_back(
        fmt::format("{} holds {} series of files; that of {} is used, and a pattern picks another",
                    path, all.size(), all.front().first_file().filename().string()));
  }
  for (const auto& [number, file] : all.front().files) log.paths.push_back(file);
  return std::move(all.front());
}

/// One file is a still, even if it has a number; a folder or a pattern is a video.
std::vector<Image> read_frames(const std::string& path, const LookFileOptions& options,
                               ReadingLog& log) {
  constexpr std::size_t most_bytes = 1'000'000'000;
  if (path.starts_with(builtin_prefix))
    return {builtin_exemplar(path.substr(builtin_prefix.size()))};
  std::vector<Image> frames;
  std::error_code ignored;
  std::optional<Series> series;
  if (std::filesystem::is_regular_file(path, ignored)) {
    const Image flipbook = read_picture(log.paths.emplace_back(path));
    if (flipbook.width < options.columns || flipbook.height < options.rows)
      throw InputError(fmt::format("{}: it has fewer pixels than the flipbook has frames", path));
    const ivec3 count(options.columns, options.rows, 1);
    const ivec3 size = pixels_of(flipbook).hi;
    for_each_cell({ivec3(0), count}, [&](ivec3 cell) {
      frames.push_back(cropped(flipbook, Box{ivec3(0), size / count}.shifted(cell * size / count)));
    });
  } else {
    series = series_at(path, picture_extensions, log);
    if (options.columns * options.rows > 1)
      throw InputError(fmt::format(
          "{}: look.columns and look.rows are for one picture, and this is a sequence", path));
  }

  const int count = static_cast<int>(series ? series->files.size() : frames.size());
  const int last = options.last > 0 ? std::min(options.last, count) : count;
  if (options.first > last)
    throw InputError(fmt::format("{}: look.first is {}, but the frames in use end at {}", path,
                                 options.first, last));
  if (!series) return {frames.begin() + options.first - 1, frames.begin() + last};
  const std::vector<FrameNumber> numbers = with_error_context(path + " is read as a video", [&] {
    // Frames after the last in use may be missing.
    series->files.erase(std::next(series->files.begin(), last), series->files.end());
    return series->numbers();
  });
  for (int index = options.first - 1; index < last; ++index) {
    const std::filesystem::path& file = series->file(numbers[index]);
    frames.push_back(read_picture(file));
    require_size(frames.back(), pixels_of(frames.front()).hi, file);
    if (frames.front().rgba.size() * (last - options.first + 1) > most_bytes) {
      throw InputError(
          fmt::format("{}: its frames take more than the limit of 1 GB; choose fewer with "
                      "look.first and look.last",
                      path));
    }
  }
  return frames;
}

}  // namespace

Exemplar::Exemplar(const std::string& path, const LookFileOptions& options, Role role,
                   ReadingLog& log)
    : path_(path),
      frames_(read_frames(path, role == Role::primary ? options : LookFileOptions{}, log)) {
  const bool has_alpha = !std::ranges::all_of(frames_, is_opaque);
  if (!has_alpha)
    log.notes.push_back(fmt::format("{} has no alpha, {}", path, derive_alpha(frames_)));
  const std::size_t blank = std::erase_if(frames_, is_blank);
  if (frames_.empty()) {
    throw InputError(
        fmt::format("{}: it is empty: every pixel {}", path,
                    has_alpha ? "is transparent" : "has the colour of its background"));
  }
  if (blank > 0)
    log.notes.push_back(fmt::format("{}: {} of its frames {} blank and left out", path, blank,
                                    blank == 1 ? "is" : "are"));
  if (role == Role::primary && !options.parameter_map.empty() &&
      options.parameter_map != LookFiles::brightness) {
    parameter_map_ = read_picture(log.paths.emplace_back(options.parameter_map));
    if (pixels_of(*parameter_map_) != pixels_of(frames_.front())) {
      throw InputError(fmt::format("{}: a parameter map must have the exemplar's size, {}×{}",
                                   options.parameter_map, frames_.front().width,
                                   frames_.front().height));
    }
  }
  crop_to_visible();
}

void Exemplar::crop_to_visible() {
  constexpr int longest_side = Grid::longest_side / 2;
  Box visible{pixels_of(frames_.front()).hi, ivec3(0)};
  double area = 0;
  for (const Image& frame : frames_) {
    for_each_cell(pixels_of(frame), [&](ivec3 p) {
      if (frame.at(p.x, p.y)[3] < faintest_alpha) return;
      visible = {glm::min(visible.lo, p), glm::max(visible.hi, p + 1)};
      ++area;
    });
  }
  extent_ = static_cast<float>(std::sqrt(area / static_cast<double>(frames_.size())));

  const int longest = std::max(visible.size().x, visible.size().y);
  const int shrink = (longest - 1) / longest_side + 1;
  extent_ /= static_cast<float>(shrink);
  const auto fit = [&](Image& image) {
    image = cropped(image, visible);
    if (shrink > 1)
      image = resized_image(image, std::max(image.width / shrink, 1),
                            std::max(image.height / shrink, 1));
  };
  std::for_each(frames_.begin(), frames_.end(), fit);
  if (parameter_map_) fit(*parameter_map_);
}

const Image& Exemplar::at(int frame) const {
  const int last = static_cast<int>(frames_.size()) - 1;
  return frames_[last == 0 ? 0 : last - std::abs(std::abs(frame - 1) % (2 * last) - last)];
}

LookFiles::LookFiles(LookFileOptions options) : options_(std::move(options)) {
  exemplars_.emplace_back(options_.exemplar, options_, Exemplar::Role::primary, log_);
  for (const LookFileOptions::Other& other : options_.others) {
    if (!other.exemplar.empty())
      exemplars_.emplace_back(other.exemplar, options_, Exemplar::Role::additional, log_);
  }
  if (exemplars_.size() > 1 && !options_.parameter_map.empty()) {
    throw InputError(
        "look.parameter_map is for one exemplar; with look.others, each has a value of its own");
  }
  if (options_.alpha.empty() && options_.motion.empty()) return;
  if (options_.alpha.empty() || options_.motion.empty())
    throw InputError("look.alpha and look.motion go together");

  masks_ = series_at(options_.alpha, picture_extensions, log_);
  const std::filesystem::path& first = masks_->first_file();
  const Image image = read_picture(first);
  if (std::max(image.width, image.height) > Grid::longest_side) {
    throw InputError(fmt::format("{}: an alpha picture may be {} pixels a side at most",
                                 first.string(), Grid::longest_side));
  }
  grid_ = picture_grid({image.width, image.height});
  motions_ = series_at(options_.motion, motion_extensions, log_);
  numbers_ = masks_->numbers();
  for (int index = 1; index < frames(); ++index) motions_->file(number(index - 1));
  masks_have_alpha_ = std::ranges::any_of(
      masks_->files, [](const auto& file) { return !is_opaque(read_picture(file.second)); });
}

Field LookFiles::read_mask(FrameNumber number) const {
  const Image image = read_picture(masks_->file(number));
  require_size(image, grid_.size(), masks_->file(number));
  Colours colours = to_colours(image);
  return masks_have_alpha_ ? std::move(colours[3]) : brightness_of(colours);
}

Guide LookFiles::guide(int frame, const Grid& grid) const {
  Guide guide{resized(read_mask(number(frame - 1)), grid), {}, {Field(grid), Field(grid)}};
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
