#include "methods/patches/align/moving_matcher.hpp"

#include <glm/gtc/quaternion.hpp>

#include "grid/interpolation.hpp"
#include "methods/patches/search.hpp"

namespace billow {
namespace {

/// Sets the offset of `match` so that the middle of `patch` is copied from `point` in the source.
void aim(PatchMatch& match, const Box& patch, vec3 point) {
  const vec3 offset = point - patch.middle();
  match.offset = glm::round(offset);
  match.fraction = offset - vec3(match.offset);
  match.is_resampled = true;
}

}  // namespace

MovingMatcher::MovingMatcher(const FlowFrame& target, const Field& coarse_mask,
                             const FaceField& detail, const SourceBands& source, int factor,
                             const TransferOptions& options)
    : target_(target),
      detail_(detail),
      source_(source),
      factor_(static_cast<float>(factor)),
      options_(options),
      target_frames_(target.velocity, coarse_mask, options.broad_patch),
      source_frames_(source.coarse(), source.mask().coarse(), options.broad_patch),
      mask_weight_(std::sqrt(mask_weight(options, source))) {
  constexpr float most_ratio = 4;
  if (target_frames_.relative_speed() > 0) {
    speed_ratio_ = std::clamp(source_frames_.relative_speed() / target_frames_.relative_speed(),
                              1 / most_ratio, most_ratio);
  }

  // Only places in or beside the source's smoke are worth trying. Its middle is always one, so that
  // an empty source still has a match.
  const Field& smoke = source.mask().coarse();
  const Grid& grid = smoke.grid();
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    bool is_near_smoke = smoke[cell] > 0 || cell == grid.size() / 2;
    for (int axis = 0; axis < grid.dim(); ++axis)
      is_near_smoke |= smoke[cell - unit(axis)] + smoke[cell + unit(axis)] > 0;
    if (is_near_smoke) candidates_.push_back(position_of(cell));
  });
  descriptions_.resize(candidates_.size());
  parallel_for(static_cast<int>(candidates_.size()), 16, [&](int i) {
    source_frames_.describe(candidates_[i], factor_, mask_weight_, descriptions_[i]);
  });
}

vec3 MovingMatcher::target_velocity(vec3 position) const {
  return factor_ * interpolate(target_.velocity, position / factor_);
}

/// Returns the rotation that lays the source's direction of flow, at one place, onto the target's
/// at another.
glm::mat3 MovingMatcher::ideal_turn(vec3 in_target, vec3 in_source) const {
  return target_frames_.frame_at(in_target / factor_) *
         glm::transpose(source_frames_.frame_at(in_source / factor_));
}

PatchMatch MovingMatcher::match(const Box& patch, const std::optional<PatchMatch>& last) const {
  constexpr int frames_between_searches = 8;
  if (!last) return search_locally(patch, search_globally(patch), History::none);
  const PatchMatch kept = search_locally(patch, carried_on(patch, *last), History::last_frame);
  // Neighbouring patches search in different frames, so that they never all jump at once.
  const ivec3 tile = patch.lo / options_.narrow_patch;
  if ((target_.number + tile.x + 3 * tile.y + 5 * tile.z) % frames_between_searches != 0)
    return kept;
  const PatchMatch fresh = search_locally(patch, search_globally(patch), History::last_frame);
  return fresh.energy() < kept.energy() ? fresh : kept;
}

/// Returns where the last frame's match has got to. The eddies that the patch showed have moved on
/// with the source's flow, and should have moved with the target's, so the match makes up the
/// difference. That is averaged over a few points of the patch, of which those in smoke count most.
PatchMatch MovingMatcher::carried_on(const Box& patch, const PatchMatch& last) const {
  constexpr float turning = 0.05F;  // The share of the way to the ideal turn that one frame makes.
  const Grid& grid = detail_.grid();
  const vec3 middle = patch.middle();
  vec3 drift(0);
  float weights = 1e-20F;
  for_each_cell(box_around(ivec3(0), 3, grid), [&](ivec3 offset) {
    const vec3 point = middle + vec3(offset * patch.size()) / 3.0F;
    const float weight =
        interpolate(target_.density, point / factor_) > options_.mask_threshold ? 1 : 0.05F;
    // The source's velocity may have been scaled to the target's, but its frames play as they are.
    drift += weight * (interpolate(source_.low(), last.source_of(point, patch)) / source_.scale() -
                       target_velocity(point) * last.turn);
    weights += weight;
  });
  PatchMatch moved = last;
  const vec3 point = last.source_of(middle, patch) + drift / weights;
  aim(moved, patch, point);
  moved.turn = glm::mat3_cast(glm::normalize(
      glm::slerp(glm::quat_cast(last.turn), glm::quat_cast(ideal_turn(middle, point)), turning)));
  return moved;
}

