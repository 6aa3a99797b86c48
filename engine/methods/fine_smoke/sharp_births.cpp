#include "methods/fine_smoke/sharp_births.hpp"

#include <cmath>
#include <glm/geometric.hpp>

#include "grid/calculus.hpp"
#include "grid/filter.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

/// Returns where the air of a fine cell was before it was stirred, in coarse cells. That is less
/// than one of them away.
vec3 origin_of(ivec3 cell, const Stirring& stirring, int factor) {
  const vec3 shift =
      stirring.frames * velocity_at_centre(*stirring.detail, cell) / static_cast<float>(factor);
  return position_of(cell) / static_cast<float>(factor) -
         shift / std::sqrt(1 + glm::dot(shift, shift));
}

}  // namespace

Field find_emitters(const TargetScalar& target) {
  // A gain below the first of these shares of the peak may be no more than the difference between
  // the target's advection and Billow's. One above the second is surely emission.
  constexpr float doubtful = 0.05F;
  constexpr float certain = 0.15F;
  // Nor is smoke new that has only got a little farther than Billow expects.
  constexpr float farther = 1.5F;

  const Field& now = target.after();
  const float top = target.peak() + 1e-30F;
  const Field carried = target.carried(1);
  const Field carried_farther = target.carried(farther);
  Field births(now.grid());
  for_each_cell(target.cells(), [&](ivec3 cell) {
    const float gained = now[cell] - std::max(carried[cell], carried_farther[cell]);
    births[cell] = glm::smoothstep(doubtful, certain, gained / top);
  });
  return births;
}

SharpBirths::SharpBirths(const Grid& coarse, int factor, std::size_t scalar)
    : scalar_(scalar), factor_(factor) {
  for (Upsampler* upsampler : {&births_, &ceiling_, &values_})
    *upsampler = Upsampler(coarse, coarse.refined(factor), factor, centred);
}

void SharpBirths::begin_frame(const TargetScalar& target, const Smoke& smoke,
                              std::vector<Box>& cells) {
  is_first_ = peak(target.before(), target.cells()) == 0;
  Field births = find_emitters(target);
  if (is_first_)
    for_each_cell(target.cells(),
                  [&](ivec3 cell) { births[cell] = target.after()[cell] != 0 ? 1 : 0; });
  add_missed_births(target, smoke, births);
  births_.load(births);
  const Grid& grid = births.grid();
  bounds_ = {};
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    if (births[cell] <= 0) return;
    cells.push_back(Box{cell * factor_, (cell + 1) * factor_}.grown(grid.each_axis(factor_ / 2)));
    bounds_ = united(bounds_, cells.back());
  });

  constexpr int edge_width = 2;  // In coarse cells.
  Field ceiling = target.after().clone();
  dilate(ceiling, edge_width);
  ceiling_.load(ceiling);
}

void SharpBirths::emit(Step step, TargetScalar& target, Smoke& smoke, const Stirring& stirring) {
  if (bounds_.empty()) return;
  if (!is_first_) emit_sharply(step, target, smoke, stirring);
  if (is_first_ && step.is_last()) emit_first(step, target, smoke, stirring);
}

/// An emitter may be too weak or too slow to show from one frame to the next. It shows later, as
/// smoke in the target with hardly any fine smoke near it.
void SharpBirths::add_missed_births(const TargetScalar& target, const Smoke& smoke,
                                    Field& births) const {
  constexpr int near = 2;  // In coarse cells.
  constexpr float hardly_any = 0.3F;
  Field have = smoke.downsampled(scalar_, factor_);
  dilate(have, near);
  const Field& want = target.before();
  for_each_cell(target.cells(), [&](ivec3 cell) {
    if (want[cell] > target.epsilon())
      births[cell] = std::max(births[cell], 1 - have[cell] / (hardly_any * want[cell]));
  });
}

/// Files mostly begin with smoke in the shape of its emitters, which is then born sharp. If that is
/// unlike the target, they begin with fog or with developed smoke, and it is copied as it is.
void SharpBirths::emit_first(Step step, TargetScalar& target, Smoke& smoke,
                             const Stirring& stirring) {
  constexpr double largest_error = 0.25;
  emit_sharply(step, target, smoke, stirring);
  const Field born = smoke.downsampled(scalar_, factor_);
  const Field& want = target.after();
  double errors = 0;
  double squares = 0;
  for_each_cell(want.samples(), [&](ivec3 cell) {
    errors += std::pow(born[cell] - want[cell], 2);
    squares += std::pow(want[cell], 2);
  });
  if (errors <= largest_error * largest_error * squares) {
    RowBuffer<float> surely;
    surely.fill(1);
    smoke.region(scalar_).for_each(
        [&](const Span& span) { smoke.note_births(span, surely.data()); });
    return;
  }
  values_.load(want);
  smoke.change(scalar_, [&](const Span& span, float* values) { values_.read(span, values); });
}

/// The emitter's surface is taken to lie where the target has about half of its largest value
/// nearby, as it would if a sharp shape had been blurred.
void SharpBirths::emit_sharply(Step step, TargetScalar& target, Smoke& smoke,
                               const Stirring& stirring) {
  constexpr float surface = 0.4F;
  const float half_width = 0.6F / static_cast<float>(factor_);
  Field rounded = target.at(step).clone();
  smooth(rounded);  // Otherwise the surface would have the facets of the coarse cells.
  values_.load(rounded);
  smoke.change(scalar_, bounds_, [&](const Span& whole, float* in_whole) {
    const Span span = births_.filled_part(whole);
    if (span.length == 0) return;
    float* fine = in_whole + (span.start.x - whole.start.x);
    RowBuffer<float> births;
    births_.read(span, births.data());
    RowBuffer<float> values;
    RowBuffer<float> ceilings;
    values_.read(span, values.data());
    ceiling_.read(span, ceilings.data());
    for (int x = 0; stirring.frames > 0 && x < span.length; ++x) {
      if (births[x] > 0)
        values[x] = interpolate(rounded, origin_of(span.start + x * unit(0), stirring, factor_));
    }
    for (int x = 0; x < span.length; ++x) {
      const float inside = glm::smoothstep(surface - half_width, surface + half_width,
                                           values[x] / (ceilings[x] + 1e-30F));
      fine[x] += births[x] * std::max(inside * ceilings[x] - std::max(fine[x], 0.0F), 0.0F);
      births[x] *= glm::smoothstep(0.0F, surface, values[x] / (ceilings[x] + 1e-30F));
    }
    if (!is_first_) smoke.note_births(span, births.data());
  });
}

}  // namespace billow
