#include "methods/patches/matching.hpp"

#include <cmath>

#include "methods/patches/patch_distance.hpp"
#include "methods/patches/search.hpp"

namespace billow {
namespace {

/// The paper's α has the unit of a squared speed, and at its value of 0.001 does nothing to speeds
/// in cells per frame. Here it is relative: 0.001 weighs the mask as half the mean squared speed.
constexpr float alpha_scale = 500;

/// A match stays where it is if it fits this many times better than the winner of the search.
constexpr float far_better = 100;

/// Adds up weighted distances between a patch and its shifted twin until they reach a limit.
class Energy {
 public:
  Energy(const Box& patch, ivec3 offset, float limit)
      : patch_(patch), offset_(offset), limit_(limit) {}

  /// Every `row_step`th row stands for those that are skipped.
  Energy& add(float weight, const Field& target, const Field& source, int row_step = 1) {
    if (weight == 0 || total_ >= limit_) return *this;
    const ivec3 size = patch_.size();
    weight *= rows_for_each_compared(row_step);
    const float room = (limit_ - total_) / weight;
    const float distance =
        patch_distance({target, patch_.lo}, {source, patch_.lo + offset_}, size, row_step, room);
    total_ = distance < room ? total_ + weight * distance : limit_;
    return *this;
  }

  Energy& add(float weight, const FaceField& target, const FaceField& source, int row_step = 1) {
    for (int axis = 0; axis < target.dim(); ++axis)
      add(weight, target[axis], source[axis], row_step);
    return *this;
  }

  /// Adds the square of what the source's patch lacks of the norm that it would have if its mean
  /// square were `usual`.
  Energy& add_shortfall(float weight, float usual, const FaceField& source, int row_step) {
    if (weight == 0 || total_ >= limit_) return *this;
    static const RowBuffer<float> zeros{};
    const float rows = rows_for_each_compared(row_step);
    const float enough = usual * static_cast<float>(patch_.volume()) / rows;
    float squares = 0;
    for (const Field& faces : source) {
      squares += patch_distance({faces, patch_.lo + offset_}, Patch(zeros.data()), patch_.size(),
                                row_step, enough - squares);
    }
    const float shortfall = std::max(std::sqrt(enough) - std::sqrt(squares), 0.0F);
    total_ += weight * rows * shortfall * shortfall;
    return *this;
  }

  float total() const { return total_; }

 private:
  float rows_for_each_compared(int row_step) const {
    const int rows = patch_.size().y * patch_.size().z;
    const int compared = (rows - 1) / row_step + 1;
    return static_cast<float>(rows) / static_cast<float>(compared);
  }

  Box patch_;
  ivec3 offset_;
  float limit_;
  float total_ = 0;
};

/// The high band already carries the strength, which should not change the matches.
float without_strength(float weight, const TransferOptions& options) {
  return weight / std::max(options.strength * options.strength, 1e-12F);
}

}  // namespace

float mask_weight(const TransferOptions& options, const SourceBands& source) {
  return alpha_scale * options.alpha * source.mean_square_speed();
}

Box broad_patch_around(const Box& patch, int factor, int width, const Grid& coarse) {
  const ivec3 centre = (patch.lo + patch.hi) / 2 / factor;
  return box_around(centre, width, coarse).clipped(coarse.cells());
}

Matcher::Matcher(const TargetFields& target, const SourceBands& source, int factor,
                 const TransferOptions& options)
    : target_(target),
      source_(source),
      factor_(factor),
      options_(options),
      mask_weight_(mask_weight(options, source)),
      history_weight_(without_strength(options.beta, options)),
      shortfall_weight_(without_strength(options.liveliness, options)) {}

PatchMatch Matcher::match(const Box& patch, const std::optional<PatchMatch>& last) const {
  // A patch with no match yet searches the whole source by its broad patch (Eq. 1).
  const ivec3 start = last ? last->offset : search_globally(patch);
  // Every patch then searches near that place by its narrow patch (Eq. 2).
  const History history = last ? History::last_frame : History::none;
  const ivec3 offset = search_locally(patch, start, history);
  return {.offset = offset,
          .start = start,
          .window = window(patch, start),
          .terms = terms(patch, offset, history)};
}

ivec3 Matcher::search_globally(const Box& patch) const {
  const Box broad = broad_patch_around(patch, factor_, options_.broad_patch, target_.coarse.grid());
  const Box anywhere = offsets_within(broad, source_.coarse().grid().cells());
  const auto to_fine_speeds = static_cast<float>(factor_ * factor_);
  const auto energy = [&](ivec3 offset, float limit) {
    return Energy(broad, offset, limit)
        .add(to_fine_speeds, target_.coarse, source_.coarse())
        .add(mask_weight_, target_.coarse_mask, source_.mask().coarse())
        .total();
  };
  return factor_ * adaptive_search(anywhere, anywhere.nearest(ivec3(0)), 1, energy);
}

Box Matcher::window(const Box& patch, ivec3 start) const {
  const Grid& grid = source_.high().grid();
  // If the narrow patch does not fit inside the broad one, it may still move by half a coarse cell.
  const int reach = std::max(options_.broad_patch * factor_ - options_.narrow_patch, factor_) / 2;
  const int width = options_.search_range > 0 ? options_.search_range : 2 * reach + 1;
  const Box anywhere = offsets_within(patch, grid.cells());
  return box_around(anywhere.nearest(start), width, grid).clipped(anywhere);
}

int row_step(const Box& patch, const TransferOptions& options) {
  const int rows = patch.size().y * patch.size().z;
  return options.search_rows > 0 ? (rows - 1) / options.search_rows + 1 : 1;
}

ivec3 Matcher::search_locally(const Box& patch, ivec3 start, History history) const {
  const int step = row_step(patch, options_);
  const auto energy = [&](ivec3 offset, float limit) {
    throw_if_stopped();
    return Energy(patch, offset, limit)
        .add(1, target_.velocity, source_.low(), smooth_row_step(step))
        .add(mask_weight_, target_.mask, source_.mask().fine(), step)
        .add(history == History::last_frame ? history_weight_ : 0, target_.advected_detail,
             source_.high(), step)
        .add_shortfall(shortfall_weight_, source_.mean_square_detail(), source_.high(), step)
        .total();
  };
  const Box offsets = window(patch, start);
  start = offsets.nearest(start);
  const ivec3 best = adaptive_search(offsets, start, options_.search_step, energy);
  if (best == start || history == History::none) return best;

  // Detail that stands still in a stream, as at an emitter, is not where Û_h expects it, and the β
  // term drags even a perfect match upstream. So coherence alone does not end a far better fit.
  const auto misfit = [&](ivec3 offset) {
    const std::array<float, 3> parts = terms(patch, offset, History::none);
    return parts[0] + parts[1];
  };
  return far_better * misfit(start) < misfit(best) ? start : best;
}

std::array<float, 3> Matcher::terms(const Box& patch, ivec3 offset, History history) const {
  const auto term = [&](float weight, const auto& target, const auto& source, int step) {
    return Energy(patch, offset, no_limit).add(weight, target, source, step).total();
  };
  const int step = row_step(patch, options_);
  const float shortfall =
      Energy(patch, offset, no_limit)
          .add_shortfall(shortfall_weight_, source_.mean_square_detail(), source_.high(), step)
          .total();
  return {term(1, target_.velocity, source_.low(), smooth_row_step(step)),
          term(mask_weight_, target_.mask, source_.mask().fine(), step),
          term(history == History::last_frame ? history_weight_ : 0, target_.advected_detail,
               source_.high(), step) +
              shortfall};
}

}  // namespace billow
