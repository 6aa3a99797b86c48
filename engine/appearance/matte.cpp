#include "appearance/matte.hpp"

#include <fmt/format.h>

#include <Eigen/Dense>
#include <algorithm>
#include <glm/glm.hpp>

#include "appearance/planes.hpp"
#include "core/byte.hpp"
#include "core/random.hpp"
#include "grid/box.hpp"

namespace billow {
namespace {

/// A pixel that differs from the background by this much is fully opaque.
constexpr float solid_difference = 0.35F;
/// A colour within this distance of black or white counts as that colour.
constexpr float black_white_tolerance = 0.15F;

vec3 colour_at(const std::uint8_t* pixel) { return vec3(pixel[0], pixel[1], pixel[2]) / 255.0F; }

float difference_of(vec3 a, vec3 b) {
  const vec3 apart = glm::abs(a - b);
  return std::max({apart.x, apart.y, apart.z});
}

/// A background whose colour is a quadratic function of the place, as a clear sky's nearly is. The
/// default is black.
class Background {
 public:
  /// Fits the border of `image`. If most of that does not fit, or nothing stands out from the fit
  /// as in a plain texture, the background is black.
  static Background of(const Image& image) {
    Background fitted(image);
    const std::vector<glm::ivec2> border = border_of(image);
    fitted.fit(image, border);
    const auto gap_at = [&](glm::ivec2 p) {
      return difference_of(colour_at(image.at(p.x, p.y)), fitted.at(p));
    };
    const auto share_within = [&](float gap) {
      return static_cast<double>(
                 std::ranges::count_if(border, [&](glm::ivec2 p) { return gap_at(p) < gap; })) /
             static_cast<double>(border.size());
    };
    // Against a very even border, less contrast will do.
    const float standing_out = share_within(0.025F) > 0.7 ? 0.12F : solid_difference;
    double apart = 0;
    for_each_cell({ivec3(0), {image.width, image.height, 1}},
                  [&](ivec3 p) { apart += gap_at(p) > standing_out ? 1 : 0; });
    const bool is_a_texture = 1000 * apart < image.width * image.height && !fitted.is_near(1);
    return share_within(0.08F) > 0.6 && !is_a_texture ? fitted : Background(image);
  }

  vec3 at(glm::ivec2 pixel) const {
    const Eigen::RowVector3d colour = terms_at(pixel) * weights_;
    return glm::clamp(vec3(colour[0], colour[1], colour[2]), 0.0F, 1.0F);
  }
  vec3 middle() const { return at(size_ / 2); }
  bool is_graded() const {
    return std::max(difference_of(at({0, 0}), at(size_)),
                    difference_of(at({size_.x, 0}), at({0, size_.y}))) > 0.08F;
  }
  bool is_near(float level) const {
    return !is_graded() && difference_of(middle(), vec3(level)) < black_white_tolerance;
  }

 private:
  using Terms = Eigen::Matrix<double, 1, 6>;

  explicit Background(const Image& image) : size_(image.width, image.height) {}

  static std::vector<glm::ivec2> border_of(const Image& image) {
    std::vector<glm::ivec2> border;
    for (int y = 0; y < image.height; ++y) {
      const bool is_whole_row = y == 0 || y == image.height - 1;
      for (int x = 0; x < image.width; x += is_whole_row ? 1 : std::max(image.width - 1, 1))
        border.emplace_back(x, y);
    }
    return border;
  }

  Terms terms_at(glm::ivec2 pixel) const {
    const glm::dvec2 p = 2.0 * glm::dvec2(pixel) / glm::dvec2(size_) - 1.0;
    return (Terms() << 1, p.x, p.y, p.x * p.x, p.x * p.y, p.y * p.y).finished();
  }

  /// Smoke may cross the border. So the fit starts from the guess, through two pixels, that most of
  /// the border agrees with, and then weighs each pixel by how well it fits.
  void fit(const Image& image, const std::vector<glm::ivec2>& border) {
    const auto colour = [&](glm::ivec2 p) {
      const vec3 own = colour_at(image.at(p.x, p.y));
      return Eigen::RowVector3d(own.x, own.y, own.z);
    };
    const auto agreement = [&](glm::ivec2 p) {
      constexpr double tolerance = 0.05;
      return std::exp(-(colour(p) - terms_at(p) * weights_).squaredNorm() /
                      (tolerance * tolerance));
    };
    constexpr int guesses = 64;
    Random random(1);
    std::pair best(-1.0, weights_);
    for (int guess = 0; guess < guesses; ++guess) {
      const glm::ivec2 a = border[random.below(static_cast<int>(border.size()))];
      const glm::ivec2 b = border[random.below(static_cast<int>(border.size()))];
      const double rise = terms_at(b)[2] - terms_at(a)[2];
      weights_.setZero();
      if (std::abs(rise) > 0.3) weights_.row(2) = (colour(b) - colour(a)) / rise;
      weights_.row(0) = colour(a) - terms_at(a)[2] * weights_.row(2);
      double score = 0;
      for (const glm::ivec2 p : border) score += agreement(p);
      if (score > best.first) best = {score, weights_};
    }
    weights_ = best.second;
    for (int round = 0; round < 8; ++round) {
      Eigen::Matrix<double, 6, 6> normal = 1e-3 * Eigen::Matrix<double, 6, 6>::Identity();
      Eigen::Matrix<double, 6, 3> sums = Eigen::Matrix<double, 6, 3>::Zero();
      for (const glm::ivec2 p : border) {
        normal += agreement(p) * terms_at(p).transpose() * terms_at(p);
        sums += agreement(p) * terms_at(p).transpose() * colour(p);
      }
      weights_ = normal.ldlt().solve(sums);
    }
  }

