#pragma once

#include <array>

#include "methods/patches/bands.hpp"
#include "methods/patches/options.hpp"
#include "methods/patches/patch_match.hpp"

namespace billow {

/// The target's side of Eq. 1 and 2.
struct TargetFields {
  const FaceField& coarse;           ///< u_t, in coarse cells per frame.
  const Field& coarse_mask;          ///< d_t.
  const FaceField& velocity;         ///< U_t.
  const Field& mask;                 ///< D_t.
  const FaceField& advected_detail;  ///< Û_h.
};

/// Whether a patch had detail in the last frame. One that smoke has only just entered has none to
/// stay close to, so it has no β term, which would favour the calmest match.
enum class History : std::uint8_t { none, last_frame };

/// The two searches of Algorithm 1, for one frame. A match is the offset, in fine cells, from a
/// narrow patch of the target to its patch of the source.
class Matcher {
 public:
  Matcher(const TargetFields& target, const SourceBands& source, int factor,
          const TransferOptions& options);

  /// Algorithm 1 for one patch, whose match in the frame before was `last`.
  PatchMatch match(const Box& patch, const std::optional<PatchMatch>& last) const;

  /// Eq. 1: compares the broad patch around `patch` with every broad patch of the source.
  ivec3 search_globally(const Box& patch) const;

  /// Eq. 2: the best match near `start`.
  ivec3 search_locally(const Box& patch, ivec3 start, History history) const;

  /// The offsets that `search_locally` may return.
  Box window(const Box& patch, ivec3 start) const;

  /// The velocity, α and β terms of Eq. 2. That of δ, which also judges the detail, is in the last.
  std::array<float, 3> terms(const Box& patch, ivec3 offset, History history) const;

 private:
  TargetFields target_;
  const SourceBands& source_;
  int factor_;
  TransferOptions options_;
  float mask_weight_;
  float history_weight_;
  float shortfall_weight_;
};

/// The local search compares every this many rows of `patch`; see `patch_distance`.
int row_step(const Box& patch, const TransferOptions& options);

/// The low band has nothing smaller than a coarse cell in it, so it needs fewer rows still.
inline int smooth_row_step(int row_step) { return row_step > 1 ? 2 * row_step + 1 : 1; }

/// The weight of the masks in Eq. 1 and 2: α, relative to this source's speed.
float mask_weight(const TransferOptions& options, const SourceBands& source);

/// The coarse cells of the broad patch around a narrow one, within `coarse`.
Box broad_patch_around(const Box& patch, int factor, int width, const Grid& coarse);

}  // namespace billow
