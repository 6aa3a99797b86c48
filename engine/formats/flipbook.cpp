#include "formats/flipbook.hpp"

#include <cmath>

#include "core/parallel.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/picture_file.hpp"
#include "formats/png.hpp"
#include "grid/resize.hpp"

namespace billow {

void write_flipbook(const std::filesystem::path& path, const PictureSequence& pictures) {
  const Image first = read_picture(pictures.file(0));
  const glm::dvec2 full(first.width, first.height);
  const int square = static_cast<int>(std::ceil(std::sqrt(pictures.count() * full.y / full.x)));
  const int columns =
      pictures.options.columns > 0 ? pictures.options.columns : std::min(square, pictures.count());
  const int rows = (pictures.count() + columns - 1) / columns;
  const double scale =
      std::min(pictures.options.sheet_size / std::max(columns * full.x, rows * full.y), 1.0);
  const glm::ivec2 cell = glm::max(glm::ivec2(full * scale + 1e-6), 1);

  Image sheet(columns * cell.x, rows * cell.y);
  parallel_for(pictures.count(), 1, [&](int index) {
    const Image frame = resized_image(read_picture(pictures.file(index)), cell.x, cell.y);
    for (int y = 0; y < cell.y; ++y)
      std::copy(frame.at(0, y), frame.at(cell.x, y),
                sheet.at(index % columns * cell.x, index / columns * cell.y + y));
  });
  write_png(path, sheet, Alpha::straight);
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
