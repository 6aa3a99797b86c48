#pragma once

#include <functional>

#include "methods/fine_smoke/fine_smoke.hpp"
#include "methods/library/lookup.hpp"
#include "methods/library/stamper.hpp"

namespace billow {

/// `method=library`: Chu and Thuerey 2017. It adds detail to the density and none to the velocity.
class PatchSynthesis final : public FineSmokeMethod {
 public:
  /// Patches fade in before they are seeded, so the method runs a copy of the target ahead of the
  /// frames that it is given.
  struct LookAhead {
    std::function<std::unique_ptr<Flow>()> make_flow;
    int last_frame = std::numeric_limits<int>::max();
  };

  /// Only the obstacles and the zones of `scene` count. `library` may be null for a `MemoryLedger`.
  PatchSynthesis(const Grid& coarse, int factor, const Scene& scene,
                 std::shared_ptr<const Library> library, const LibraryOptions& options,
                 LookAhead look_ahead, std::uint64_t seed);

  void advance(const MethodInput& input) override;
  bool retune(const RunSettings& run) override;
  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;

  /// The patches that a saved frame shows. Other methods' frames have none.
  static std::vector<TrackedPatch> patches_of(const MethodState& state);

 private:
  void track_next_frame();

  std::shared_ptr<const Library> library_;
  LibraryOptions options_;
  LookAhead look_ahead_;
  std::uint64_t seed_;
  std::optional<Lookup> lookup_;
  Stamper stamper_;
  std::unique_ptr<Flow> ahead_;
  std::unique_ptr<Tracker> tracker_;
  std::vector<TrackedPatch> shown_;
};

}  // namespace billow
