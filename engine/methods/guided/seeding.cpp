#include "methods/guided/seeding.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "grid/filter.hpp"
#include "solver/boundaries.hpp"

namespace billow {

Seeding::Seeding(const Grid& fine)
    : half_(fine.coarsened(2)),
      quarter_(fine.coarsened(4)),
      seeds_(half_),
      squares_(half_),
      noise_(quarter_, half_, 2),
      gain_(quarter_, half_, 2, centred),
      to_fine_(half_, fine, 2) {}

Field Seeding::measure(const FaceField& detail, const Region& faces) {
  clear(seeds_, region_);
  clear(squares_, region_);
  region_ = coarsened(faces, 2);
  quarter_region_ = coarsened(region_, 2);
  Field speeds = local_energy(detail, 2);
  for_each_cell(Region(speeds.samples()),
                [&](ivec3 cell) { speeds[cell] = std::sqrt(speeds[cell]); });
  return speeds;
}

void Seeding::add(const Seeds& seeds, const Region& faces, FaceField& detail) {
  mix_seeds(seeds);
  const Field offered = local_energy(seeds_, 1);
  Field gain(quarter_);
  for_each_cell(quarter_region_, [&](ivec3 cell) {
    // The cells of the seeds are twice as wide as the detail's.
    gain[cell] = std::sqrt(seeds.energies[cell] / (offered[cell] + 1e-20F)) / 2;
  });
  gain_.load(gain);
  region_.for_each([&](const Span& whole) {
    const Span span = whole.clipped(half_.cells());
    if (span.length == 0) return;
    RowBuffer<float> gains;
    gain_.read(span, gains.data());
    for (Field& component : seeds_) {
      float* values = &component[span.start];
      for (int x = 0; x < span.length; ++x) values[x] *= gains[x];
    }
  });
  // The last faces of the grid have no gain, and so get no seeds.
  for (Field& component : seeds_)
    clear(component, Region(side_faces(half_, component.stagger(), 1)));
  to_fine_.load(seeds_);
  to_fine_.write(faces, detail, &detail);
}

void Seeding::mix_seeds(const Seeds& seeds) {
  if (seeds.example != nullptr) downsample(*seeds.example, 2, region_, seeds_);
  if (seeds.example_share == 1) return;
  FaceField noise(quarter_);
  const float left_by_smoothing = std::pow(1 + 2 * std::numbers::pi_v<float> * seeds.noise_passes,
                                           -static_cast<float>(quarter_.dim()) / 4);
  const float amplitude = (1 - seeds.example_share) * seeds.noise_speed / left_by_smoothing / 4;
  for (Field& faces : noise) {
    const std::uint64_t key = scramble(seeds.noise_key + faces.stagger());
    for_each_cell(quarter_region_, [&](ivec3 p) {
      faces[p] = amplitude * signed_unit(scramble(key + quarter_.index(p)));
    });
    smooth(faces, seeds.noise_passes);
    for_each_cell(region_, [&](ivec3 p) { seeds_[faces.stagger()][p] *= seeds.example_share; });
  }
  noise_.load(noise);
  noise_.write(region_, seeds_, &seeds_);
}

/// Returns the mean squared speed over a dozen fine cells or so, on the quarter grid. `velocity`
/// has `step` cells for each of the half grid, and one of them is sample enough.
Field Seeding::local_energy(const FaceField& velocity, int step) {
  region_.for_each([&](const Span& whole) {
    const Span span = whole.clipped(half_.cells());
    if (span.length == 0) return;
    float* out = &squares_[span.start];
    std::fill_n(out, span.length, 0.0F);
    for (const Field& faces : velocity) {
      const float* in = &faces[span.start * step];
      for (Index x = 0; x < span.length; ++x) out[x] += in[x * step] * in[x * step];
    }
  });
  Field energy(quarter_);
  downsample(squares_, 2, quarter_region_, energy);
  smooth(energy);
  return energy;
}

}  // namespace billow
