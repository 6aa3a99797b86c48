#include "appearance/exemplar.hpp"

#include <fmt/format.h>

#include "appearance/builtin.hpp"
#include "appearance/matte.hpp"
#include "core/error.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/pictures/video.hpp"
#include "grid/grid.hpp"
#include "grid/resize.hpp"
#include "import/read/sequence_header.hpp"

namespace billow {
namespace {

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

/// Returns the most equal strips along `axis` that all show something, with clear lines between.
int strips_in(const Image& image, int axis) {
  constexpr int most = 16;
  constexpr int faint = 40;
  const int length = pixels_of(image).hi[axis];
  std::vector<bool> is_filled(length);
  for_each_cell(pixels_of(image), [&](ivec3 p) {
    if (image.at(p.x, p.y)[3] > faint) is_filled[p[axis]] = true;
  });
  for (int strips = std::min(most, length / 8); strips > 1; --strips) {
    bool fits = true;
    for (int strip = 0; strip < strips && fits; ++strip) {
      const auto begin = is_filled.begin() + strip * length / strips;
      const auto end = is_filled.begin() + (strip + 1) * length / strips;
      // What a frame shows may touch one of its sides, as a puff does that stands on the ground.
      fits = (strip == 0 || !begin[0] || !begin[-1]) && std::find(begin, end, true) != end;
    }
    if (fits) return strips;
  }
  return 1;
}

void notice_a_flipbook(const Image& still, const std::string& path, ReadingLog& log) {
  const int columns = strips_in(still, 0);
  const int rows = strips_in(still, 1);
  if (columns * rows < 4) return;
  // Frames that run into each other hide a line, and the counts then give cells of an odd shape.
  constexpr double most_aspect = 3;
  const double aspect = static_cast<double>(still.width * rows) / (still.height * columns);
  log.notes.push_back(
      fmt::format("{} is used as one still, but looks like a flipbook; if it is, set {}", path,
                  std::max(aspect, 1 / aspect) > most_aspect
                      ? "look.columns and look.rows"
                      : fmt::format("look.columns={} and look.rows={}", columns, rows)));
}

/// One picture is a still, even if it has a number; a folder or a pattern is a video.
std::vector<Image> read_frames(const std::string& path, const LookFileOptions& options,
                               ReadingLog& log) {
  constexpr std::size_t most_bytes = 1'000'000'000;
  if (path.starts_with(builtin_prefix) && options.columns * options.rows > 1)
    log.notes.push_back(path + " is no flipbook, so look.columns and look.rows have no effect");
  if (path.starts_with(builtin_prefix)) return builtin_exemplar(path.substr(builtin_prefix.size()));
  std::vector<Image> frames;
  std::error_code ignored;
  std::optional<Series> series;
  const bool is_one_file = std::filesystem::is_regular_file(path, ignored);
  if (!is_one_file) series = log.series_at(path, picture_extensions);
  if (options.columns * options.rows > 1 && (!is_one_file || is_video_file(path)))
    throw InputError(fmt::format(
        "{}: look.columns and look.rows are for one picture, and this is a sequence", path));
  if (is_one_file && is_video_file(path)) {
    frames = read_video(log.paths.emplace_back(path), options.last > 0 ? options.last : most_frames,
                        most_bytes);
  } else if (is_one_file) {
    const Image flipbook = read_picture(log.paths.emplace_back(path));
    if (flipbook.width < options.columns || flipbook.height < options.rows)
      throw InputError(fmt::format("{}: it has fewer pixels than the flipbook has frames", path));
    const ivec3 count(options.columns, options.rows, 1);
    const ivec3 size = pixels_of(flipbook).hi;
    for_each_cell({ivec3(0), count}, [&](ivec3 cell) {
      frames.push_back(cropped(flipbook, Box{ivec3(0), size / count}.shifted(cell * size / count)));
    });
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
    require_picture_size(frames.back(), pixels_of(frames.front()).hi, file);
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

Series ReadingLog::series_at(const std::string& path, Extensions extensions) {
  std::vector<Series> all = find_series(path, extensions);
  if (all.size() > 1) {
    notes.push_back(
        fmt::format("{} holds {} series of files; that of {} is used, and a pattern picks another",
                    path, all.size(), all.front().first_file().filename().string()));
  }
  for (const auto& [number, file] : all.front().files) paths.push_back(file);
  return std::move(all.front());
}

void require_picture_size(const Image& image, glm::ivec2 size, const std::filesystem::path& file) {
  if (glm::ivec2(image.width, image.height) == size) return;
  throw InputError(fmt::format("{}: the size changes from {}×{} to {}×{}", file.string(), size.x,
                               size.y, image.width, image.height));
}

Exemplar::Exemplar(const LookFileOptions& options, ExemplarUse use, ReadingLog& log)
    : path_(options.exemplar), frames_(read_frames(path_, options, log)) {
  const bool is_keyed = use == ExemplarUse::cut_out && options.mask.empty() && !has_stages() &&
                        std::ranges::all_of(frames_, is_opaque);
  if (is_keyed)
    log.notes.push_back(fmt::format("{} has no alpha, {}", path_, derive_alpha(frames_)));
  if (!options.mask.empty()) apply_mask(read_overlay(options.mask, "a mask", log), frames_);
  if (frames_.size() == 1 && options.columns * options.rows == 1)
    notice_a_flipbook(frames_.front(), path_, log);

  const std::size_t blank = std::erase_if(frames_, is_blank);
  if (frames_.empty()) {
    throw InputError(fmt::format("{}: it is empty: every pixel {}", path_,
                                 is_keyed ? "has the colour of its background" : "is transparent"));
  }
  if (blank > 0)
    log.notes.push_back(fmt::format("{}: {} of its frames {} blank and left out", path_, blank,
                                    blank == 1 ? "is" : "are"));
  if (!options.parameter_map.empty() && !options.parameter_map.starts_with(builtin_prefix))
    parameter_map_ = read_overlay(options.parameter_map, "a parameter map", log);
  crop_to_visible();
}

Image Exemplar::read_overlay(const std::string& path, std::string_view kind,
                             ReadingLog& log) const {
  Image overlay = read_picture(log.paths.emplace_back(path));
  if (glm::ivec2(overlay.width, overlay.height) == size()) return overlay;
  throw InputError(
      fmt::format("{}: {} must have the exemplar's size, {}×{}", path, kind, size().x, size().y));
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

}  // namespace billow
