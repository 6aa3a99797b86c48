#include "live/frame_fields.hpp"

#include "core/progress.hpp"
#include "grid/upsample.hpp"
#include "methods/method_info.hpp"
#include "methods/varying_method.hpp"

namespace billow {

Field result_density(const Frame& frame) { return result_scalar(frame, "density"); }

Field result_scalar(const Frame& frame, std::string_view name) {
  const SmokeState& smoke = frame.result.smoke;
  Field values(frame.preset().result_grid());
  if (name == "density") smoke.unpack_shown(0, values);
  for (std::size_t i = 0; i < smoke.channels.size(); ++i) {
    if (smoke.channels[i].name == name) smoke.unpack_shown(i + 1, values);
  }
  return values;
}

std::vector<Channel> result_channels(const Frame& frame) {
  std::vector<Channel> channels;
  for (const std::string& name : frame.shot->setup().result_channels())
    channels.push_back({name, result_scalar(frame, name)});
  return channels;
}

std::vector<Solid> result_solids(const Frame& frame) {
  return refined(frame.solids, frame.preset().fine_grid(), frame.preset().result_ratio());
}

FaceField result_detail(const Frame& frame, Stage stage) {
  const Preset& preset = frame.preset();
  if (stage == Stage::copied && preset.method_info().has_draft) {
    const std::unique_ptr<Method> method = make_method(frame.shot->setup(), ignore_progress);
    rewind(*method, &frame);
    const FlowFrame source = frame.source->view();
    return method->draft_detail({.target = frame.target->view(), .source = &source});
  }
  FaceField detail(preset.fine_grid());
  if (stage != Stage::upsampled && !frame.result.has_whole_velocity)
    frame.result.velocity.unpack(detail);
  return detail;
}

FaceField result_velocity(const Frame& frame, Stage stage) {
  const Preset& preset = frame.preset();
  if (preset.is_replay()) return frame.target->velocity.clone();
  FaceField velocity = result_detail(frame, stage);
  if (frame.result.has_whole_velocity) {
    frame.result.velocity.unpack(velocity);
    return velocity;
  }
  VelocityUpsampler upsampler(preset.target.grid, preset.fine_grid(), preset.motion_factor());
  upsampler.load(frame.target->velocity);
  upsampler.write(Region(preset.fine_grid().all_samples()), velocity, &velocity);
  return velocity;
}

}  // namespace billow
