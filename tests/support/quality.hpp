#pragma once

#include "analysis/quality.hpp"
#include "methods/patches/options.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"

namespace billow {

/// Runs `preset` to its end and judges the result.
inline Quality measure_quality(const Preset& preset) {
  SmokePipeline pipeline(open_shot(preset)->require_smoke("measuring quality"),
                         {WithSource::always});
  const int frames = pipeline.preset().frames;
  QualityMeter meter(frames, preset.motion_factor(),
                     preset.options<TransferOptions>().narrow_patch);
  for (int frame = 1; frame <= frames; ++frame) {
    pipeline.advance();
    const std::optional<FlowFrame> source = pipeline.source();
    meter.observe(pipeline.target(), source ? &*source : nullptr, pipeline.method());
  }
  return meter.mean();
}

}  // namespace billow
