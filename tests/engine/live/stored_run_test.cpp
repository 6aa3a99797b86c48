#include "live/stored_run.hpp"

#include <gmock/gmock.h>

#include "grid/calculus.hpp"
#include "live/frame_fields.hpp"
#include "live/source_use.hpp"
#include "live/worker.hpp"
#include "methods/patches/lattice.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Watching);

Worker::Overview finished(const Worker& worker) {
  EXPECT_TRUE(eventually([&] { return worker.overview().idle; }));
  EXPECT_EQ(worker.overview().error, "");
  return worker.overview();
}

TEST_P(Watching, ABakeIsReplayedWithTheSourceThatEachFrameWasMadeFrom) {
  const TemporaryFolder folder;
  Preset preset = small_preset(dim());
  apply_settings(preset, {"source.start=2", "seed=5"});
  bake(preset, {.folder = folder / "out", .exports = {.formats = {"npz"}}, .first_frame = 4});
  SmokePipeline fresh(preset);
  for (int frame = 0; frame < preset.frames; ++frame) fresh.advance();

  const StoredRun stored = open_stored_run(folder / "out");
  EXPECT_EQ(stored.baked, preset);
  EXPECT_EQ(stored.shot->number_of(1), 4);
  const Worker worker(stored.shot, 1e9, [] {});
  const std::shared_ptr<const Frame> last = finished(worker).slots.back().frame;
  EXPECT_EQ(to_array(result_density(*last)), to_array(fresh.method().density()));
  EXPECT_EQ(to_array(last->source->density), to_array(fresh.source()->density));

  std::filesystem::remove(folder / "out/preset.json");
  EXPECT_FALSE(open_stored_run(folder / "out").shot->preset().uses_source());
}

TEST_P(Watching, AWorkerOnlyMeasuresTheFramesThatItIsGiven) {
  const SharedShot shot = open_shot(small_preset(dim()));
  const std::vector<Timeline::Slot> known = finished(Worker(shot, 1e9, [] {})).slots;
  EXPECT_FALSE(known.back().measures.flicker);
  Worker worker(shot, 1e9, [] {}, known);
  worker.set_measure(Measure::flicker);
  const Worker::Overview measured = finished(worker);
  EXPECT_EQ(measured.flow_steps, 0);
  const Frame& last = *measured.slots.back().frame;
  EXPECT_EQ(&last, known.back().frame.get());
  EXPECT_FLOAT_EQ(measured.slots.back().measures.flicker.value(),
                  static_cast<float>(*flicker_in(
                      sample_of(last, known[known.size() - 2].frame.get(), PanePart::result))));

  Preset edited = shot->preset();
  apply_setting(edited, "transfer.beta=0");
  worker.set_shot(shot->with(edited));
  EXPECT_NE(finished(worker).slots.back().measures.flicker, measured.slots.back().measures.flicker);
}

TEST_P(Watching, FramesThatWereEvictedAreComputedAgainToBeMeasured) {
  const Preset preset = small_preset(dim());
  Worker worker(open_shot(preset), 1, [] {});
  worker.set_wanted(preset.frames);
  EXPECT_EQ(finished(worker).slots[2].frame, nullptr);
  worker.set_measure(Measure::flicker);
  const Worker::Overview run = finished(worker);
  for (int frame = 2; frame <= preset.frames; ++frame)
    EXPECT_TRUE(run.slots[frame].measures.flicker) << frame;
}

TEST_P(Watching, TheMapOfUseCountsEachCopyOfEachCell) {
  const Preset preset = small_preset(dim());
  const Grid& source = preset.source.grid;
  const Plane plane = Plane{.normal = 0}.in(source);
  std::vector<std::shared_ptr<const Frame>> frames;
  Field expected(source);
  const Worker::Overview run = finished(Worker(open_shot(preset), 1e9, [] {}));
  for (const Timeline::Slot& slot : std::span(run.slots).subspan(1)) {
    frames.push_back(slot.frame);
    const PatchLattice lattice =
        PatchLattice::saved_in(slot.frame->result, preset.fine_grid()).value();
    for_each_cell(preset.fine_grid().cells(), [&](ivec3 cell) {
      const std::optional<ivec3> offset = lattice.offset(cell / lattice.tiles().tile_size());
      if (!offset) return;
      ivec3 copied = cell + *offset;
      copied[plane.normal] = plane.layer(source);
      expected[copied] += 1 / static_cast<float>(preset.frames * source.size()[plane.normal]);
    });
  }
  const Field use = source_use(source, frames, plane);
  EXPECT_GT(peak(use), 0.1);
  for_each_cell(source.cells(), [&](ivec3 cell) { ASSERT_NEAR(use[cell], expected[cell], 1e-4); });
}

}  // namespace
}  // namespace billow
