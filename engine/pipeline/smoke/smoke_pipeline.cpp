#include "pipeline/smoke/smoke_pipeline.hpp"

#include "grid/resize.hpp"
#include "pipeline/kept_state.hpp"
#include "pipeline/requirements.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"
#include "render/six_way.hpp"

namespace billow {

SmokePipeline::SmokePipeline(const SmokeShot& shot, const StartOptions& options)
    : Pipeline(shot.shared_from_this()) {
  check_runnable(shot, options.with_source);
  const SmokeSetup& run = shot.setup();
  for (const Role role : {Role::target, Role::source}) {
    if (role == Role::target || options.with_source == WithSource::always || run.needs_source())
      stepper_.set_flow(role, options.make_flow ? options.make_flow(role) : run.make_flow(role));
  }
  if (run.is_replay() && !options.needs_velocity && !shot.has_look()) {
    stepper_.set_flow(Role::target, nullptr);
    stepper_.set_flow(Role::target, run.make_target_to_draw());
  }
  stepper_.start_method(run, options.preparing);
  if (shot.has_look()) look_.emplace(shot);
}

SmokePipeline::SmokePipeline(const Preset& preset, const StartOptions& options)
    : SmokePipeline(open_shot(preset)->require_smoke("this"), options) {}

const FrameStats& SmokePipeline::advance() {
  const TimedFrame target = stepper_.advance_flow(Role::target);
  std::optional<TimedFrame> source;
  if (has_source()) source.emplace(stepper_.advance_flow(Role::source));
  std::shared_ptr<const SourceAnalysis> analysis;
  stats_ = stepper_.advance_method(target, source ? &*source : nullptr, analysis);
  if (look_) {
    stats_.look_ms = run_stage(stats_.frame, "look", [&] {
      look_->advance(stats_.frame, method().density(), method().velocity(), method().channels());
    });
  }
  return stats_;
}

void SmokePipeline::skip_toward(int frame) {
  const KeptState* state = shot().files().state.get();
  if (state != nullptr && stats_.frame == 0 && frame >= state->frame()) state->load(*this);
  // Each frame of a replay stands by itself.
  if (!preset().is_replay() || look_ || has_source() || frame <= stats_.frame) return;
  stepper_.flow(Role::target)->skip(frame - stats_.frame);
  stats_.frame = frame;
}

void SmokePipeline::adopt(const Shot& changed, const Invalidation& invalid) {
  if (invalid.detail != Invalidation::none) {
    const MethodState state = method().save();
    const FlowFrame frame = target();
    stepper_.start_method(changed.smoke()->setup(), ignore_progress);
    if (stats_.frame > 0) method().restore(state, &frame);
  }
  if (changed.preset().camera.frames_smoke() != preset().camera.frames_smoke() ||
      changed.preset().framed_frames() != preset().framed_frames())
    framing_.reset();
}

void SmokePipeline::archive(Archive& archive) {
  bool has_saved_source = has_source();
  archive(stats_.frame, *stepper_.flow(Role::target), has_saved_source);
  // A kept state may be of a bake that needed a source where this does not, or the reverse.
  Flow* source = stepper_.flow(Role::source);
  if (has_saved_source) {
    source != nullptr ? archive(*source) : archive(*shot().setup().make_flow(Role::source));
  } else if (source != nullptr) {
    source->skip(stats_.frame);
  }
  method().archive(archive, target());
  if (look_) archive(*look_);
}

std::optional<FlowFrame> SmokePipeline::source() const {
  return has_source() ? std::optional(stepper_.flow(Role::source)->frame()) : std::nullopt;
}

const Framing& SmokePipeline::framing() {
  if (!framing_) framing_ = shot().framing();
  return *framing_;
}

Picture SmokePipeline::picture() {
  if (shot().is_look_alone()) return Picture({look_->picture()});
  std::vector<Picture::Panel> panels;
  if (preset().shows_flows()) {
    for (const Role role : {Role::target, Role::source})
      panels.push_back(flow_panel(role, preset().picture.height));
  }
  panels.push_back(result_panel(preset().picture.height));
  return Picture(std::move(panels));
}

Picture::Panel SmokePipeline::flow_panel(Role role, int height) {
  const bool is_target = role == Role::target;
  return draw_smoke(subject_of(is_target ? target() : source().value(), shot().setup(), role),
                    preset(), number(), is_target ? framing() : Framing{}, height, &spare_voxels_);
}

Subject SmokePipeline::result_subject() {
  const Method& made = method();
  result_solids_ = refined(made.solids(), preset().fine_grid(), preset().result_ratio());
  return {made.density(), made.channels(), result_solids_,
          meaning_of_density(shot().setup(), Role::target)};
}

LinearImage SmokePipeline::six_way_picture() {
  const glm::vec2 size = shot().picture_size();
  const Rays rays = camera_rays(preset().result_grid(), at_frame(preset().camera, number()),
                                size.x / size.y, framing());
  return draw_six_way(result_subject(), shot().render_at(stats_.frame), rays, size);
}

Picture::Panel SmokePipeline::result_panel(int height) {
  if (!look_)
    return draw_smoke(result_subject(), preset(), number(), framing(), height, &spare_voxels_);
  Image look = look_->picture();
  if (look.height != height)
    look = resized_image(look, std::max(look.width * height / look.height, 1), height);
  if (preset().picture.look_in_scene)
    look = look_with_obstacles(std::move(look), method().solids(), shot(), stats_.frame);
  return look;
}

}  // namespace billow
