#pragma once

#include <memory>
#include <optional>
#include "methods/footprint.hpp"

#include "methods/guided/guided.hpp"

namespace billow {

/// Runs `Guided` on a box around the smoke of a large imported target, and moves that box when the
/// smoke nears its sides. Rows without smoke take no memory in any field; this makes them short.
class AdaptiveDomain final : public Method {
 public:
  /// Whether a run is large enough to gain by it, and has nothing that is placed in the domain.
  static bool suits(const RunSettings& run);
  /// It reads a few frames of the target.
  static Footprint footprint(const RunSettings& run);

  explicit AdaptiveDomain(RunSettings run);

  void advance(const MethodInput& input) override;
  Part part_with_smoke() override { return {*guided_, origin()}; }

  // These make fields of the whole grid when they are first called.
  const Field& density() const override { return whole().density; }
  std::span<const Channel> channels() const override { return whole().channels; }
  const FaceField* detail() const override { return &whole().detail; }
  const FaceField& velocity() override;
  FaceField draft_detail(const MethodInput& input) override;

  std::span<const Solid> solids() const override { return {}; }
  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;
  void archive(Archive& archive, const FlowFrame& target) override;

 private:
  /// A copy of the part of the target that lies in a box.
  struct Crop {
    Crop() = default;
    /// The first cell of `frame` lies at `origin`. What it lacks of `cells` is zero.
    Crop(const FlowFrame& frame, ivec3 origin, const Box& cells);
    FlowFrame frame() const;

    Box box;
    int number = 0;
    Field density;
    FaceField velocity;
    std::optional<Field> obstacles;
    std::vector<Channel> channels;
  };

  struct Whole {
    Field density;
    std::vector<Channel> channels;
    FaceField detail;
  };

  ivec3 origin() const { return target_.box.lo * run_.upres; }
  Box box_needed(const Box& target_smoke, const FaceField& target_velocity) const;
  /// Goes on in `box`, from `state` on the whole grid and the `target` of that state, if any.
  void start_in(const Box& box, MethodState state, const FlowFrame* target, ivec3 target_origin);
  const Whole& whole() const;

  RunSettings run_;
  Crop target_;
  FaceField whole_target_velocity_;
  std::unique_ptr<Guided> guided_;
  mutable std::optional<Whole> whole_;
  std::optional<FaceField> whole_velocity_;
};

}  // namespace billow
