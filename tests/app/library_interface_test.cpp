// The installed header, as a C++ program uses it. tests/python covers more of it through Python.

#include <gmock/gmock.h>

#include <billow/billow.hpp>
#include <thread>

#include "app/process.hpp"
#include "support/recordings.hpp"

namespace billow {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<FrameData> plume_in_memory() {
  std::vector<FrameData> frames;
  for (const StoredFrame& stored : record_plume(2, 4)) {
    const ivec3 size = stored.density.grid.size();
    FrameData& frame = frames.emplace_back();
    frame.fields["density"] = {{size.x, size.y, 1}, 1, stored.density.values};
    frame.fields["velocity"] = {{size.x, size.y, 1}, 2, stored.velocity.values};
  }
  return frames;
}

TEST(PublicInterface, GivesTheArraysOfBake) {
  const TemporaryFolder folder;
  ASSERT_EQ(
      run_billow({"bake", "plume-2d", "--out", folder / "", "--frames", "3", "--export", "npz"})
          .status,
      0);
  v1::Run run("plume-2d", {"frames=3"});
  while (run.step()) {
  }
  EXPECT_EQ(run.frame(), 3);
  EXPECT_EQ(run.field("velocity").size, (std::array{192, 256, 1}));
  EXPECT_EQ(run.field("velocity").values,
            read_npz(folder / "npz/frame_0003.npz")["velocity"].values);
  EXPECT_THAT(run.field_names(), testing::IsSupersetOf({"detail", "source_density"}));
  EXPECT_THROW(run.field("heat"), BadInput);
  EXPECT_THAT(preset_names(),
              testing::AllOf(testing::Contains("fire"), testing::Not(testing::Contains("lava"))));
  EXPECT_THROW(v1::Run("plume-2d", {"upres=1"}), BadInput);
}

TEST(PublicInterface, AFedRunWaitsForItsFramesAndEqualsOneFromMemory) {
  const std::vector<FrameData> frames = plume_in_memory();
  const std::vector<std::string> own{"staggering=faces", "timing=trailing", "velocity_scale=1"};
  v1::Run held(RunSetup::upres(Simulation::from_memory(frames, own)).set("substeps=1"));
  Simulation live = Simulation::live(frames[0]);
  v1::Run fed(RunSetup::upres(live).set("substeps=1"));
  for (std::size_t next = 1; held.step(); ++next) {
    ASSERT_TRUE(fed.step());
    EXPECT_FALSE(fed.step());
    EXPECT_EQ(fed.field("density").values, held.field("density").values);
    if (next < frames.size()) live.feed(frames[next]);
  }
  EXPECT_EQ(fed.data().number, 4);
  EXPECT_THAT([&] { v1::Run(RunSetup::upres(live)).step(); },
              ThrowsMessage<BadInput>(HasSubstr("only one run")));
}

TEST(PublicInterface, AFrameThatDoesNotFitIsRefused) {
  const std::vector<FrameData> frames = plume_in_memory();
  Simulation live = Simulation::live(frames[0]);
  const auto refusal_of = [&](FunctionRef<void(FrameData&)> spoil) {
    FrameData frame = frames[1];
    spoil(frame);
    try {
      live.feed(frame);
    } catch (const BadInput& fault) {
      return std::string(fault.what());
    }
    return std::string("no error");
  };
  EXPECT_THAT(refusal_of([](FrameData& f) { f.fields["density"].values.pop_back(); }),
              HasSubstr("values for"));
  EXPECT_THAT(refusal_of([](FrameData& f) { f.fields.erase("velocity"); }),
              HasSubstr("no velocity"));
  EXPECT_THAT(refusal_of([](FrameData& f) { f.fields["flame"] = f.fields["density"]; }),
              HasSubstr("it has flame"));
  EXPECT_THAT(refusal_of([](FrameData& f) { f.fields["velocity"] = f.fields["density"]; }),
              HasSubstr("needs 2 in 2D"));
  EXPECT_EQ(live.frames(), 1);
  EXPECT_THROW(Simulation::from_memory(frames).feed(frames[0]), BadInput);
  EXPECT_THROW(Simulation::from_memory({}), BadInput);
  EXPECT_THROW(draw(frames[0], {"upres=4"}), BadInput);
}

TEST(PublicInterface, CancelEndsAFrameFromAnotherThread) {
  v1::Run run("plume-3d",
              {R"(transfer={"search_step": 1, "seam_search_range": 65, "seam_iterations": 100})"});
  const std::jthread other([&] { run.cancel(); });
  EXPECT_THROW(while (run.step()){}, Interrupted);
  EXPECT_THROW(run.field("density"), Interrupted);
}

}  // namespace
}  // namespace billow
