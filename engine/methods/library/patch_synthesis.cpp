#include "methods/library/patch_synthesis.hpp"

#include "core/error.hpp"
#include "methods/run_settings.hpp"

namespace billow {

PatchSynthesis::PatchSynthesis(const Grid& coarse, int factor, const Scene& scene,
                               std::shared_ptr<const Library> library,
                               const LibraryOptions& options, LookAhead look_ahead,
                               std::uint64_t seed)
    : FineSmokeMethod(coarse, factor,
                      {.emitters = {},
                       .obstacles = scene.obstacles,
                       .context = scene.context,
                       .zones = scene.zones}),
      library_(std::move(library)),
      options_(options),
      look_ahead_(std::move(look_ahead)),
      seed_(seed),
      stamper_(coarse, factor, options),
      ahead_(look_ahead_.make_flow()),
      tracker_(std::make_unique<Tracker>(options, seed)) {
  if (library_) lookup_.emplace(*library_, options);
  // About this many patches overlap a cell, counting their corners, and each has a byte for it.
  constexpr double overlapping_contents = 16;
  MemoryLedger::expect(overlapping_contents *
                       static_cast<double>(fine_smoke_.grid().cells().volume()));
}

bool PatchSynthesis::retune(const RunSettings& run) {
  stamper_ = Stamper(run.target.grid, run.motion_factor(), run.options<LibraryOptions>());
  return true;
}

void PatchSynthesis::advance(const MethodInput& input) {
  const FlowFrame& target = input.target;
  StageTimer timer(report_, {"tracking", "stamping"});
  while (!tracker_->has_final_frame() && ahead_->frame().number < look_ahead_.last_frame)
    track_next_frame();
  if (!tracker_->has_frames())
    throw std::logic_error("the target has outrun the copy that looks ahead");
  shown_ = tracker_->take();
  timer.finish("tracking");

  fine_smoke_.begin_frame(target);
  const auto stamp = [&](Field& fine) {
    stamper_.stamp(*library_, shown_, target.number, fine_smoke_.zone_weights(), fine);
  };
  fine_smoke_.place({.write = stamp, .new_cells = stamper_.begin_frame(target.density)}, nullptr);
  timer.finish("stamping");
  report_.active_cells = fine_smoke_.smoke().region().cells();
}

void PatchSynthesis::track_next_frame() {
  ahead_->advance();
  const FlowFrame flow = ahead_->frame();
  const FlowSignals signals(flow.density, flow.velocity, 1, options_.patch, Network::side);
  const LibraryIndex& index = library_->index();
  tracker_->advance(flow, [&](TrackedPatch& patch) {
    const auto descriptor = [&] { return index.describer.describe(signals, patch.cage); };
    if (patch.born == flow.number) {
      const Lookup::Match match = lookup_->nearest(descriptor());
      patch.clip = match.clip;
      patch.clip_start = flow.number - match.frame;
      return true;
    }
    const int frame = flow.number - patch.clip_start;
    if (frame + options_.fade >= index.clips[patch.clip].length())
      return flow.number - patch.born < options_.fade;  // A short clip stands still at its end.
    return frame % Clip::stride != 0 ||
           lookup_->distance(descriptor(), {patch.clip, frame}) <= options_.mismatch;
  });
}

MethodState PatchSynthesis::save() const {
  MethodState state = FineSmokeMethod::save();
  state.attachments.put("shown patches", shown_);
  state.attachments.put("tracker", library_->index().checksum, *tracker_, *ahead_);
  return state;
}

void PatchSynthesis::restore(const MethodState& state, const FlowFrame* target) {
  FineSmokeMethod::restore(state, target);
  ahead_ = look_ahead_.make_flow();
  tracker_ = std::make_unique<Tracker>(options_, seed_);
  shown_ = patches_of(state);
  std::uint32_t checksum = library_->index().checksum;
  state.attachments.get("tracker", checksum, *tracker_, *ahead_);
  tracker_->place_solids(fine_smoke_.scene(), ahead_->frame().density.grid(),
                         ahead_->frame().number);
  if (checksum != library_->index().checksum)
    throw InputError(
        library_->path().string() +
        " is not the library that the earlier frames were made from; start the run over");
}

std::vector<TrackedPatch> PatchSynthesis::patches_of(const MethodState& state) {
  std::vector<TrackedPatch> patches;
  state.attachments.get("shown patches", patches);
  return patches;
}

}  // namespace billow
