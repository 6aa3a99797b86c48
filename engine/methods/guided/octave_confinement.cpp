#include "methods/guided/octave_confinement.hpp"

#include <algorithm>
#include <functional>

#include "grid/interpolation.hpp"
#include "grid/tiles.hpp"

namespace billow {

OctaveConfinement::Level::Level(const Grid& its_grid, const Grid& finer, float coarse_cells)
    : grid(its_grid), cell_size(coarse_cells), upsampler(grid, finer, 2) {
  if (!has_target()) return;
  target = FaceField(grid);
  whole = FaceField(grid);
}

void OctaveConfinement::Level::load_target(const FaceField& target_velocity, const Region& region) {
  if (!has_target()) return;
  TileMap tiles(grid, 2);
  for (const Span& span : region.spans())
    tiles.turn_on_over({grid.cells().nearest(span.start), span.start + ivec3(span.length, 1, 1)});
  Region around;
  tiles.cover(grid.each_axis(2), grid.all_samples(), around);
  around.for_each([&](const Span& all) {
    for (const Field& coarse : target_velocity) {
      const int axis = coarse.stagger();
      const Span span = all.clipped(target[axis].samples());
      if (span.length == 0) continue;
      float* out = &target[axis][span.start];
      interpolate_along_x(coarse, cell_size * position_of(span.start, axis), cell_size,
                          {out, out + span.length});
      for (int x = 0; x < span.length; ++x) out[x] /= cell_size;
      std::copy_n(out, span.length, &whole[axis][span.start]);
    }
  });
}

const FaceField& OctaveConfinement::Level::confined(const FaceField& detail, const Region& region) {
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): the detail is never a temporary.
  if (!has_target()) return detail;
  region.for_each([&](const Span& span) {
    for (int axis = 0; axis < whole.dim(); ++axis) {
      const float* first = &target[axis][span.start];
      std::transform(first, first + span.length, &detail[axis][span.start],
                     &whole[axis][span.start], std::plus<>{});
    }
  });
  return whole;
}

OctaveConfinement::OctaveConfinement(const Grid& fine, int factor, ScratchPool pool)
    : pool_(std::move(pool)), pyramid_(fine, octaves_above(factor) + 1) {
  for (int size = 2; size <= factor; size *= 2)
    levels_.emplace_back(fine.coarsened(size), fine.coarsened(size / 2),
                         static_cast<float>(size) / static_cast<float>(factor));
  pool_.reserve(fine, fine.dim() + 1);
  for (const Level& level : levels_) pool_.reserve(level.grid, 2 * fine.dim() + 1);
}

void OctaveConfinement::begin_frame(const Region& fine, const FaceField& target_velocity) {
  pyramid_.set_region(fine);
  for (int octave = 1; Level & level : levels_)
    level.load_target(target_velocity, pyramid_.region(octave++));
}

void OctaveConfinement::apply(const ByRelief<Field>& strengths, float travel, FaceField& velocity) {
  const auto confine = [&](int octave, const FaceField& confined, FaceField& forced) {
    const Field& by_block = strengths[std::min(octave, relief_octaves - 1)];
    const int size = 1 << octave;
    const auto by_place = [&](const Span& span, float* out) {
      const float* row = &by_block[ivec3(0, span.start.y, span.start.z) * size / block_size];
      for (int x = 0; x < span.length; ++x) out[x] = row[(span.start.x + x) * size / block_size];
    };
    confine_vorticity(travel / static_cast<float>(size), by_place, pyramid_.region(octave),
                      confined, pool_, forced);
  };
  pyramid_.load(velocity);
  confine(0, velocity, velocity);

  const VelocityUpsampler* coarser_change = nullptr;
  for (int octave = pyramid_.octaves() - 1; octave > 0; --octave) {
    Level& level = levels_[octave - 1];
    const Region& region = pyramid_.region(octave);
    Scratch<FaceField> change(pool_, level.grid, region);
    coarser_change != nullptr ? coarser_change->write(region, change) : clear(change, region);
    confine(octave, level.confined(pyramid_[octave], region), change);
    level.upsampler.load(change);
    coarser_change = &level.upsampler;
  }
  if (coarser_change != nullptr) coarser_change->write(pyramid_.region(0), velocity, &velocity);
}

}  // namespace billow
