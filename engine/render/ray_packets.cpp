// `shaders/smoke.frag` does the same for one ray.
#include "render/ray_packets.hpp"

#include <bit>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render/ray_packets.cpp"
#include <hwy/foreach_target.h>

// These two are read again for each instruction set, so they must come after the one above.
#include <hwy/contrib/math/math-inl.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

template <int N>
using Vecs = std::array<Vec, N>;

template <class T>
struct alignas(64) PerLane : std::array<T, lanes> {};

/// A separable filter of N taps along each of D axes, at one point for each lane. It reads arrays
/// of four channels, and clamps to their edges as a texture does.
template <int N, int D>
class Stencils {
 public:
  /// `first` is the voxel of each first tap. Only the lanes that are `wanted` are read.
  HWY_INLINE Stencils(const Grid& grid, Vecs<D> first, std::array<Vecs<N>, D> weights, Mask wanted)
      : row_(Index{4} * grid.size().x), plane_(row_ * grid.size().y) {
    IntVec index = hn::Zero(Ints{});
    for (int a = D - 1; a >= 0; --a) {
      const Vec inside = hn::Clamp(first[a], zero(), splat(static_cast<float>(grid.size()[a] - N)));
      if (!hn::AllTrue(Floats{}, inside == first[a]))
        weights[a] = folded(weights[a], first[a] - inside);
      index = index * hn::Set(Ints{}, grid.size()[a]) + hn::ConvertTo(Ints{}, inside);
    }
    hn::Store(index, Ints{}, first_.data());
    for (int i = 0; i < N; ++i) hn::Store(weights[0][i], Floats{}, along_[i].data());
    for (int row = 0; row < rows; ++row) {
      const Vec weight =
          D == 2 ? weights[1][row % N] : weights[1][row % N] * weights[D - 1][row / N];
      hn::Store(weight, Floats{}, across_[row].data());
    }
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(Floats{}, wanted, bits.data());
    wanted_ = bits[0] | static_cast<unsigned>(bits[1]) << 8U;
  }

  /// Returns the four channels, with none below zero.
  HWY_INLINE Vecs<4> read(const Array& array) const {
    alignas(64) std::array<float, std::size_t{4} * lanes> values{};
    for (unsigned left = wanted_; left != 0; left &= left - 1) {
      const int lane = std::countr_zero(left);
      read_lane(array.values.data() + Index{4} * first_[lane], lane, &values[Index{4} * lane]);
    }
    Vecs<4> channels;
    hn::LoadInterleaved4(Floats{}, values.data(), channels[0], channels[1], channels[2],
                         channels[3]);
    for (Vec& channel : channels) channel = hn::Max(channel, zero());
    return channels;
  }

 private:
  static constexpr int rows = D == 2 ? N : N * N;

  /// Moves the taps by `shift`, and gives those that leave the window to its nearest end.
  static Vecs<N> folded(const Vecs<N>& weights, Vec shift) {
    Vecs<N> moved;
    moved.fill(zero());
    for (int from = 0; from < N; ++from) {
      const Vec place = hn::Clamp(splat(static_cast<float>(from)) + shift, zero(), splat(N - 1));
      for (int to = 0; to < N; ++to)
        moved[to] += hn::IfThenElseZero(place == splat(static_cast<float>(to)), weights[from]);
    }
    return moved;
  }

  /// The voxels of a row lie side by side, so whole rows are summed first.
  HWY_INLINE void read_lane(const float* first, int lane, float* out) const {
    using Voxel [[gnu::vector_size(16), gnu::aligned(4), gnu::may_alias]] = float;
    using TwoVoxels [[gnu::vector_size(32), gnu::aligned(4), gnu::may_alias]] = float;
    TwoVoxels near{};
    Voxel third{};
    Voxel fourth{};
    for (int row = 0; row < rows; ++row) {
      const float* values = first + row % N * row_ + row / N * plane_;
      const float weight = across_[row][lane];
      near += weight * *reinterpret_cast<const TwoVoxels*>(values);
      third += weight * *reinterpret_cast<const Voxel*>(values + 8);
      if constexpr (N == 4) fourth += weight * *reinterpret_cast<const Voxel*>(values + 12);
    }
    Voxel sum = along_[0][lane] * Voxel{near[0], near[1], near[2], near[3]} +
                along_[1][lane] * Voxel{near[4], near[5], near[6], near[7]} +
                along_[2][lane] * third;
    if constexpr (N == 4) sum += along_[N - 1][lane] * fourth;
    std::memcpy(out, &sum, sizeof sum);
  }

  Index row_;
  Index plane_;
  unsigned wanted_ = 0;
  PerLane<std::int32_t> first_;
  std::array<PerLane<float>, N> along_;
  std::array<PerLane<float>, rows> across_;
};

