#include <gmock/gmock.h>

#include "live/worker.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Dye);

SmokePipeline run_to_the_end(const Preset& preset) {
  SmokePipeline pipeline(preset);
  while (pipeline.stats().frame < preset.frames) pipeline.advance();
  return pipeline;
}

TEST_P(Dye, ThatIsEmittedLikeTheSmokeEqualsItAndChangesNothing) {
  for (const char* setting :
       {"method=none", "method=direct", "method=wavelet", "method=transfer", "target.follow=0.3"}) {
    SCOPED_TRACE(setting);
    Preset preset = small_preset(dim());
    apply_setting(preset, setting);
    SmokePipeline plain = run_to_the_end(preset);
    EXPECT_TRUE(plain.method().channels().empty());
    apply_setting(preset, "target.emitters.0.dye=1");
    SmokePipeline dyed = run_to_the_end(preset);
    ASSERT_EQ(dyed.method().channels().size(), 1);
    EXPECT_GT(total(plain.method().density()), 1);
    EXPECT_EQ(largest_difference(dyed.method().density(), plain.method().density()), 0);
    EXPECT_EQ(largest_difference(dyed.method().channels()[0].values, plain.method().density()), 0);
    EXPECT_EQ(largest_difference(dyed.target().channels[0].values, plain.target().density), 0);
  }
}

TEST_P(Dye, MovesWhereThereIsNoSmoke) {
  Preset preset = small_preset(dim());
  preset.method = "none";
  preset.target.scene.buoyancy = 0;  // Then the flow does not depend on the smoke.
  SmokePipeline smoky = run_to_the_end(preset);
  preset.target.scene.emitters[0].density = 0;
  preset.target.scene.emitters[0].dye = 1;
  SmokePipeline dyed = run_to_the_end(preset);
  EXPECT_EQ(total(dyed.method().density()), 0);
  EXPECT_EQ(largest_difference(dyed.method().channels()[0].values, smoky.method().density()), 0);
}

TEST_P(Dye, StaysOnTheGridBesideParticles) {
  Preset preset = small_preset(dim());
  preset.target.scene.emitters[0].dye = 1;
  apply_setting(preset, "method=wavelet");
  apply_setting(preset, "wavelet.particles=8");
  SmokePipeline run = run_to_the_end(preset);
  const Field& dye = run.method().channels()[0].values;
  EXPECT_LT(glm::distance(centre_of_mass(dye), centre_of_mass(run.method().density())), 0.03F);
}

TEST_P(Dye, IsExportedByDefaultAndKeptInTheWindowsCache) {
  const TemporaryFolder folder;
  Preset preset = small_preset(dim());
  preset.target.scene.emitters[0].dye = 0.25F;
  BakeOptions options{.folder = folder / "a", .exports = {.formats = {"npz", "vdb"}}};
  bake(preset, options);
  auto arrays = read_npz(folder / "a/npz/frame_0008.npz");
  EXPECT_THAT(arrays, testing::ElementsAre(testing::Key("density"), testing::Key("dye"),
                                           testing::Key("velocity")));
  EXPECT_EQ(std::ranges::max(arrays["dye"].values), 0.25F);
  const Sequence volumes({.path = folder / "a/vdb", .density = "dye"});
  EXPECT_EQ(volumes.read(7).density.values, arrays["dye"].values);

  // A stroke outside the domain changes nothing, but makes the worker go on from a saved frame.
  Worker worker(open_shot(preset), 1e9, [] {});
  ASSERT_TRUE(eventually([&] { return worker.overview().idle; }));
  const std::shared_ptr<const Frame> kept = worker.overview().slots[4].frame;
  preset.target.scene.strokes = {{.frame = 5, .position = vec3(-3), .velocity = vec3(0)}};
  worker.set_shot(open_shot(preset));
  ASSERT_TRUE(eventually([&] { return worker.overview().idle; }));
  EXPECT_EQ(worker.overview().slots[4].frame, kept);
  Field cached(preset.fine_grid());
  worker.overview().slots[8].frame->result.smoke.channels.at(0).values.unpack(cached);
  EXPECT_EQ(to_array(cached).values, arrays["dye"].values);

  options.exports.fields = {"target_dye", "source_dye"};
  EXPECT_THAT(refusal([&] { check_bake(preset, options); }),
              testing::HasSubstr("unknown field \"source_dye\""));
}

}  // namespace

}  // namespace billow
