#include "pipeline/smoke/smoke_pictures.hpp"

#include "appearance/look_files.hpp"
#include "core/byte.hpp"
#include "pipeline/smoke/framing.hpp"
#include "render/ray_march.hpp"
#include "render/tone.hpp"

namespace billow {

DensityIs meaning_of_density(const SmokeSetup& run, Role role) {
  if (!run.has_smoke(role)) return DensityIs::hidden;
  return run.burns(role) ? DensityIs::soot : DensityIs::smoke;
}

Subject subject_of(const FlowFrame& frame, const SmokeSetup& run, Role role) {
  return {frame.density, frame.channels, frame.solids, meaning_of_density(run, role)};
}

LinearImage draw_smoke(const Subject& subject, const Preset& preset, FrameNumber frame,
                       const Framing& framing, int height, Array* spare) {
  const Grid& grid = subject.density.grid();
  const glm::ivec2 size = picture_size(grid, height);
  const float aspect = static_cast<float>(size.x) / static_cast<float>(height);
  Volume volume = light_smoke(subject, at_frame(preset.render, frame),
                              spare != nullptr ? std::move(*spare) : Array());
  LinearImage picture =
      draw_volume(volume, camera_rays(grid, at_frame(preset.camera, frame), aspect, framing), size);
  if (spare != nullptr) *spare = std::move(volume.voxels);
  return picture;
}

Image draw_fields(const Field& density, std::span<const Channel> channels, const Preset& preset,
                  FrameNumber frame) {
  const DensityIs meaning = find_flame(channels) != nullptr ? DensityIs::soot : DensityIs::smoke;
  const Framing framing =
      preset.camera.frames_smoke() ? frame_the_smoke(density, channels) : Framing{};
  return tone_mapped(
      draw_smoke({density, channels, {}, meaning}, preset, frame, framing, preset.picture.height),
      at_frame(preset.render, frame).background, preset.picture.alpha_mode());
}

Image look_with_obstacles(Image look, std::span<const Solid> solids, const SmokeShot& shot,
                          int frame) {
  const Preset& preset = shot.preset();
  if (solids.empty() || shot.files().look->has_guide()) return look;
  const Field nothing(preset.fine_grid());
  const Rays rays = camera_rays(nothing.grid(), preset.camera,
                                static_cast<float>(look.width) / static_cast<float>(look.height));
  const Image obstacles =
      tone_mapped(draw_volume(light_smoke({nothing, {}, solids}, shot.render_at(frame)), rays,
                              {look.width, look.height}),
                  vec3(0), Alpha::straight);
  for (std::size_t i = 0; i < look.rgba.size(); i += 4) {
    const float above = static_cast<float>(obstacles.rgba[i + 3]) / 255;
    const float cover = glm::mix(static_cast<float>(look.rgba[i + 3]) / 255, 1.0F, above);
    for (std::size_t c = i; above > 0 && c < i + 3; ++c)
      look.rgba[c] = to_byte(glm::mix<float>(look.rgba[c], obstacles.rgba[c], above / cover) / 255);
    look.rgba[i + 3] = to_byte(cover);
  }
  return look;
}

}  // namespace billow