HWY_INLINE Stencils<3, 3> volume_stencils(const Grid& grid, const Vecs<3>& point, Filter filter,
                                          Mask wanted) {
  const Vec half = splat(0.5F);
  Vecs<3> first;
  std::array<Vecs<3>, 3> weights;
  for (int a = 0; a < 3; ++a) {
    const Vec voxel = hn::Floor(point[a]);
    const Vec t = point[a] - voxel;
    const Vec rest = splat(1) - t;
    const bool is_linear = filter == Filter::linear;
    const Vec lower = is_linear ? hn::Max(half - t, zero()) : half * rest * rest;
    const Vec upper = is_linear ? hn::Max(t - half, zero()) : half * t * t;
    first[a] = voxel - splat(1);
    weights[a] = {lower, splat(1) - lower - upper, upper};
  }
  return {grid, first, weights, wanted};
}

/// A Catmull-Rom spline, as a 2D grid is shown much enlarged and should stay crisp.
HWY_INLINE Stencils<4, 2> slab_stencils(const Grid& grid, const Vecs<3>& point, Mask wanted) {
  Vecs<2> first;
  std::array<Vecs<4>, 2> weights;
  for (int a = 0; a < 2; ++a) {
    const Vec corner = hn::Floor(point[a] - splat(0.5F));
    const Vec t = point[a] - splat(0.5F) - corner;
    const Vec rest = splat(1) - t;
    const Vec overshoot = splat(0.5F) * t * rest;
    const Vec second = hn::MulAdd(t * t, hn::MulSub(splat(1.5F), t, splat(2.5F)), splat(1));
    first[a] = corner - splat(1);
    weights[a] = {hn::Neg(overshoot * rest), second, splat(1) + overshoot - second,
                  hn::Neg(overshoot * t)};
  }
  return {grid, first, weights, wanted};
}

/// One ray in each lane. Lanes past the last ray repeat it.
struct Packet {
  HWY_INLINE explicit Packet(std::span<const Ray> rays) {
    std::array<PerLane<float>, 5> values;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const Ray& ray = rays[std::min(lane, rays.size() - 1)];
      for (int a = 0; a < 3; ++a) values[a][lane] = ray.way[a];
      values[3][lane] = ray.farthest;
      values[4][lane] = ray.transmittance;
    }
    for (int a = 0; a < 3; ++a) way[a] = load(values[a].data());
    farthest = load(values[3].data());
    transmittance = load(values[4].data());
    light.fill(zero());
  }

  HWY_INLINE void add_to(std::span<Ray> rays) const {
    std::array<PerLane<float>, 4> values;
    for (int c = 0; c < 3; ++c) hn::Store(light[c], Floats{}, values[c].data());
    hn::Store(transmittance, Floats{}, values[3].data());
    for (std::size_t lane = 0; lane < std::min<std::size_t>(lanes, rays.size()); ++lane) {
      rays[lane].light += vec3(values[0][lane], values[1][lane], values[2][lane]);
      rays[lane].transmittance = values[3][lane];
    }
  }

  /// Adds `length` voxels of uniform smoke and flame, by the exact solution for absorption and
  /// emission.
  template <class AnyStencils>
  HWY_INLINE void absorb(const Volume& volume, const AnyStencils& at, Vec phase, Vec length) {
    const auto [density, direct, scattered, sky] = at.read(volume.voxels);
    const Vecs<4> none{zero(), zero(), zero(), zero()};
    const Vecs<4> fire = volume.fire.empty() ? none : at.read(volume.fire);
    const Vecs<4> colours = volume.colours.empty() ? none : at.read(volume.colours);
    const Vec sun = hn::MulAdd(direct, phase, scattered);
    const Vec shade = sky * hn::Max(splat(1) - sun, zero());
    const Vec depth = splat(volume.extinction) * density * length;
    const Vec thin = splat(0.01F);
    const Vec mean_transmittance =
        hn::IfThenElse(depth < thin, hn::NegMulAdd(splat(0.5F), depth, splat(1)),
                       (splat(1) - hn::Exp(Floats{}, hn::Neg(depth))) / hn::Max(depth, thin));
    const Vec weight = transmittance * mean_transmittance * length;
    for (int c = 0; c < 3; ++c) {
      const Vec colour = volume.colours.empty() ? density * splat(volume.smoke_colour[c])
                                                : hn::Min(colours[c], density);
      const Vec lighting =
          splat(volume.lit[c]) * hn::MulAdd(fire[3], splat(volume.glow_colour[c]), sun) +
          splat(volume.shaded[c]) * shade;
      light[c] += weight * hn::MulAdd(splat(volume.extinction) * colour, lighting, fire[c]);
    }
    transmittance *= hn::NegMulAdd(mean_transmittance, depth, splat(1));
  }

  Vecs<3> way;
  Vec farthest;
  Vecs<3> light;
  Vec transmittance;
};

