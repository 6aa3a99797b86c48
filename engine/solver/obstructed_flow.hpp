#pragma once

#include <memory>

#include "grid/scratch.hpp"
#include "solver/flow.hpp"
#include "solver/pressure.hpp"
#include "solver/scene.hpp"
#include "solver/stored_flow.hpp"

namespace billow {

/// Sends a finished flow around obstacles that it was made without.
///
/// It keeps what the obstacles have changed of the velocity and of each scalar, and carries that
/// on. Where they have changed nothing, its
/// frames are those of the flow.
class ObstructedFlow final : public Flow {
 public:
  /// Only the obstacles of `scene` count. Unless it `deflects`, they only cut the smoke off.
  ObstructedFlow(std::unique_ptr<Flow> flow, Scene scene, bool deflects);

  void advance() override;
  FlowFrame frame() const override;
  void archive(Archive& archive) override;

 private:
  void deflect(const FlowFrame& free);
  void carry(const Field& free, const FaceField& free_velocity, Field& last_free, Field& own) const;

  std::unique_ptr<Flow> flow_;
  Scene scene_;
  bool deflects_;
  StoredFlow own_;
  StoredFlow last_free_;  ///< This is the frame before, without the obstacles.
  ScratchPool pool_;
  PressureSolver pressure_;
};

}  // namespace billow
