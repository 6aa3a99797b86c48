#include "formats/pictures/flipbook.hpp"

#include <cmath>

#include "core/parallel.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/pictures/png.hpp"
#include "grid/resize.hpp"

namespace billow {
namespace {

struct SheetLayout {
  SheetLayout(glm::dvec2 picture, int count, const MovieOptions& options) {
    const int square = static_cast<int>(std::ceil(std::sqrt(count * picture.y / picture.x)));
    columns = options.columns > 0 ? options.columns : std::min(square, count);
    rows = (count + columns - 1) / columns;
    const double scale =
        std::min(options.sheet_size / std::max(columns * picture.x, rows * picture.y), 1.0);
    cell = glm::max(glm::ivec2(picture * scale + 1e-6), 1);
  }

  int columns;
  int rows;
  glm::ivec2 cell;
};

/// Draws one row of cells over `band`.
void draw_band(const PictureSequence& pictures, const SheetLayout& layout, int row, Image& band) {
  const glm::ivec2 cell = layout.cell;
  const int first = row * layout.columns;
  std::ranges::fill(band.rgba, 0);
  parallel_for(std::min(layout.columns, pictures.count() - first), 1, [&](int column) {
    const Image frame = resized_image(read_picture(pictures.file(first + column)), cell.x, cell.y);
    for (int y = 0; y < cell.y; ++y)
      std::copy(frame.at(0, y), frame.at(cell.x, y), band.at(column * cell.x, y));
  });
}

}  // namespace

double flipbook_bytes(glm::ivec2 picture, int count, const MovieOptions& options) {
  // Each thread holds a picture three times: unpacked, decoded and as it is kept.
  constexpr double for_a_pixel = 12;
  const SheetLayout layout(picture, count, options);
  return 4.0 * layout.columns * layout.cell.x * layout.cell.y +
         for_a_pixel * picture.x * picture.y * std::min(thread_count(), layout.columns);
}

void write_flipbook(const std::filesystem::path& path, const PictureSequence& pictures) {
  const SheetLayout layout(pictures.picture_size(), pictures.count(), pictures.options);
  const auto [columns, rows, cell] = layout;
  Image band(columns * cell.x, cell.y);
  write_png_by_rows(path, band.width, rows * cell.y, [&](int y) {
    if (y % band.height == 0) draw_band(pictures, layout, y / band.height, band);
    return band.at(0, y % band.height);
  });
  write_file(std::filesystem::path(path).replace_extension(".json"),
             format_json({{"image", path.filename().string()},
                          {"columns", columns},
                          {"rows", rows},
                          {"frames", pictures.count()},
                          {"first_frame", to_json_number(pictures.numbers.front())},
                          {"frame_width", cell.x},
                          {"frame_height", cell.y},
                          {"fps", std::round(1e3 * pictures.options.fps) / 1e3},
                          {"alpha", "straight"}}));
}

}  // namespace billow
