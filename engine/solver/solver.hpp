#pragma once

#include <cstdint>
#include <vector>

#include "solver/flow.hpp"
#include "solver/pressure.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// Stable fluids (Stam 1999) on a staggered grid, with one step a frame.
class Solver final : public Flow {
 public:
  Solver(const Grid& grid, const Scene& scene, std::uint32_t seed);

  void advance() override;
  FlowFrame frame() const override {
    return {.number = frame_,
            .density = smoke_.shown().front().values,
            .velocity = velocity_,
            .solids = solids_,
            .channels = smoke_.shown().subspan(1)};
  }

  void archive(Archive& archive) override;

  const Smoke& smoke() const { return smoke_; }
  const FaceField& velocity() const { return velocity_; }
  std::span<const Solid> solids() const { return solids_; }

  /// Replaces its smoke and its velocity with those of a flow on the same grid.
  void continue_from(const FlowFrame& other);

 private:
  void fill_spares_with_wind();
  void follow_keyframes();
  void advect_velocity(const FaceField& carried, float duration);
  void reflect();
  void add_forces();
  void project();
  void advect_smoke();

  Scene scene_;
  std::uint32_t seed_;
  int frame_ = 0;
  Region samples_;
  ScratchPool pool_;
  FaceField velocity_;  ///< Its ghosts, and those of `next_velocity_`, hold the wind.
  FaceField next_velocity_;
  FaceField reflected_;  ///< It is only allocated for advection-reflection.
  std::vector<Solid> solids_;
  PressureSolver pressure_;
  Smoke smoke_;
};

}  // namespace billow
