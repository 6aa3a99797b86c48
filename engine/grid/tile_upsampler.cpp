#include "grid/tile_upsampler.hpp"

#include <cstring>

#include "grid/calculus.hpp"
#include "grid/interpolation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/tile_upsampler.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

using Window = TileUpsampler::Window;
static_assert(Window::width == tile_side, "the coarse cells and the fine ones share a layout");

using RowFloats = hn::CappedTag<float, tile_side>;
constexpr int row_lanes = static_cast<int>(hn::MaxLanes(RowFloats{}));

/// Upsamples along y or z, whose values are `Step` apart, by blending whole rows.
template <int Step>
void blend_across(const Window& window, int planes, const TileValues& in, TileValues& out) {
  constexpr int other_step = Step == tile_side ? tile_side * tile_side : tile_side;
  const RowFloats tag;
  for (int i = 0; i < tile_side; ++i) {
    const int first = window.offsets[i];
    std::array<hn::Vec<RowFloats>, 4> weights;
    for (int k = 0; k < 4; ++k) weights[k] = hn::Set(tag, window.weights[first + k][i]);
    for (int other = 0; other < planes * other_step; other += other_step) {
      for (int x = other; x < other + tile_side; x += row_lanes) {
        auto sum = hn::Zero(tag);
        for (int k = 0; k < 4; ++k)
          sum = hn::MulAdd(weights[k], hn::Load(tag, &in[x + (first + k) * Step]), sum);
        hn::Store(sum, tag, &out[x + i * Step]);
      }
    }
  }
}

void blend_along_x(const Window& window, int count, const TileValues& in, TileValues& out) {
  const RowFloats tag;
  for (int x = 0; x < tile_side; x += row_lanes) {
    std::array<hn::Vec<RowFloats>, Window::width> weights;
    for (int k = 0; k < Window::width; ++k) weights[k] = hn::LoadU(tag, &window.weights[k][x]);
    for (int row = 0; row < count; row += tile_side) {
      auto sum = hn::Zero(tag);
      for (int k = 0; k < Window::width; ++k)
        sum = hn::MulAdd(weights[k], hn::Set(tag, in[row + k]), sum);
      hn::Store(sum, tag, &out[row + x]);
    }
  }
}

/// `values` are those of the windows at first, and then those of the tile.
void upsample_tile(int dim, const std::array<const Window*, 3>& windows, TileValues& values) {
  TileValues along_x;
  blend_along_x(*windows[0], tile_volume(dim), values, along_x);
  if (dim == 2) {
    blend_across<tile_side>(*windows[1], 1, along_x, values);
    return;
  }
  TileValues along_y;
  blend_across<tile_side>(*windows[1], tile_side, along_x, along_y);
  blend_across<tile_side * tile_side>(*windows[2], tile_side, along_y, values);
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {
namespace {

HWY_EXPORT(upsample_tile);

glm::vec4 b_spline(float t) {
  const float s = 1 - t;
  return glm::vec4(s * s * s, 4 - t * t * (6 - 3 * t), 4 - s * s * (6 - 3 * s), t * t * t) / 6.0F;
}

TileUpsampler::Window window_of(int tile, int factor, TileUpsampler::Spline spline) {
  if (factor == 1) return {.first = tile * tile_side};
  TileUpsampler::Window window;
  for (int i = 0; i < tile_side; ++i) {
    const double place = (tile * tile_side + i + 0.5) / factor - 0.5;
    const int first = static_cast<int>(std::floor(place)) - 1;
    const auto t = static_cast<float>(place - std::floor(place));
    if (i == 0) window.first = first;
    window.offsets[i] = first - window.first;
    const glm::vec4 weights =
        spline == TileUpsampler::Spline::b_spline ? b_spline(t) : catmull_rom(t);
    for (int k = 0; k < 4; ++k) window.weights.at(window.offsets[i] + k)[i] = weights[k];
  }
  return window;
}

/// Copies a tile's worth of cells, from `first` on.
void copy_window(const Field& field, ivec3 first, TileValues& out) {
  const ivec3 last = field.samples().hi - 1;
  const Strides step = field.grid().strides();
  const bool is_inside = first.x >= 0 && first.x + tile_side - 1 <= last.x;
  std::array<Index, tile_side> rows{};
  for (int y = 0; y < tile_side; ++y) rows[y] = std::clamp(first.y + y, 0, last.y) * step[1];
  float* to = out.data();
  for (int z = 0, planes = field.grid().dim() == 3 ? tile_side : 1; z < planes; ++z) {
    const float* plane = field.data() + std::clamp(first.z + z, 0, last.z) * step[2];
    for (const Index row : rows) {
      if (is_inside) {
        std::memcpy(to, plane + row + first.x, tile_side * sizeof(float));
      } else {
        for (int x = 0; x < tile_side; ++x) to[x] = plane[row + std::clamp(first.x + x, 0, last.x)];
      }
      to += tile_side;
    }
  }
}

}  // namespace

TileUpsampler::TileUpsampler(const Grid& coarse, int factor, Spline spline) : factor_(factor) {
  windows_[2].resize(coarse.dim() == 2 ? 1 : 0);
  for (int axis = 0; axis < coarse.dim(); ++axis) {
    for (int tile = 0; tile * tile_side < coarse.size()[axis] * factor; ++tile)
      windows_[axis].push_back(window_of(tile, factor, spline));
  }
}

bool TileUpsampler::read(const Field& coarse, ivec3 tile, TileValues& out) const {
  const int dim = coarse.grid().dim();
  const std::array windows{&windows_[0][tile.x], &windows_[1][tile.y], &windows_[2][tile.z]};
  copy_window(coarse, {windows[0]->first, windows[1]->first, windows[2]->first}, out);
  if (peak(out.data(), tile_volume(dim)) == 0) return false;
  if (factor_ > 1) HWY_DYNAMIC_DISPATCH(upsample_tile)(dim, windows, out);
  return true;
}

}  // namespace billow
#endif