/// Returns the candidate whose surroundings are most like the patch's, once both are turned to flow
/// the same way.
PatchMatch MovingMatcher::search_globally(const Box& patch) const {
  std::vector<float> own;
  target_frames_.describe(patch.middle() / factor_, factor_ * speed_ratio_, mask_weight_, own);
  float least = no_limit;
  vec3 best = candidates_.front();
  for (std::size_t i = 0; i < candidates_.size(); ++i) {
    float distance = 0;
    for (std::size_t v = 0; v < own.size() && distance < least; ++v)
      distance += (own[v] - descriptions_[i][v]) * (own[v] - descriptions_[i][v]);
    if (distance < least) best = candidates_[i];
    least = std::min(least, distance);
  }
  PatchMatch match{.turn = ideal_turn(patch.middle(), best * factor_)};
  aim(match, patch, detail_.dim() == 2 ? vec3(glm::vec2(best) * factor_, 0.5F) : best * factor_);
  return match;
}

/// Refines the place of `guess`, and keeps its rotation. The paper's search cannot turn patches, so
/// it is given a small copy of the target that has been turned to the source's axes.
PatchMatch MovingMatcher::search_locally(const Box& patch, PatchMatch guess,
                                         History history) const {
  const Grid small(detail_.dim(), patch.size());
  const vec3 middle = patch.middle();
  const ivec3 start =
      offsets_within(small.cells(), source_.high().grid().cells()).nearest(patch.lo + guess.offset);
  guess.offset = start - patch.lo;
  const vec3 in_source = guess.source_of(middle, patch);
  const auto in_target = [&](ivec3 cell, int stagger) {
    return middle + guess.turn * (position_of(start + cell, stagger) - in_source);
  };
  const auto for_compared_cells = [&](int step, const auto& visit) {
    for (int row = 0; row < small.rows(); row += step) {
      for (ivec3 cell(0, row % small.size().y, row / small.size().y); cell.x < small.size().x;
           ++cell.x)
        visit(cell);
    }
  };

  // The copy has the three things that Eq. 2 compares: the velocity, the mask of the smoke, and the
  // last frame's detail after advection. Only the rows that the search reads are filled.
  FaceField velocity(small);
  FaceField advected(small);
  Field mask(small);
  const vec3 target_mean = factor_ * target_frames_.mean_at(middle / factor_);
  const vec3 source_mean = factor_ * source_frames_.mean_at(in_source / factor_);
  const int step = row_step(small.cells(), options_);
  for_compared_cells(smooth_row_step(step), [&](ivec3 cell) {
    const vec3 speed =
        speed_ratio_ * (target_velocity(in_target(cell, centred)) - target_mean) * guess.turn +
        source_mean;
    for (Field& faces : velocity) faces[cell] = speed[faces.stagger()];
  });
  for_compared_cells(step, [&](ivec3 cell) {
    const vec3 point = in_target(cell, centred);
    mask[cell] = interpolate(target_.density, point / factor_) > options_.mask_threshold ? 1 : 0;
    if (history == History::none) return;
    const vec3 way = target_velocity(point);
    for (Field& faces : advected) {
      const int axis = faces.stagger();
      const vec3 origin = in_target(cell, axis) - way;
      for (const Field& old : detail_) {
        if (const float share = guess.turn[axis][old.stagger()]; share != 0)
          faces[cell] += share * interpolate(old, origin);
      }
    }
  });

  const Matcher matcher({target_.velocity, target_.density, velocity, mask, advected}, source_,
                        static_cast<int>(factor_), options_);
  const ivec3 best = matcher.search_locally(small.cells(), start, history);
  guess.start = guess.offset;
  guess.offset = best - patch.lo;
  guess.window = matcher.window(small.cells(), start).shifted(-patch.lo);
  guess.terms = matcher.terms(small.cells(), best, history);
  return guess;
}

}  // namespace billow
