#include "formats/pictures/plot.hpp"

#include <fmt/format.h>

#include "formats/csv.hpp"

namespace billow {

std::string Plot::to_csv() const {
  std::string text =
      fmt::format("{},{},{}\n", csv_cell("curve"), csv_cell(x_name), csv_cell(y_name));
  for (const Curve& curve : curves) {
    for (const glm::vec2 point : curve.points)
      text += fmt::format("{},{},{}\n", csv_cell(curve.name), point.x, point.y);
  }
  return text;
}

}  // namespace billow
