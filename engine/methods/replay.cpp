#include "methods/replay.hpp"

#include <optional>
#include <vector>

#include "core/error.hpp"
#include "grid/extent.hpp"
#include "solver/placing.hpp"

namespace billow {
namespace {

class Replaying final : public Method {
 public:
  explicit Replaying(const SmokeSetup& run)
      : scene_(run.fine_scene()), smoke_(run.target.grid, scene_) {}

  void advance(const MethodInput& input) override { restore({}, &input.target); }
  const Smoke& smoke() const override { return smoke_; }
  std::span<const Solid> solids() const override { return solids_; }
  const FaceField& velocity() override {
    return velocity_ != nullptr ? *velocity_ : no_velocity_.emplace(smoke_.grid());
  }
  MethodState save() const override { return {.smoke = smoke_.save()}; }

  void restore(const MethodState& /*state*/, const FlowFrame* target) override {
    const auto packed = [](const Field& field) {
      return PackedField(field, Region(bounds_above(field, 0)));
    };
    SmokeState state;
    velocity_ = target != nullptr ? &target->velocity : nullptr;
    if (target != nullptr) {
      state.density = packed(target->density);
      for (const Channel& channel : target->channels)
        state.channels.push_back({channel.name, packed(channel.values)});
      place_solids(scene_, smoke_.grid(), {.frame = target->number}, solids_);
    }
    smoke_.restore(state);
  }

 private:
  Scene scene_;
  Smoke smoke_;
  std::vector<Solid> solids_;
  const FaceField* velocity_ = nullptr;  ///< It is the target's, and lasts until that advances.
  std::optional<FaceField> no_velocity_;
};

void require_files(const RunSettings& run) {
  if (!run.target.is_imported())
    throw InputError("method=replay shows finished frames, and needs their target.path");
}

void mark_idle_in_replay(const RunSettings& /*run*/, IdleKeys& idle) {
  idle.mark_if(true, "finished frames are shown as they are",
               {"upres", "motion_upres", "transport", "substeps", "target.files.follow",
                "target.advection"});
}

}  // namespace

const MethodInfo& replay_method() {
  static const MethodInfo info{.name = replay_name,
                               .summary = "shows the target's files as they are, at replay.speed",
                               .also_reads = {},
                               .make = make_from_settings<Replaying>,
                               .check = require_files,
                               .mark_idle_keys = mark_idle_in_replay};
  return info;
}

}  // namespace billow