  glm::ivec2 size_;
  Eigen::Matrix<double, 6, 3> weights_ = Eigen::Matrix<double, 6, 3>::Zero();
};

/// Returns 1 within the outline of what `shows`, across any narrow gaps in it.
Field closed_outline(const Field& shows) {
  const float reach = std::max(static_cast<float>(shows.grid().shortest_side()) / 40, 1.5F);
  const Field near = blurred_by(shows, reach);
  const Field grown =
      blurred_by(plane_of(near.grid(), [&](ivec3 p) { return near[p] > 0.1F ? 1.0F : 0; }), reach);
  return plane_of(near.grid(), [&](ivec3 p) { return glm::smoothstep(0.9F, 0.97F, grown[p]); });
}

void remove_background(Image& image, const Background& background) {
  constexpr float noise = 0.05F;
  const Grid grid = picture_grid({image.width, image.height});
  const Field gap = plane_of(grid, [&](ivec3 p) {
    return difference_of(colour_at(image.at(p.x, p.y)), background.at(p));
  });
  // Fire on black and smoke on white are as opaque as they are bright or dark. On anything else,
  // smoke that is clearly there is opaque, or it would be painted with its background.
  const bool is_by_brightness = background.is_near(0) || background.is_near(1);
  const float solid =
      is_by_brightness ? solid_difference
                       : std::clamp(quantile(gap, 0.3F, gap, noise), 2 * noise, solid_difference);
  // Smoke may have the very tone of a grey background in places.
  const vec3 middle = background.middle();
  const bool may_hide =
      !is_by_brightness && difference_of(middle, {middle.y, middle.z, middle.x}) < 0.1F;
  const Field inside =
      may_hide ? closed_outline(plane_of(grid, [&](ivec3 p) { return gap[p] > noise ? 1.0F : 0; }))
               : Field(grid);
  for_each_cell(grid.cells(), [&](ivec3 p) {
    std::uint8_t* pixel = image.at(p.x, p.y);
    const vec3 behind = background.at(p);
    const float alpha = std::clamp((gap[p] - noise) / (solid - noise), inside[p], 1.0F);
    const glm::vec4 own(
        glm::clamp(behind + (colour_at(pixel) - behind) / std::max(alpha, 0.1F), 0.0F, 1.0F),
        alpha);
    for (int c = 0; c < 4; ++c) pixel[c] = to_byte(own[c]);
  });
}

}  // namespace

bool is_opaque(const Image& image) {
  constexpr int nearly_full = 245;
  for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
    if (image.rgba[i] < nearly_full) return false;
  }
  return true;
}

void apply_mask(const Image& mask, std::span<Image> frames) {
  for (Image& frame : frames) {
    for (std::size_t i = 0; i < frame.rgba.size(); i += 4) {
      const float white = difference_of(colour_at(&mask.rgba[i]), vec3(0));
      frame.rgba[i + 3] =
          to_byte(white * static_cast<float>(mask.rgba[i + 3] * frame.rgba[i + 3]) / (255 * 255));
    }
  }
}

std::string derive_alpha(std::span<Image> frames) {
  const Background background = Background::of(frames.front());
  for (Image& frame : frames) remove_background(frame, background);
  if (std::ranges::all_of(frames, is_opaque))
    return "and no plain background, so all of it is used";
  for (const auto& [name, level] : {std::pair{"black", 0.0F}, {"white", 1.0F}}) {
    if (background.is_near(level))
      return fmt::format("so that is derived from its brightness: {} is transparent", name);
  }
  if (background.is_graded())
    return "so that is derived: the graded background along its border is transparent";
  const ivec3 bytes(glm::round(255.0F * background.middle()));
  return fmt::format(
      "so that is derived: the colour of its border, #{:02x}{:02x}{:02x}, is transparent", bytes.x,
      bytes.y, bytes.z);
}

}  // namespace billow
