#pragma once

#include <algorithm>
#include <cmath>
#include <glm/vec2.hpp>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace billow {

enum class AxisScale : std::uint8_t { linear, log };

struct Curve {
  std::string name;
  std::vector<glm::vec2> points;      ///< The points are sorted by x.
  bool is_guide = false;              ///< Whether it is a reference line, and not data.
  std::optional<std::size_t> colour;  ///< Without one, it goes by its place among the curves.
};

struct Plot {
  std::string x_name;
  std::string y_name;
  std::vector<Curve> curves;
  AxisScale x_scale = AxisScale::linear;
  float x_max = 0;              ///< The axis reaches at least this far.
  std::optional<float> marker;  ///< The x of a vertical line.

  /// Writes a row of curve, x and y for each point.
  std::string to_csv() const;
};

/// One axis of a plot. It maps values to fractions of its length, and places the ticks.
class Scale {
 public:
  explicit Scale(AxisScale scale) : log_(scale == AxisScale::log) {}

  bool shows(float value) const { return std::isfinite(value) && (!log_ || value > 0); }
  void include(float value) {
    if (!shows(value)) return;
    least_ = std::min(least_, value);
    most_ = std::max(most_, value);
  }
  /// Fits the axis to the included values, and leaves the fraction `headroom` free beyond them.
  void fit(float headroom) {
    constexpr float most_decades = 8;
    if (most_ <= 0) least_ = most_ = 1;
    to_ = along(most_);
    from_ = log_ ? std::clamp(along(least_), to_ - most_decades, to_ - 0.5F) : 0;
    const float room = headroom * (to_ - from_);
    to_ += room;
    from_ -= log_ ? room : 0;
  }

  float share(float value) const { return (along(value) - from_) / (to_ - from_); }

  /// Returns at most `most` round values. On a linear axis they are at least `finest` apart.
  std::vector<float> ticks(float most, float finest) const {
    std::vector<float> values;
    const float least_gap = (to_ - from_) / std::max(most, 1.0F);
    if (log_) {
      const int gap = static_cast<int>(std::ceil(least_gap));
      for (auto decade = static_cast<int>(std::floor(from_)); static_cast<float>(decade) <= to_;
           decade += gap) {
        for (const float digit : {1.0F, 2.0F, 5.0F}) {
          const float value = digit * std::pow(10.0F, static_cast<float>(decade));
          constexpr float subdivided_below = 0.34F;  // 1, 2 and 5 are a third of a decade apart.
          if ((digit == 1 || least_gap < subdivided_below) && share(value) >= 0 &&
              share(value) <= 1)
            values.push_back(value);
        }
      }
      return values;
    }
    const float power = std::pow(10.0F, std::floor(std::log10(least_gap)));
    const float digit = least_gap / power;
    const float gap = std::max(power * (digit > 5 ? 10.0F : (digit > 2 ? 5.0F : 2.0F)), finest);
    for (int i = 0; static_cast<float>(i) * gap <= to_; ++i)
      values.push_back(static_cast<float>(i) * gap);
    return values;
  }

 private:
  float along(float value) const { return log_ ? std::log10(value) : value; }

  bool log_;
  float least_ = std::numeric_limits<float>::max();
  float most_ = 0;
  float from_ = 0;
  float to_ = 1;
};

}  // namespace billow
