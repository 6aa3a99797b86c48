#include "pipeline/smoke/smoke_pipeline.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "methods/method_info.hpp"
#include "methods/patches/options.hpp"
#include "pipeline/invalidation.hpp"
#include "pipeline/open_files.hpp"
#include "pipeline/smoke/framing.hpp"
#include "preset/changes.hpp"
#include "preset/parameters.hpp"

namespace billow {

Appearance make_appearance(const Preset& preset) {
  return {preset.look_files.value, preset.appearance, preset.look_grid(),
          preset.look_grid().size().y, static_cast<std::uint32_t>(preset.seed)};
}

Pipeline::Pipeline(const Preset& preset, WithSource with_source, Progress progress)
    : preset_(preset) {
  open_files(preset_);
  check_runnable(preset_, with_source);
  stepper_.set_flow(Role::target, preset_.make_flow(Role::target));
  if (with_source == WithSource::always || preset_.needs_source())
    stepper_.set_flow(Role::source, preset_.make_flow(Role::source));
  make_stages(progress);
}

Pipeline::Pipeline(const Preset& preset, std::unique_ptr<Flow> target, std::unique_ptr<Flow> source)
    : preset_(preset) {
  check_runnable(preset, WithSource::if_needed);
  stepper_.set_flow(Role::target, std::move(target));
  stepper_.set_flow(Role::source, std::move(source));
  make_stages(ignore_progress);
}

void Pipeline::make_stages(Progress progress) {
  stepper_.start_method(preset_, progress);
  if (preset_.surface.is_on())
    texturing_.emplace(preset_.meshes.value, preset_.look_files.value, preset_.surface,
                       preset_.appearance, preset_.seed);
  if (!preset_.has_look()) return;
  appearance_ = make_appearance(preset_);
  styled_.emplace(appearance_->grid());
}

void Pipeline::advance_surface() {
  stats_ = {.frame = stats_.frame + 1};
  SurfaceFrame next;
  stats_.target_ms = run_stage(stats_.frame, "meshes",
                               [&] { next = preset_.meshes.value->read(stats_.frame - 1); });
  stats_.synthesis_ms = run_stage(stats_.frame, "texture", [&] {
    texturing_->advance(next, stats_.frame);
    surface_ = std::make_shared<const TexturedMesh>(texturing_->result());
  });
  stats_.report.active_cells = std::ssize(surface_->colours);
}

const FrameStats& Pipeline::advance() {
  if (texturing_) {
    advance_surface();
    return stats_;
  }
  const TimedFrame target = stepper_.advance_flow(Role::target);
  std::optional<TimedFrame> source;
  if (stepper_.flow(Role::source) != nullptr) source.emplace(stepper_.advance_flow(Role::source));
  std::shared_ptr<const SourceAnalysis> analysis;
  stats_ = stepper_.advance_method(target, source ? &*source : nullptr, analysis);
  if (appearance_) {
    stats_.look_ms = run_stage(stats_.frame, "look", [&] {
      styled_ = appearance_->next(*styled_,
                                  appearance_->guide(stats_.frame, method().density(),
                                                     method().velocity(), method().channels()),
                                  stats_.frame);
    });
  }
  return stats_;
}

void Pipeline::change(Preset preset) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("cannot set {} during a run: {}",
                                 shortened(listed(settings_between(preset_, preset), "and"), 200),
                                 cause));
  };
  if (preset.frames < stats_.frame) refuse("it is past that frame");
  if (preset.appearance != preset_.appearance || preset.surface != preset_.surface ||
      (appearance_ && preset.look_grid() != preset_.look_grid()))
    refuse("its look cannot change");
  const Invalidation invalid = invalidation_between(preset_, preset);
  if (invalid.result != Invalidation::none)
    refuse("that needs a new run, as it would change the frames so far");
  const ParameterTable old_table = parameters_of(preset_);
  const ParameterTable new_table = parameters_of(preset);
  for (const ParameterChange& each : changes_between(old_table, new_table)) {
    if (!preset.method_info().reads(each.after.section))
      refuse(fmt::format("method={} does not read {}", preset.method, each.after.key));
  }
  if (preset.needs_source() && !source()) refuse("it has no source so far");
  open_files(preset);
  check_runnable(preset, source() ? WithSource::always : WithSource::if_needed);

  if (invalid.is_detail_stale) {
    const MethodState state = method().save();
    const FlowFrame frame = target();
    stepper_.start_method(preset, ignore_progress);
    if (stats_.frame > 0) method().restore(state, &frame);
  }
  if (preset.camera.frames_smoke() != preset_.camera.frames_smoke() ||
      preset.frames != preset_.frames)
    framing_.reset();
  preset_ = std::move(preset);
}

void Pipeline::archive(Archive& archive) {
  archive(stats_.frame);
  if (texturing_) {
    archive(*texturing_);
    return;
  }
  for (const Role role : {Role::target, Role::source}) {
    if (Flow* flow = stepper_.flow(role)) flow->archive(archive);
  }
  method().archive(archive, target());
  if (styled_) archive(*styled_);
}

const Framing& Pipeline::framing() {
  if (!framing_) framing_ = preset_.camera.frames_smoke() ? frame_the_smoke(preset_) : Framing{};
  return *framing_;
}

std::optional<FlowFrame> Pipeline::source() const {
  const Flow* flow = stepper_.flow(Role::source);
  return flow != nullptr ? std::optional(flow->frame()) : std::nullopt;
}

Quality measure_quality(const Preset& preset) {
  require_smoke(preset, "measuring quality");
  Pipeline pipeline(preset, WithSource::always);
  const int frames = pipeline.preset().frames;
  QualityMeter meter(frames, preset.upres, preset.options<TransferOptions>().narrow_patch);
  for (int frame = 1; frame <= frames; ++frame) {
    pipeline.advance();
    const std::optional<FlowFrame> source = pipeline.source();
    meter.observe(pipeline.target(), source ? &*source : nullptr, pipeline.method());
  }
  return meter.mean();
}

}  // namespace billow
