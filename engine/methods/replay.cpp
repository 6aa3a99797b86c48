#include "methods/replay.hpp"

namespace billow {
namespace {

class Replaying final : public Method {
 public:
  explicit Replaying(const SmokeSetup& run)
      : cells_(run.target.grid.cells()),
        smoke_(run.target.grid, run.fine_scene()),
        velocity_(run.target.grid) {}

  void advance(const MethodInput& input) override { restore({}, &input.target); }
  const Smoke& smoke() const override { return smoke_; }
  std::span<const Solid> solids() const override { return {}; }
  const FaceField& velocity() override { return velocity_; }

  MethodState save() const override { return {.smoke = smoke_.save()}; }
  void restore(const MethodState& /*state*/, const FlowFrame* target) override {
    SmokeState state;
    if (target != nullptr) {
      state.density = {target->density, cells_};
      for (const Channel& channel : target->channels)
        state.channels.push_back({channel.name, {channel.values, cells_}});
      velocity_ = target->velocity.clone();
    }
    smoke_.restore(state);
  }

 private:
  Region cells_;
  Smoke smoke_;
  FaceField velocity_;
};

}  // namespace

const MethodInfo& replay_method() {
  static const MethodInfo info{
      .name = "replay", .also_reads = {}, .make = make_from_settings<Replaying>};
  return info;
}

}  // namespace billow
