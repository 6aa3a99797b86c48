#include "formats/pictures/flipbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/pictures/png.hpp"
#include "grid/resize.hpp"

namespace billow {

SheetLayout::SheetLayout(glm::dvec2 picture, int count, const MovieOptions& options)
    : frames(count - options.loop) {
  if (options.loop > frames)
    throw InputError(fmt::format("flipbook.loop may be at most half of the {} frames, not {}",
                                 count, options.loop));
  const bool is_exact = options.cell != glm::ivec2(0);
  if (is_exact && std::min(options.cell.x, options.cell.y) == 0)
    throw InputError("flipbook.cell needs both a width and a height, or else [0, 0]");
  const glm::dvec2 shape = is_exact ? glm::dvec2(options.cell) : picture;
  const int square = static_cast<int>(std::ceil(std::sqrt(frames * shape.y / shape.x)));
  const bool is_of_twos = options.columns == 0 && std::has_single_bit<unsigned>(options.cell.x) &&
                          std::has_single_bit<unsigned>(options.cell.y);
  const auto rounded_up = [&](int cells) {
    return is_of_twos ? static_cast<int>(std::bit_ceil<unsigned>(cells)) : cells;
  };
  columns = options.columns > 0 ? options.columns : rounded_up(std::min(square, frames));
  rows = rounded_up((frames + columns - 1) / columns);

  const glm::dvec2 sheet = shape * glm::dvec2(columns, rows);
  constexpr int longest_side = 16384;
  if (is_exact && std::max(sheet.x, sheet.y) > longest_side)
    throw InputError(
        fmt::format("flipbook.cell makes a sheet of {}×{}, and a side may be {} at most", sheet.x,
                    sheet.y, longest_side));
  const double scale = is_exact ? std::min(shape.x / picture.x, shape.y / picture.y)
                                : std::min(options.sheet_size / std::max(sheet.x, sheet.y), 1.0);
  fitted = glm::max(glm::ivec2(picture * scale + 1e-6), 1);
  cell = is_exact ? options.cell : fitted;
}

double flipbook_bytes(glm::ivec2 picture, int count, const MovieOptions& options) {
  const SheetLayout layout(picture, count, options);
  const double cell = static_cast<double>(layout.cell.x) * layout.cell.y;
  // Each thread holds a picture three times: unpacked, decoded and as it is kept. To blend frames
  // or to pack light takes dozens of planes of floats.
  const bool has_planes = options.loop > 0 || options.has_motion || options.has_six_way;
  const double for_a_thread =
      (has_planes ? 80.0 : 12.0) * picture.x * picture.y + (has_planes ? 250 * cell : 0);
  const double kept_planes = 4.0 * options.loop + (options.has_motion ? 2.0 * layout.frames : 0);
  return (4.0 * layout.columns + sizeof(float) * kept_planes) * cell +
         for_a_thread * std::min(thread_count(), layout.columns);
}

void write_sheet(const std::filesystem::path& path, const SheetLayout& layout,
                 FunctionRef<Image(int)> frame_at, std::array<std::uint8_t, 4> blank) {
  const glm::ivec2 cell = layout.cell;
  const glm::ivec2 margin = (cell - layout.fitted) / 2;
  Image band(layout.columns * cell.x, cell.y);
  const auto draw_band = [&](int first) {
    for (std::size_t i = 0; i < band.rgba.size(); ++i) band.rgba[i] = blank[i % blank.size()];
    parallel_for(std::clamp(layout.frames - first, 0, layout.columns), 1, [&](int column) {
      const Image frame = frame_at(first + column);
      for (int y = 0; y < frame.height; ++y)
        std::copy(frame.at(0, y), frame.at(frame.width, y),
                  band.at(column * cell.x + margin.x, y + margin.y));
    });
  };
  write_png_by_rows(path, band.width, layout.rows * cell.y, [&](int y) {
    if (y % cell.y == 0) draw_band(y / cell.y * layout.columns);
    return band.at(0, y % cell.y);
  });
}

void write_layout(const std::filesystem::path& path, const SheetLayout& layout,
                  const PictureSequence& pictures, const Json& more) {
  Json json{{"image", path.filename().string()},
            {"columns", layout.columns},
            {"rows", layout.rows},
            {"frames", layout.frames},
            {"first_frame", to_json_number(pictures.numbers.front())},
            {"frame_width", layout.cell.x},
            {"frame_height", layout.cell.y},
            {"fps", std::round(1e3 * pictures.options.fps) / 1e3},
            {"alpha", "straight"}};
  json.update(more);
  write_file(std::filesystem::path(path).replace_extension(".json"), format_json(json));
}

void write_flipbook(const std::filesystem::path& path, const PictureSequence& pictures) {
  const SheetLayout layout(pictures.picture_size(), pictures.count(), pictures.options);
  write_sheet(path, layout, [&](int index) {
    return resized_image(read_picture(pictures.file(index)), layout.fitted.x, layout.fitted.y);
  });
  write_layout(path, layout, pictures);
}

}  // namespace billow
