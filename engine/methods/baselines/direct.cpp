#include "core/error.hpp"
#include "methods/baselines/baselines.hpp"
#include "solver/solver.hpp"

namespace billow {
namespace {

Scene scene_of(const SmokeSetup& run) {
  Scene scene = run.target.scene;
  scene.transport = run.fine_scene().transport;
  scene.result_ratio = run.result_ratio();
  return scene;
}

class Direct final : public Method {
 public:
  explicit Direct(const SmokeSetup& run)
      : solver_(run.fine_grid(), scene_of(run), run.seed_of(Role::target)) {
    report_.active_cells = run.fine_grid().cells().volume();
  }

  void advance(const MethodInput& /*input*/) override { solver_.advance(); }
  const Smoke& smoke() const override { return solver_.smoke(); }
  std::span<const Solid> solids() const override { return solver_.solids(); }
  const FaceField& velocity() override { return solver_.velocity(); }

  MethodState save() const override {
    MethodState state{.smoke = solver_.smoke().save(), .has_whole_velocity = true};
    state.velocity = {solver_.velocity(), Region(smoke().grid().all_samples())};
    return state;
  }
  void restore(const MethodState& /*state*/, const FlowFrame* /*target*/) override {
    throw std::logic_error("a direct simulation can only start over");
  }
  void archive(Archive& archive, const FlowFrame& /*target*/) override { solver_.archive(archive); }

 private:
  Solver solver_;
};

void require_a_scene(const RunSettings& run) {
  if (!run.target.is_imported()) return;
  throw InputError(
      "method=direct simulates the target's scene, and a target from target.path has none");
}

}  // namespace

const MethodInfo& direct_method() {
  static const MethodInfo info{.name = "direct",
                               .summary = "simulates the target's scene at the fine size",
                               .rank = 100,
                               .also_reads = {},
                               .make = make_from_settings<Direct>,
                               .check = require_a_scene,
                               .mark_idle_keys =
                                   [](const RunSettings&, IdleKeys& idle) {
                                     idle.mark_if(
                                         true, "the method is direct",
                                         {"substeps", "target.follow", "target.transport"});
                                   },
                               .can_rewind = false};
  return info;
}

}  // namespace billow
