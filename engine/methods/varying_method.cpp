#include "methods/varying_method.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include "methods/method_info.hpp"
#include "methods/run_parameters.hpp"
#include "parameters/keyed.hpp"
#include "solver/stored_flow.hpp"

namespace billow {
namespace {

/// Stands for a method whose options change. Unless that can take them as it runs, it is made anew
/// with them, and goes on from its saved state.
class VaryingMethod final : public Method {
 public:
  VaryingMethod(const SmokeSetup& run, Progress progress)
      : run_(run), current_(run.at_frame(1)), method_(run.method_info().make(current_, progress)) {}

  std::shared_ptr<const SourceAnalysis> analyse_source(
      const FlowFrame& source, const std::shared_ptr<const SourceAnalysis>& cached) override {
    prepare_for(source.number);
    return method_->analyse_source(source, cached);
  }
  void advance(const MethodInput& input) override {
    prepare_for(input.target.number);
    method_->advance(input);
    report_ = method_->report();
    target_ = StoredFlow(input.target);
  }

  const Smoke& smoke() const override { return method_->smoke(); }
  std::span<const Channel> result() const override { return method_->result(); }
  std::span<const Solid> solids() const override { return method_->solids(); }
  const FaceField& velocity() override { return method_->velocity(); }
  const FaceField& velocity_on(const Region& cells) override { return method_->velocity_on(cells); }
  const FaceField* detail() const override { return method_->detail(); }
  std::span<const glm::vec4> particles() const override { return method_->particles(); }
  Part part_with_smoke() override { return method_->part_with_smoke(); }
  FaceField draft_detail(const MethodInput& input) override { return method_->draft_detail(input); }

  MethodState save() const override { return method_->save(); }
  void restore(const MethodState& state, const FlowFrame* target) override {
    const SmokeSetup then = run_.at_frame(target != nullptr ? target->number : 1);
    if (!takes_options_of(then)) make_anew(then);
    method_->restore(state, target);
    target_ = target != nullptr ? std::optional(StoredFlow(*target)) : std::nullopt;
  }
  void archive(Archive& archive, const FlowFrame& target) override {
    archive.is_loading() ? Method::archive(archive, target) : method_->archive(archive, target);
  }

 private:
  bool takes_options_of(const SmokeSetup& other) {
    // There is none if making it has failed or been cancelled.
    if (!method_ || other.regions != current_.regions) return false;
    if (other.method_options == current_.method_options) return true;
    if (!method_->retune(other)) return false;
    current_ = other;
    return true;
  }

  void make_anew(const SmokeSetup& other) {
    method_.reset();  // The old one frees its memory before the new one takes any.
    method_ = other.method_info().make(other, ignore_progress);
    current_ = other;
  }

  void prepare_for(int frame) {
    const SmokeSetup next = run_.at_frame(frame);
    if (takes_options_of(next)) return;
    const MethodState state = method_->save();
    make_anew(next);
    if (!target_) return;
    const FlowFrame target = target_->view();
    method_->restore(state, &target);
  }

  SmokeSetup run_;
  SmokeSetup current_;  ///< The method has these options.
  std::unique_ptr<Method> method_;
  std::optional<StoredFlow> target_;  ///< Its last frame was made of this.
};

bool has_varying_options(RunSettings run) {
  return std::ranges::any_of(method_parameters(run), [&](const Parameter& parameter) {
    return keyframes_of(parameter) != nullptr && run.method_info().reads(parameter.section);
  });
}

}  // namespace

std::unique_ptr<Method> make_method(const SmokeSetup& run, Progress progress) {
  if (run.method_info().can_rewind && (!run.earlier.empty() || has_varying_options(run)))
    return std::make_unique<VaryingMethod>(run, progress);
  return run.method_info().make(run, progress);
}

}  // namespace billow
