#include "library/patch_synthesis.hpp"

#include "core/error.hpp"
#include "core/stopwatch.hpp"

namespace billow {

PatchSynthesis::PatchSynthesis(const Grid& coarse, int factor, const Scene& scene,
                               std::shared_ptr<const Library> library,
                               const LibraryOptions& options, Scout scout, std::uint64_t seed)
    : library_(std::move(library)),
      options_(options),
      scout_(std::move(scout)),
      seed_(seed),
      lookup_(*library_, options),
      carrier_(coarse, factor,
               {.emitters = {}, .obstacles = scene.obstacles, .zones = scene.zones}),
      stamper_(coarse, factor, options),
      ahead_(scout_.make_flow()),
      tracker_(std::make_unique<Tracker>(options, seed)) {}

void PatchSynthesis::advance(const FlowFrame& target, const FlowFrame* /*source*/) {
  Stopwatch stopwatch;
  while (!tracker_->has_final_frame() && ahead_->frame().number < scout_.last_frame)
    track_next_frame();
  if (!tracker_->has_frames()) throw std::logic_error("the target has outrun its scout");
  shown_ = tracker_->take();
  report_.stages = {{"tracking", stopwatch.lap_ms()}};

  carrier_.begin_frame(target);
  carrier_.carry_by(
      vec3(0),
      [&](Field& fine) {
        stamper_.stamp(*library_, shown_, target.number, carrier_.weighting(), fine);
      },
      stamper_.begin_frame(target.density));
  report_.stages.push_back({"stamping", stopwatch.lap_ms()});
  report_.active_cells = carrier_.smoke().region().cells();
}

void PatchSynthesis::track_next_frame() {
  ahead_->advance();
  const FlowFrame flow = ahead_->frame();
  const FlowSignals signals(flow.density, flow.velocity, 1, options_.patch, Network::side);
  const LibraryIndex& index = library_->index();
  tracker_->advance(flow, [&](TrackedPatch& patch) {
    const auto descriptor = [&] { return index.describer.describe(signals, patch.cage); };
    if (patch.born == flow.number) {
      const Lookup::Match match = lookup_.nearest(descriptor());
      patch.clip = match.clip;
      patch.clip_start = flow.number - match.frame;
      return true;
    }
    const int frame = flow.number - patch.clip_start;
    if (frame + options_.fade >= index.clips[patch.clip].length())
      return flow.number - patch.born < options_.fade;  // A short clip stands still at its end.
    return frame % Clip::stride != 0 ||
           lookup_.distance(descriptor(), {patch.clip, frame}) <= options_.mismatch;
  });
}

MethodState PatchSynthesis::save() const {
  MethodState state{.density = carrier_.smoke().save()};
  std::vector<TrackedPatch> shown = shown_;
  std::uint32_t checksum = library_->index().checksum;
  MemoryArchive{state.extras}(shown, checksum, *tracker_, *ahead_);
  return state;
}

void PatchSynthesis::restore(const MethodState& state, const FlowFrame* target) {
  carrier_.restore(state.density, target);
  ahead_ = scout_.make_flow();
  tracker_ = std::make_unique<Tracker>(options_, seed_);
  if (state.extras.empty()) return;
  std::uint32_t checksum = 0;
  MemoryArchive{std::string_view(state.extras)}(shown_, checksum, *tracker_, *ahead_);
  if (checksum != library_->index().checksum)
    throw InputError(
        library_->path().string() +
        " is not the library that the earlier frames were made from; start the run over");
}

std::vector<TrackedPatch> PatchSynthesis::patches_of(const MethodState& state) {
  std::vector<TrackedPatch> patches;
  MemoryArchive{std::string_view(state.extras)}(patches);
  return patches;
}

double PatchSynthesis::bytes_needed(const Grid& fine) {
  constexpr double overlapping_contents = 16;  // Of a byte each, with those of the cages' corners.
  return Carrier::bytes_needed(fine) +
         overlapping_contents * static_cast<double>(fine.cells().volume());
}

}  // namespace billow
