#pragma once

#include <memory>
#include <optional>

#include "methods/footprint.hpp"
#include "methods/guided/guided.hpp"
#include "solver/stored_flow.hpp"

namespace billow {

/// Saves memory on a large imported target that is mostly empty. It runs `Guided` on a box around
/// the smoke alone, and starts it again in a new box whenever the smoke nears a side.
///
/// Memory is only taken for the rows along x that hold smoke, but then for the whole row. So a
/// narrow box saves what sparse fields by themselves cannot.
class AdaptiveDomain final : public Method {
 public:
  /// Whether a run is large enough to gain by it.
  static bool suits(const SmokeSetup& run);
  /// It reads a few frames of the target.
  static Footprint footprint(const SmokeSetup& run);

  explicit AdaptiveDomain(SmokeSetup run);

  void advance(const MethodInput& input) override;
  Part part_with_smoke() override { return {*guided_, origin()}; }

  const Smoke& smoke() const override { return guided_->smoke(); }

  // These make fields of the whole grid when they are first called.
  std::span<const Channel> result() const override { return whole().scalars; }
  const FaceField* detail() const override { return &whole().detail; }
  const FaceField& velocity() override;
  FaceField draft_detail(const MethodInput& input) override;

  std::span<const Solid> solids() const override;
  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;
  void archive(Archive& archive, const FlowFrame& target) override;

 private:
  struct Whole {
    std::vector<Channel> scalars;
    FaceField detail;
  };

  ivec3 origin() const { return box_.lo * run_.motion_factor(); }
  Box box_needed(const Box& target_smoke, const FaceField& target_velocity) const;
  /// Goes on in `box`, from `state` on the whole grid. If that is of a frame, `target` is the
  /// frame's target, whose first cell lies at `target_origin`.
  void start_in(const Box& box, MethodState state, const FlowFrame* target, ivec3 target_origin);
  const Whole& whole() const;

  SmokeSetup run_;
  Box box_;            ///< It is in coarse cells,
  StoredFlow target_;  ///< and this is the part of the target in it.
  FaceField whole_target_velocity_;
  std::unique_ptr<Guided> guided_;
  mutable std::optional<Whole> whole_;
  mutable std::vector<Solid> whole_solids_;
  std::optional<FaceField> whole_velocity_;
};

}  // namespace billow
