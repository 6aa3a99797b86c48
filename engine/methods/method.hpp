#pragma once

#include <memory>
#include <stdexcept>

#include <glm/vec4.hpp>

#include "methods/method_report.hpp"
#include "methods/method_state.hpp"
#include "solver/flow.hpp"

namespace billow {

struct RunSettings;

/// What a method derives from one frame of the source alone. The window keeps it with that frame,
/// so that tuning the method does not repeat the work.
class SourceAnalysis {
 public:
  virtual ~SourceAnalysis() = default;
  virtual std::size_t bytes() const = 0;
};

/// What a method makes one frame from.
struct MethodInput {
  const FlowFrame& target;
  const FlowFrame* source = nullptr;         ///< This is null for a method that needs none.
  const SourceAnalysis* analysis = nullptr;  ///< `Method::analyse_source` returned this.
};

/// A way to turn the frames of a coarse target into fine ones. `MethodInfo` describes and makes it.
class Method {
 public:
  virtual ~Method() = default;

  /// Returns `cached` if that will do. It is null, or what any method made of the same frame.
  virtual std::shared_ptr<const SourceAnalysis> analyse_source(
      const FlowFrame& /*source*/, const std::shared_ptr<const SourceAnalysis>& cached) {
    return cached;
  }
  virtual void advance(const MethodInput& input) = 0;
  /// Takes the tunable options of `run` for its next frames. If it returns false it is made anew
  /// with them instead, which only costs time.
  virtual bool retune(const RunSettings& /*run*/) { return false; }

  /// The smoke as it is simulated, on the fine grid or on the `part_with_smoke` of that.
  virtual const Smoke& smoke() const = 0;
  /// The scalars as they are shown, on the whole of the result's grid.
  virtual std::span<const Channel> result() const { return smoke().shown(); }
  const Field& density() const { return result().front().values; }
  std::span<const Channel> channels() const { return result().subspan(1); }

  // The solids and the velocities are in cells of the fine grid, even if the result is finer.
  virtual std::span<const Solid> solids() const = 0;
  /// The velocity on the whole fine grid. Only the part near the smoke exists until this is called.
  virtual const FaceField& velocity() = 0;
  /// The same, but it need only be right on the lower faces of those cells.
  virtual const FaceField& velocity_on(const Region& /*cells*/) { return velocity(); }
  /// The part of the velocity that the method added to the target's, if it has such a part.
  virtual const FaceField* detail() const { return nullptr; }
  /// If particles carry its smoke, each has its x, y and z in fine cells, and its mass.
  virtual std::span<const glm::vec4> particles() const { return {}; }
  const MethodReport& report() const { return report_; }

  /// A method on a box of the fine grid, whose first cell lies at `origin`.
  struct Part {
    Method& method;
    ivec3 origin;
  };
  /// The part that has all the smoke. Reading it spares the memory of the whole grid.
  virtual Part part_with_smoke() { return {*this, ivec3(0)}; }

  virtual MethodState save() const = 0;
  /// Goes back to a saved frame, whose target was `target`; that is null for the empty state. It
  /// also mends a method whose frame was cancelled.
  virtual void restore(const MethodState& state, const FlowFrame* target) = 0;
  /// Saves its frame, whose target is `target`, for a checkpoint, or loads one.
  virtual void archive(Archive& archive, const FlowFrame& target) {
    MethodState state = archive.is_loading() ? MethodState{} : save();
    archive(state);
    if (archive.is_loading()) restore(state, &target);
  }

  /// The detail of the current frame, which was made from `input`, as it was before the method's
  /// last stage refined it.
  virtual FaceField draft_detail(const MethodInput& /*input*/) {
    throw std::logic_error("this method has no draft");
  }

 protected:
  MethodReport report_;
};

}  // namespace billow
