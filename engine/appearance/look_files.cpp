#include "appearance/look_files.hpp"

#include <fmt/format.h>

#include "appearance/builtin.hpp"
#include "core/error.hpp"
#include "io/flo.hpp"
#include "io/picture_file.hpp"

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

bool is_opaque(const Image& image) {
  for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
    if (image.rgba[i] < 255) return false;
  }
  return true;
}

bool has_light_border(const Image& image) {
  int sum = 0;
  for (int x = 0; x < image.width; ++x) {
    for (const int y : {0, image.height - 1})
      sum += *std::min_element(image.at(x, y), image.at(x, y) + 3);
  }
  return sum > 2 * 190 * image.width;
}

/// Takes the picture to be something over black, or over white, and removes that.
void derive_alpha(Image& image, bool over_white) {
  constexpr float noise = 0.04F;
  constexpr float solid = 0.35F;
  for_each_cell(pixels_of(image), [&](ivec3 p) {
    std::uint8_t* pixel = image.at(p.x, p.y);
    const vec3 apart =
        glm::abs(vec3(pixel[0], pixel[1], pixel[2]) / 255.0F - (over_white ? 1.0F : 0.0F));
    const float most = std::max({apart.x, apart.y, apart.z});
    const float alpha = std::clamp((most - noise) / (solid - noise), 0.0F, 1.0F);
    for (int c = 0; c < 3; ++c) {
      const float own = std::min(apart[c] / std::max(alpha, 0.1F), 1.0F);
      pixel[c] = static_cast<std::uint8_t>(255 * (over_white ? 1 - own : own) + 0.5F);
    }
    pixel[3] = static_cast<std::uint8_t>(255 * alpha + 0.5F);
  });
}

/// One file is a still, even if it has a number; a folder or a pattern is a video.
std::vector<Image> read_frames(const std::string& path, const LookFileOptions& options) {
  constexpr std::size_t most_bytes = 1'000'000'000;
  if (path.starts_with(builtin_prefix))
    return {builtin_exemplar(path.substr(builtin_prefix.size()))};
  std::vector<Image> frames;
  std::error_code ignored;
  std::optional<Series> series;
  if (std::filesystem::is_regular_file(path, ignored)) {
    const Image sheet = read_picture(path);
    if (sheet.width < options.columns || sheet.height < options.rows)
      throw InputError(fmt::format("{}: it has fewer pixels than the flipbook has frames", path));
    const ivec3 count(options.columns, options.rows, 1);
    const ivec3 size = pixels_of(sheet).hi;
    for_each_cell({ivec3(0), count}, [&](ivec3 cell) {
      frames.push_back(cropped(sheet, Box{ivec3(0), size / count}.shifted(cell * size / count)));
    });
  } else {
    series = find_series(path, picture_extensions).front();
  }

  const int count = static_cast<int>(series ? series->files.size() : frames.size());
  const int last = options.last > 0 ? std::min(options.last, count) : count;
  if (options.first > last)
    throw InputError(fmt::format("{}: look.first is {}, but the frames in use end at {}", path,
                                 options.first, last));
  if (!series) return {frames.begin() + options.first - 1, frames.begin() + last};
  for (int index = options.first - 1; index < last; ++index) {
    const std::filesystem::path& file = series->file(series->files.begin()->first + index);
    frames.push_back(read_picture(file));
    if (pixels_of(frames.back()) != pixels_of(frames.front()))
      throw InputError(fmt::format("{}: the size changes", file.string()));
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

Exemplar::Exemplar(const std::string& path, const LookFileOptions& options, bool is_first,
                   std::vector<std::string>& notes)
    : path_(path), frames_(read_frames(path, is_first ? options : LookFileOptions{})) {
  if (std::all_of(frames_.begin(), frames_.end(), is_opaque)) {
    const bool over_white = has_light_border(frames_.front());
    for (Image& frame : frames_) derive_alpha(frame, over_white);
    notes.push_back(
        fmt::format("{} has no alpha, so that is derived from its brightness: {} is transparent",
                    path, over_white ? "white" : "black"));
  }
  if (is_first && !options.parameter_map.empty() &&
      options.parameter_map != LookFiles::brightness) {
    parameter_map_ = read_picture(options.parameter_map);
    if (pixels_of(*parameter_map_) != pixels_of(frames_.front())) {
      throw InputError(fmt::format("{}: a parameter map must have the exemplar's size, {}×{}",
                                   options.parameter_map, frames_.front().width,
                                   frames_.front().height));
    }
  }
  trim();
}

void Exemplar::trim() {
  constexpr int faintest = 6;
  constexpr int longest_side = Grid::longest_side / 2;
  Box visible{pixels_of(frames_.front()).hi, ivec3(0)};
  double area = 0;
  for (const Image& frame : frames_) {
    for_each_cell(pixels_of(frame), [&](ivec3 p) {
      if (frame.at(p.x, p.y)[3] < faintest) return;
      visible = {glm::min(visible.lo, p), glm::max(visible.hi, p + 1)};
      ++area;
    });
  }
  if (visible.empty())
    throw InputError(fmt::format("{}: it is empty: every pixel is transparent", path_));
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
  exemplars_.emplace_back(options_.exemplar, options_, true, notes_);
  for (const LookFileOptions::Other& other : options_.others) {
    if (!other.exemplar.empty()) exemplars_.emplace_back(other.exemplar, options_, false, notes_);
  }
  if (exemplars_.size() > 1 && !options_.parameter_map.empty()) {
    throw InputError(
        "look.parameter_map is for one exemplar; with look.others, each has a value of its own");
  }
  if (options_.alpha.empty() && options_.motion.empty()) return;
  if (options_.alpha.empty() || options_.motion.empty())
    throw InputError("look.alpha and look.motion go together");

  masks_ = find_series(options_.alpha, picture_extensions).front();
  const std::filesystem::path& first = masks_->first_file();
  const Image image = read_picture(first);
  if (std::max(image.width, image.height) > Grid::longest_side) {
    throw InputError(fmt::format("{}: an alpha picture may be {} pixels a side at most",
                                 first.string(), Grid::longest_side));
  }
  grid_ = picture_grid({image.width, image.height});
  motions_ = find_series(options_.motion, motion_extensions).front();
  for (int number = first_number(); number < first_number() + frames(); ++number) {
    masks_->file(number);
    if (number > first_number()) motions_->file(number - 1);
  }
}

Field LookFiles::read_mask(int number) const {
  const Image image = read_picture(masks_->file(number));
  if (picture_grid({image.width, image.height}) != grid_)
    throw InputError(fmt::format("{}: the size changes", masks_->file(number).string()));
  Colours colours = to_colours(image);
  return is_opaque(image) ? brightness_of(colours) : std::move(colours[3]);
}

Guide LookFiles::guide(int frame, const Grid& grid) const {
  const int number = first_number() + frame - 1;
  Guide guide{resized(read_mask(number), grid), {}, {Field(grid), Field(grid)}};
  guide.density = guide.alpha.clone();
  if (frame == 1) return guide;

  // A file says where the pixels of its frame go; the guide, where those of the next have come
  // from.
  const Array file = read_flo(motions_->file(number - 1));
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