/// Sets `brick` to the one at each point, and returns its distance from the smoke.
HWY_INLINE Vec clear_bricks_at(const Volume& volume, const Vecs<3>& point, Vecs<3>& brick) {
  const vec3 counts(volume.bricks.grid.size());
  Vec index = zero();
  for (int a = 2; a >= 0; --a) {
    brick[a] = hn::Clamp(hn::Floor(point[a] * splat(1.0F / Volume::brick_size)), zero(),
                         splat(counts[a] - 1));
    index = hn::MulAdd(index, splat(counts[a]), brick[a]);
  }
  return hn::GatherIndex(Floats{}, volume.bricks.values.data(), hn::ConvertTo(Ints{}, index));
}

/// Henyey and Greenstein's phase function, over its value for light that comes from the side.
HWY_INLINE Vec phase_toward(const Volume& volume, const Vecs<3>& direction) {
  const float g = volume.anisotropy;
  Vec cosine = zero();
  for (int a = 0; a < 3; ++a) cosine = hn::MulAdd(direction[a], splat(volume.to_light[a]), cosine);
  const Vec ratio = splat(1 + g * g) / hn::NegMulAdd(splat(2 * g), cosine, splat(1 + g * g));
  return ratio * hn::Sqrt(ratio);
}

void march_packet(const Volume& volume, vec3 eye, Filter filter, std::span<Ray> rays) {
  const Grid& grid = volume.voxels.grid;
  Packet packet(rays);
  Vecs<3> inverse;
  Vec begin = zero();
  Vec end = packet.farthest;
  for (int a = 0; a < 3; ++a) {
    inverse[a] = splat(1) / packet.way[a];
    const Vec lower = splat(-eye[a]) * inverse[a];
    const Vec upper = splat(static_cast<float>(grid.size()[a]) - eye[a]) * inverse[a];
    begin = hn::Max(begin, hn::Min(lower, upper));
    end = hn::Min(end, hn::Max(lower, upper));
  }
  const Vec phase = phase_toward(volume, packet.way);
  const Vec step = splat(volume.step);
  const Vec per_step = splat(1 / volume.step);

  // Steps are counted from the eye, so that neither the box nor skipping moves any sample.
  for (Vec count = hn::Floor(begin * per_step);;) {
    const Vec from = hn::Max(count * step, begin);
    const Mask goes_on = hn::And(from<end, packet.transmittance> splat(min_transmittance));
    if (hn::AllFalse(Floats{}, goes_on)) break;
    count += splat(1);
    const Vec length = hn::IfThenElseZero(goes_on, hn::Min(count * step, end) - from);
    Vecs<3> point;
    for (int a = 0; a < 3; ++a)
      point[a] = hn::MulAdd(hn::MulAdd(length, splat(0.5F), from), packet.way[a], splat(eye[a]));

    Vecs<3> brick;
    const Vec clear = clear_bricks_at(volume, point, brick);
    const Mask skips = hn::And(goes_on, clear > zero());
    if (!hn::AllFalse(Floats{}, skips)) {
      Vec leave = splat(far_away);
      for (int a = 0; a < 3; ++a) {
        const Vec side = brick[a] + hn::IfThenElse(inverse[a] > zero(), clear, splat(1) - clear);
        leave =
            hn::Min(leave, hn::MulSub(side, splat(Volume::brick_size), splat(eye[a])) * inverse[a]);
      }
      count = hn::IfThenElse(skips, hn::Max(count, hn::Floor(leave * per_step)), count);
    }
    if (const Mask in_smoke = hn::AndNot(skips, goes_on); !hn::AllFalse(Floats{}, in_smoke))
      packet.absorb(volume, volume_stencils(grid, point, filter, in_smoke), phase, length);
  }
  packet.add_to(rays);
}

void march_smoke(const Volume& volume, vec3 eye, Filter filter, std::span<Ray> rays) {
  for (std::size_t first = 0; first < rays.size(); first += lanes)
    march_packet(volume, eye, filter, rays.subspan(first));
}

void cross_slab(const Volume& volume, std::span<Ray> rays) {
  for (std::size_t first = 0; first < rays.size(); first += lanes) {
    Packet packet(rays.subspan(first));
    Vecs<3> brick;
    const Mask in_smoke = clear_bricks_at(volume, packet.way, brick) == zero();
    if (hn::AllFalse(Floats{}, in_smoke)) continue;
    packet.absorb(volume, slab_stencils(volume.voxels.grid, packet.way, in_smoke), splat(1),
                  splat(volume.step));
    packet.add_to(rays.subspan(first));
  }
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(march_smoke);
HWY_EXPORT(cross_slab);

void march_smoke(const Volume& volume, vec3 eye, Filter filter, std::span<Ray> rays) {
  HWY_DYNAMIC_DISPATCH(march_smoke)(volume, eye, filter, rays);
}

void cross_slab(const Volume& volume, std::span<Ray> rays) {
  HWY_DYNAMIC_DISPATCH(cross_slab)(volume, rays);
}

}  // namespace billow
#endif
