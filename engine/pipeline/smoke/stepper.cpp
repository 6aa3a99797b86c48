#include "pipeline/smoke/stepper.hpp"

#include "analysis/divergence.hpp"
#include "methods/method_info.hpp"
#include "methods/patches/options.hpp"
#include "methods/varying_method.hpp"

namespace billow {

TimedFrame Stepper::advance_flow(Role role) const {
  Flow& advanced = *flow(role);
  const double ms =
      run_stage(advanced.frame().number + 1, name_of(role), [&] { advanced.advance(); });
  return {advanced.frame(), ms};
}

void Stepper::start_method(const SmokeSetup& run, Progress progress) {
  drop_method();  // The old one frees its memory before the new one takes any.
  method_ = make_method(run, progress);
  transfer_ = run.options<TransferOptions>();
  clock_ = run.target.scene.context.clock;
}

FrameStats Stepper::advance_method(const TimedFrame& target, const TimedFrame* source,
                                   std::shared_ptr<const SourceAnalysis>& analysis) {
  FrameStats stats{.frame = target.frame.number, .target_ms = target.ms};
  MethodInput input{.target = target.frame};
  if (source != nullptr) {
    stats.source_ms = source->ms + run_stage(stats.frame, "source", [&] {
                        analysis = method_->analyse_source(source->frame, analysis);
                      });
    input.source = &source->frame;
    input.analysis = analysis.get();
  }
  stats.synthesis_ms = run_stage(stats.frame, "synthesis", [&] { method_->advance(input); });
  const Method& part = method_->part_with_smoke().method;
  go_to_frame(transfer_, clock_.number_at(stats.frame));
  if (const FaceField* detail = part.detail())
    stats.divergence =
        mean_absolute_divergence(*detail, part.smoke().density(), transfer_.mask_threshold);
  stats.report = method_->report();
  return stats;
}

}  // namespace billow
