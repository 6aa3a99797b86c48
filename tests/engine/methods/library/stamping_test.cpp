// What the network, the removal of patches and the carving do to a whole run.

#include <gmock/gmock.h>

#include <map>

#include "formats/files.hpp"
#include "grid/interpolation.hpp"
#include "methods/library/libraries.hpp"
#include "methods/library/patch_synthesis.hpp"
#include "preset/preset_file.hpp"
#include "support/files.hpp"
#include "support/quality.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

Preset stamped_plume(std::vector<std::string> settings) {
  settings.insert(settings.begin(), {"library.frames=260", "frames=150"});
  return load_preset("stamped-2d", settings);
}

TEST(LongStamping, TheShippedNetworkFindsPatchesThatFitAndAnUntrainedOneDoesNot) {
  const TemporaryFolder folder;
  Preset preset = load_preset("plume-2d", {"method=library", "library.follow=0"});
  const double shipped = measure_quality(preset).shape;
  write_file(folder / "weights",
             train_weights(setup_of(preset), {.runs = 1, .steps = 1}, ignore_progress));
  preset.options<LibraryOptions>().weights = folder / "weights";
  EXPECT_GT(shipped, 0.92);
  EXPECT_LT(measure_quality(preset).shape, 0.91);
}

TEST(LongStamping, DeformationAndMismatchEachRetirePatchesSooner) {
  Preset preset = stamped_plume({});
  auto& options = preset.options<LibraryOptions>();
  const LibraryOptions shipped = options;
  options.path = open_library(setup_of(preset), ignore_progress)->path();
  const auto mean_life = [&](float deformation, float mismatch) {
    options.deformation = deformation;
    options.mismatch = mismatch;
    SmokePipeline pipeline(preset);
    std::map<int, int> lives;
    for (int frame = 1; frame <= preset.frames; ++frame) {
      pipeline.advance();
      for (const TrackedPatch& patch : PatchSynthesis::patches_of(pipeline.method().save()))
        lives[patch.id] = std::min(patch.retired, frame) - patch.born;
    }
    double sum = 0;
    for (const auto& [id, life] : lives) sum += std::max(life, 0);
    return sum / static_cast<double>(lives.size());
  };
  const double unlimited = mean_life(10, 2);
  EXPECT_LT(mean_life(shipped.deformation, 2), 0.98 * unlimited);
  EXPECT_LT(mean_life(10, shipped.mismatch), 0.98 * unlimited);
  EXPECT_LT(mean_life(10, 0), Clip::stride + 1);
}

TEST(LongStamping, CarvingLeavesNoGhostsAndNoSoftHollows) {
  struct Faults {
    double ghosts = 0;  ///< This share of the smoke lies where the target has next to none.
    double haze = 0;    ///< This share of the cells with smoke are thin, and far from any edge.
  };
  const auto faults_of = [](const std::string& fit) {
    SmokePipeline pipeline(stamped_plume({"library.fit=" + fit}));
    glm::dvec4 sums(0);
    for (int frame = 1; frame <= 150; ++frame) {
      pipeline.advance();
      const Field& fine = pipeline.method().density();
      if (frame % 10 != 0) continue;
      for_each_cell(fine.samples().grown({-1, -1, 0}), [&](ivec3 p) {
        const float coarse = interpolate(pipeline.target().density, position_of(p) / 8.0F);
        const float slope = std::abs(fine[p + unit(0)] - fine[p - unit(0)]) +
                            std::abs(fine[p + unit(1)] - fine[p - unit(1)]);
        sums += glm::dvec4(coarse < 0.03F ? fine[p] : 0, fine[p],
                           fine[p] > 0.02F && fine[p] < 0.25F && slope < 0.06F, fine[p] > 0.02F);
      });
    }
    return Faults{sums.x / sums.y, sums.z / sums.w};
  };
  const Faults scaled = faults_of("scale");
  const Faults carved = faults_of("carve");
  EXPECT_LT(carved.ghosts, scaled.ghosts / 3);
  EXPECT_LT(carved.haze, scaled.haze / 2);
  const Quality quality = measure_quality(stamped_plume({}));
  EXPECT_GT(quality.shape, 0.97);
  EXPECT_NEAR(quality.mass, 1, 0.1);
}

}  // namespace
}  // namespace billow
