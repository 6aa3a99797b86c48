#include "grid/linear_image.hpp"

#include <glm/common.hpp>
#include <limits>

#include "core/parallel.hpp"
#include "core/srgb.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

/// The compiler keeps this type in one register, and not a `glm::vec4`.
using Pixel [[gnu::vector_size(16)]] = float;
static_assert(alignof(Pixel) <= __STDCPP_DEFAULT_NEW_ALIGNMENT__);

/// The four pixels, on an axis of `from` pixels, that make up one of `to`.
struct SplineTaps {
  glm::ivec4 pixels;
  glm::vec4 weights;
};

std::vector<SplineTaps> spline_taps(int from, int to) {
  std::vector<SplineTaps> taps;
  for (int i = 0; i < to; ++i) {
    const float place =
        (static_cast<float>(i) + 0.5F) * static_cast<float>(from) / static_cast<float>(to) - 0.5F;
    const float first = std::floor(place);
    taps.push_back({glm::clamp(static_cast<int>(first) + glm::ivec4(-1, 0, 1, 2), 0, from - 1),
                    catmull_rom(place - first)});
  }
  return taps;
}

}  // namespace

LinearImage to_linear(const Image& image) {
  LinearImage linear(image.width, image.height);
  for (std::size_t i = 0; i < linear.pixels.size(); ++i) {
    const std::uint8_t* bytes = &image.rgba[4 * i];
    const glm::vec4 pixel = glm::vec4(bytes[0], bytes[1], bytes[2], bytes[3]) / 255.0F;
    linear.pixels[i] = pixel.a * glm::vec4(from_srgb(glm::vec3(pixel)), 1);
  }
  return linear;
}

LinearImage enlarged(const LinearImage& image, glm::ivec2 size) {
  const std::vector<SplineTaps> across = spline_taps(image.width, size.x);
  const std::vector<SplineTaps> down = spline_taps(image.height, size.y);
  LinearImage result(size.x, size.y);
  constexpr int rows_per_task = 16;
  parallel_for(size.y, rows_per_task, [&](int y) {
    std::vector<Pixel> row(image.width);
    for (int tap = 0; tap < 4; ++tap) {
      const auto* from = reinterpret_cast<const Pixel*>(&image.at(0, down[y].pixels[tap]));
      const float weight = down[y].weights[tap];
      for (int x = 0; x < image.width; ++x) row[x] += weight * from[x];
    }
    constexpr float unbounded = std::numeric_limits<float>::max();
    const Pixel most{unbounded, unbounded, unbounded, 1};
    auto* out = reinterpret_cast<Pixel*>(&result.at(0, y));
    for (const SplineTaps& taps : across) {
      Pixel sum{};
      for (int tap = 0; tap < 4; ++tap) sum += taps.weights[tap] * row[taps.pixels[tap]];
      sum = sum < most ? sum : most;
      *out++ = sum > 0 ? sum : Pixel{};
    }
  });
  return result;
}

LinearImage side_by_side(std::span<const LinearImage> images) {
  int width = 0;
  for (const LinearImage& image : images) width += image.width;
  LinearImage joined(width, images.front().height);
  auto out = joined.pixels.begin();
  for (int y = 0; y < joined.height; ++y) {
    for (const LinearImage& image : images) out = std::copy_n(&image.at(0, y), image.width, out);
  }
  return joined;
}

}  // namespace billow
