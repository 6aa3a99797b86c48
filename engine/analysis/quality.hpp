#pragma once

#include "analysis/relief.hpp"
#include "methods/method.hpp"
#include "methods/patches/bands.hpp"

namespace billow {

/// How good a fine frame is. All but `shape`, `mass` and `texture` are measured inside the target's
/// smoke.
struct Quality {
  double amplitude = 0;  ///< RMS detail over the RMS of the source's own high band; 1 is as strong.
  double seam = 0;  ///< The velocity jump on the worst row of the lattice over the median row's.
  double divergence = 0;  ///< RMS divergence of the detail over its RMS vorticity.
  double flicker = 0;     ///< RMS change of the detail along the target's flow, over RMS detail.
  double shape = 0;       ///< The cosine between the downsampled smoke and the target's.
  double mass = 0;        ///< The smoke in the result over that in the target.
  double texture = 0;     ///< The smoke's mean gradient, per fine cell, over its mean density.
  /// The flicker of the source's own U_sh along its U_sl, as the paper splits them.
  double source_flicker = 0;
  /// The `octave_energies` of the whole velocity, above the coarse grid's limit.
  std::vector<double> octaves;
  std::vector<double> source_octaves;
  /// These two are means over four frames of the last third.
  Relief relief;
  Relief source_relief;

  /// Returns `octaves` over `source_octaves`.
  std::vector<double> decibels() const;

  static constexpr std::array<std::pair<const char*, double Quality::*>, 8> figures{
      {{"amplitude", &Quality::amplitude},
       {"seam", &Quality::seam},
       {"divergence", &Quality::divergence},
       {"flicker", &Quality::flicker},
       {"source_flicker", &Quality::source_flicker},
       {"shape", &Quality::shape},
       {"mass", &Quality::mass},
       {"texture", &Quality::texture}}};
};

/// Returns `Quality::shape` for a fine density and the target's.
double shape_of(const Field& result, const Field& target);

/// Judges a run from its fields alone, on a few frames spread over its last two thirds.
class QualityMeter {
 public:
  QualityMeter(int frames, int factor, int patch_size);

  /// Call it after every frame. `source` may be null.
  void observe(const FlowFrame& target, const FlowFrame* source, Method& result);

  /// The mean over the frames judged so far.
  Quality mean() const;

 private:
  bool is_judged(int frame) const;
  Quality judge(const FlowFrame& target, const FlowFrame* source, Method& result) const;
  SourceBands bands_of(const FlowFrame& source) const;

  int frames_;
  int factor_;
  int patch_size_;
  FaceField carried_;  ///< The detail of the frame before a judged one, moved on by one frame.
  FaceField carried_source_;
  std::vector<Quality> judged_;
  std::vector<std::array<Relief, 2>> reliefs_;  ///< Each has the result's and the source's.
};

}  // namespace billow
