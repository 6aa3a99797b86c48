#pragma once

#include <stdexcept>

#include "method/carrier.hpp"
#include "method/method.hpp"
#include "solver/solver.hpp"

namespace billow {

/// `method=none`: fine smoke in the upsampled target's velocity, with nothing added.
class Upsampled final : public Method {
 public:
  Upsampled(const Grid& coarse, int factor, const Scene& scene) : carrier_(coarse, factor, scene) {}

  void advance(const FlowFrame& target, const FlowFrame* /*source*/) override {
    carrier_.begin_frame(target);
    carrier_.carry(nullptr, vec3(0));
    report_.active_cells = carrier_.smoke().region().cells();
  }

  const Field& density() const override { return carrier_.smoke().density(); }
  std::span<const Solid> solids() const override { return carrier_.solids(); }
  const FaceField& velocity() override { return carrier_.whole_velocity(nullptr); }

  MethodState save() const override { return {.density = carrier_.smoke().save()}; }
  void restore(const MethodState& state, const FlowFrame* target) override {
    carrier_.restore(state.density, target);
  }

 private:
  Carrier carrier_;
};

/// `method=direct`: the target's scene simulated at the fine size, which up-res is meant to avoid.
class Direct final : public Method {
 public:
  Direct(const Grid& fine, const Scene& scene, std::uint32_t seed) : solver_(fine, scene, seed) {
    report_.active_cells = fine.cells().volume();
  }

  void advance(const FlowFrame& /*target*/, const FlowFrame* /*source*/) override {
    solver_.advance();
  }

  const Field& density() const override { return solver_.frame().density; }
  std::span<const Solid> solids() const override { return solver_.frame().solids; }
  const FaceField& velocity() override { return solver_.frame().velocity; }

  MethodState save() const override {
    const Region all(density().grid().all_samples());
    return {
        .density = {density(), all}, .velocity = {solver_.frame().velocity, all}, .is_whole = true};
  }
  void restore(const MethodState& /*state*/, const FlowFrame* /*target*/) override {
    throw std::logic_error("a direct simulation can only start over");
  }
  void archive(Archive& archive, const FlowFrame& /*target*/) override { solver_.archive(archive); }

 private:
  Solver solver_;
};

}  // namespace billow
