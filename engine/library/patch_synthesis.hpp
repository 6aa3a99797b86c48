#pragma once

#include <functional>

#include "library/lookup.hpp"
#include "library/stamper.hpp"
#include "method/carrier.hpp"
#include "method/method.hpp"

namespace billow {

/// `method=library`: Chu and Thuerey 2017. It adds detail to the density and none to the velocity.
class PatchSynthesis final : public Method {
 public:
  /// Patches fade in before they are seeded, so the method runs a copy of the target ahead of the
  /// frames that it is given.
  struct Scout {
    std::function<std::unique_ptr<Flow>()> make_flow;
    int last_frame = std::numeric_limits<int>::max();
  };

  /// Only the obstacles and the zones of `scene` count.
  PatchSynthesis(const Grid& coarse, int factor, const Scene& scene,
                 std::shared_ptr<const Library> library, const LibraryOptions& options, Scout scout,
                 std::uint64_t seed);

  void advance(const FlowFrame& target, const FlowFrame* source) override;
  const Field& density() const override { return carrier_.smoke().density(); }
  std::span<const Solid> solids() const override { return carrier_.solids(); }
  const FaceField& velocity() override { return carrier_.whole_velocity(nullptr); }
  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;

  /// The patches that a saved frame shows.
  static std::vector<TrackedPatch> patches_of(const MethodState& state);

  static double bytes_needed(const Grid& fine);

 private:
  void track_next_frame();

  std::shared_ptr<const Library> library_;
  LibraryOptions options_;
  Scout scout_;
  std::uint64_t seed_;
  Lookup lookup_;
  Carrier carrier_;
  Stamper stamper_;
  std::unique_ptr<Flow> ahead_;
  std::unique_ptr<Tracker> tracker_;
  std::vector<TrackedPatch> shown_;
};

}  // namespace billow
