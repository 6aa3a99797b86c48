#include "support/look_quality.hpp"

#include "grid/resize.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "support/look_metrics.hpp"

namespace billow {

LookQuality measure_look(const Preset& preset) {
  constexpr int last_frames = 10;
  constexpr int period = 6;
  SmokePipeline pipeline(preset);
  const Preset& run = pipeline.preset();
  const Grid grid = pipeline.shot().look_grid();
  const Emitter& emitter = run.target.scene.emitters.at(0);
  // The emitter's rim is left out, since that has contrast in any case.
  const auto is_in_emitter = [&](ivec3 p) {
    return glm::distance(glm::vec2(position_of(p)),
                         glm::vec2(emitter.shape.position * vec3(grid.size()))) <
           0.8F * emitter.shape.radius * static_cast<float>(grid.size().y);
  };

  LookQuality quality;
  double first_contrast = 0;
  std::vector<double> means;
  for (int frame = 1; frame <= run.frames; ++frame) {
    pipeline.advance();
    const Image& picture = *pipeline.styled_picture();
    const double contrast = measure_tones(picture, is_in_emitter).contrast;
    if (frame == 1) first_contrast = contrast;
    if (frame > run.frames - last_frames)
      quality.contrast_kept += contrast / first_contrast / last_frames;

    const Field density = blurred_by(resized(pipeline.method().density(), grid), 2);
    const ToneMetrics inside = measure_tones(
        picture, [&](ivec3 p) { return density[p] > 2 * run.appearance.opaque_density; });
    if (frame == run.frames)
      quality.detail_kept =
          inside.detail /
          measure_exemplar(*pipeline.shot().files().look, run.appearance, grid.size().y).detail;
    if (frame > period) means.push_back(inside.mean);
    if (std::ssize(means) < period) continue;
    const auto [least, most] = std::minmax_element(means.end() - period, means.end());
    quality.swing = std::max(quality.swing, 2 * (*most - *least) / (*most + *least));
  }
  return quality;
}

}  // namespace billow
