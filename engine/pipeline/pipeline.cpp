#include "pipeline/pipeline.hpp"

#include <fmt/core.h>

#include "analysis/divergence.hpp"
#include "core/error.hpp"
#include "core/memory.hpp"
#include "import/imported_flow.hpp"
#include "library/patch_synthesis.hpp"
#include "method/baselines.hpp"
#include "pipeline/libraries.hpp"
#include "preset/flow_files.hpp"
#include "preset/parameters.hpp"
#include "transfer/transfer.hpp"
#include "wavelet/wavelet.hpp"

namespace billow {
namespace {

/// The two flows have different gusts, even if their emitters are alike.
std::uint32_t target_seed(const Preset& preset) { return 2U * preset.seed; }
std::uint32_t source_seed(const Preset& preset) { return 2U * preset.seed + 1; }

/// Runs one stage of a frame and returns its time.
double run_stage(int frame, std::string_view name, FunctionRef<void()> stage) {
  const Stopwatch stopwatch;
  try {
    stage();
  } catch (const NumericalError& error) {
    throw NumericalError(fmt::format("frame {}, {} stage: {}", frame, name, error.what()));
  }
  return stopwatch.elapsed_ms();
}

}  // namespace

double bytes_needed(const Preset& preset, bool with_source) {
  const Grid fine = preset.fine_grid();
  constexpr double bytes_a_styled_pixel = 350;
  double bytes = Solver::bytes_needed(preset.target.grid);
  if (preset.look.is_on())
    bytes += bytes_a_styled_pixel * static_cast<double>(preset.look_grid().cells().volume());
  if (with_source || preset.needs_source()) bytes += Solver::bytes_needed(preset.source.grid);
  if (preset
          .builds_library()) {  // The source's solver, and the frames that wait for their patches.
    const auto cells = static_cast<double>(preset.source.grid.storage());
    bytes +=
        Solver::bytes_needed(preset.source.grid) + 3 * sizeof(float) * cells * preset.library.fade;
  }
  if (preset.method == MethodKind::library)
    return bytes + Solver::bytes_needed(preset.target.grid) + PatchSynthesis::bytes_needed(fine);
  if (preset.method == MethodKind::none) return bytes + Carrier::bytes_needed(fine);
  if (preset.method == MethodKind::direct) return bytes + Solver::bytes_needed(fine);
  if (preset.method == MethodKind::wavelet)
    return bytes + Wavelet::bytes_needed(fine, preset.wavelet);
  if (preset.needs_potential()) bytes += PotentialSolver::bytes_needed(preset.source.grid);
  return bytes + Transfer::bytes_needed(fine, preset.source.grid, preset.transfer);
}

void check_runnable(const Preset& preset, bool with_source, double other_bytes) {
  check_consistency(preset);
  const double needed = bytes_needed(preset, with_source) + other_bytes;
  if (needed <= memory_limit()) return;
  throw InputError(fmt::format(
      "a {} result from a {} source needs about {} of memory, and there is {}; lower target.size, "
      "upres or source.size",
      describe(preset.fine_grid()), describe(preset.source.grid), describe_bytes(needed),
      describe_bytes(memory_limit())));
}

std::unique_ptr<Flow> make_target(const Preset& preset) {
  if (preset.target.is_imported())
    return std::make_unique<ImportedFlow>(preset.target.opened.value, false);
  return std::make_unique<Solver>(preset.target.grid, preset.target.scene, target_seed(preset));
}

std::unique_ptr<Flow> make_source(const Preset& preset) {
  if (preset.source.is_imported())
    return std::make_unique<ImportedFlow>(preset.source.opened.value, preset.source_loops());
  return std::make_unique<Solver>(preset.source.grid, preset.source.scene, source_seed(preset));
}

std::unique_ptr<Method> make_method(const Preset& preset, Progress progress) {
  const FlowSettings& target = preset.target;
  if (preset.method == MethodKind::none) {
    return std::make_unique<Upsampled>(target.grid, preset.upres, preset.carried_scene());
  }
  if (preset.method == MethodKind::direct) {
    return std::make_unique<Direct>(preset.fine_grid(), target.scene, target_seed(preset));
  }
  if (preset.method == MethodKind::wavelet) {
    return std::make_unique<Wavelet>(target.grid, preset.upres, preset.carried_scene(),
                                     preset.wavelet, preset.seed);
  }
  if (preset.method == MethodKind::library) {
    PatchSynthesis::Scout scout{[preset] { return make_target(preset); }};
    if (target.is_imported()) scout.last_frame = target.sequence()->frames();
    return std::make_unique<PatchSynthesis>(target.grid, preset.upres, preset.carried_scene(),
                                            open_library(preset, progress), preset.library,
                                            std::move(scout), preset.seed);
  }
  return std::make_unique<Transfer>(target.grid, preset.upres, preset.carried_scene(),
                                    preset.source.grid, preset.transfer_options());
}

Appearance make_appearance(const Preset& preset) {
  return {preset.look_files.value, preset.look, preset.look_grid(), preset.look_grid().size().y,
          static_cast<std::uint32_t>(preset.seed)};
}

double advance_flow(Flow& flow, std::string_view name) {
  return run_stage(flow.frame().number + 1, name, [&] { flow.advance(); });
}

double find_potential(const Preset& preset, const FlowFrame& source,
                      std::unique_ptr<PotentialSolver>& solver, Potential& potential) {
  return run_stage(source.number, "source", [&] {
    if (!solver) solver = std::make_unique<PotentialSolver>(preset.source.grid, preset.upres);
    if (potential.components().empty()) potential = Potential(preset.source.grid);
    solver->solve(source, preset.transfer.detail_scale, potential);
  });
}

FrameStats synthesize(Method& method, const Preset& preset, const FlowFrame& target,
                      const FlowFrame* source) {
  FrameStats stats{.frame = target.number};
  stats.synthesis_ms =
      run_stage(target.number, "synthesis", [&] { method.advance(target, source); });
  if (const FaceField* detail = method.detail()) {
    stats.divergence =
        mean_absolute_divergence(*detail, method.density(), preset.transfer.mask_threshold);
  }
  stats.report = method.report();
  return stats;
}

Pipeline::Pipeline(const Preset& preset, bool with_source) : preset_(preset) {
  open_files(preset_);
  check_runnable(preset_, with_source);
  target_ = make_target(preset_);
  if (with_source || preset_.needs_source()) source_ = make_source(preset_);
  make_stages();
}

Pipeline::Pipeline(const Preset& preset, std::unique_ptr<Flow> target, std::unique_ptr<Flow> source)
    : preset_(preset), target_(std::move(target)), source_(std::move(source)) {
  check_runnable(preset, false);
  make_stages();
}

void Pipeline::make_stages() {
  method_ = make_method(preset_);
  if (!preset_.look.is_on()) return;
  appearance_ = make_appearance(preset_);
  styled_.emplace(appearance_->grid());
}

const FrameStats& Pipeline::advance() {
  const double target_ms = advance_flow(*target_, "target");
  double source_ms = source_ ? advance_flow(*source_, "source") : 0;
  std::optional<FlowFrame> example = source();
  if (preset_.needs_potential()) {
    source_ms += find_potential(preset_, *example, potential_solver_, potential_);
    example->potential = potential_.components();
  }
  stats_ = synthesize(*method_, preset_, target(), example ? &*example : nullptr);
  stats_.target_ms = target_ms;
  stats_.source_ms = source_ms;
  if (appearance_) {
    stats_.look_ms = run_stage(stats_.frame, "look", [&] {
      styled_ = appearance_->next(
          *styled_, appearance_->guide(stats_.frame, method_->density(), method_->velocity()),
          stats_.frame);
    });
  }
  return stats_;
}

void Pipeline::archive(Archive& archive) {
  archive(stats_.frame);
  target_->archive(archive);
  if (source_) source_->archive(archive);
  method_->archive(archive, target());
  if (styled_) archive(*styled_);
}

std::optional<FlowFrame> Pipeline::source() const {
  return source_ ? std::optional(source_->frame()) : std::nullopt;
}

Quality measure_quality(const Preset& preset) {
  Pipeline pipeline(preset, true);
  const int frames = pipeline.preset().frames;
  QualityMeter meter(frames, preset.upres, preset.transfer.narrow_patch);
  for (int frame = 1; frame <= frames; ++frame) {
    pipeline.advance();
    const std::optional<FlowFrame> source = pipeline.source();
    meter.observe(pipeline.target(), source ? &*source : nullptr, pipeline.method());
  }
  return meter.mean();
}

}  // namespace billow
