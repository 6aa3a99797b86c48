#include <gmock/gmock.h>

#include "live/view.hpp"
#include "live/worker.hpp"
#include "methods/fine_smoke/fine_smoke.hpp"
#include "methods/method_list.hpp"
#include "preset/preset_file.hpp"
#include "preset/reference.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {

// A method that is defined here alone, and that everything else then works with.

namespace {

struct DriftOptions {
  float speed = 0.5F;

  bool operator==(const DriftOptions&) const = default;
};

/// Adds a steady wind along x to the target's velocity.
class Drift final : public FineSmokeMethod {
 public:
  explicit Drift(const SmokeSetup& run)
      : FineSmokeMethod(run.target.grid, run.upres, run.fine_scene()),
        speed_(run.options<DriftOptions>().speed),
        wind_(run.fine_grid()) {
    wind_[0].fill(speed_);
  }

  void advance(const MethodInput& input) override {
    fine_smoke_.begin_frame(input.target);
    fine_smoke_.advect(&wind_, {std::abs(speed_), 0, 0});
    report_.energies["drift"] = {speed_};
  }
  const FaceField* detail() const override { return &wind_; }

 private:
  float speed_;
  FaceField wind_;
};

void add_drift_parameters(const Section& s, RunSettings& run) {
  s.add("speed", &run.options<DriftOptions>().speed, {-2, 2}, "Speed", "cells/frame", "The wind.");
}

class ToyMethod : public testing::Test {
 protected:
  static Preset drifting(const std::string& speed) {
    Preset preset = small_preset(2);
    apply_setting(preset, "method=drift");
    apply_setting(preset, "drift.speed=" + speed);
    return preset;
  }

  const MethodInfo info_{.name = "drift",
                         .title = "Drift",
                         .summary = "adds a wind",
                         .add_parameters = add_drift_parameters,
                         .make = make_from_settings<Drift>,
                         .energies = {"drift"}};
  MethodRegistration registration_{info_};
};

TEST_F(ToyMethod, HasKeysThatAreCheckedSavedAndDocumented) {
  const Preset preset = drifting("1.5");
  EXPECT_EQ(parse_preset(format_preset(preset)), preset);
  EXPECT_NE(drifting("1"), preset);
  EXPECT_THAT(refusal([] { drifting("3"); }), testing::HasSubstr("drift.speed must be a number"));
  EXPECT_THAT(parameter_reference(), testing::HasSubstr("drift adds a wind"));
  EXPECT_THAT(parameter_reference(), testing::HasSubstr("## `drift`"));
}

TEST_F(ToyMethod, BakesResumesAndIsPreviewedWithTheSameArrays) {
  const TemporaryFolder folder;
  const Preset preset = drifting("1");
  std::atomic<bool> stop = false;
  const BakeOptions options{.folder = folder / "out",
                            .exports = {.formats = {"png", "npz"}},
                            .resume = true,
                            .checkpoint_seconds = 0,
                            .execution = {.stop = &stop}};
  ASSERT_EQ(bake(preset, options, [&](const FrameStats& stats) { stop = stats.frame == 3; }), 3);
  stop = false;
  ASSERT_EQ(bake(preset, options, [](const FrameStats& stats) { EXPECT_GT(stats.frame, 3); }), 8);
  EXPECT_THAT(read_csv(folder / "out/drift.csv").back(), testing::ElementsAre("8", "0", "1"));

  Worker worker(open_shot(drifting("-1")), 1e9, [] {});
  const auto last_frame = [&] {
    EXPECT_TRUE(eventually([&] { return worker.overview().idle; }));
    return worker.overview().slots.back().frame;
  };
  const auto density_of = [&](const Frame& frame) {
    Field density(preset.fine_grid());
    frame.result.smoke.density.unpack(density);
    return density;
  };
  const Field leftwards = density_of(*last_frame());
  worker.set_shot(open_shot(preset));
  const Field rightwards = density_of(*last_frame());
  EXPECT_GT(centre_of_mass(rightwards).x, centre_of_mass(leftwards).x + 0.02F);
  EXPECT_EQ(to_array(rightwards).values,
            read_npz(folder / "out/npz/frame_0008.npz")["density"].values);
  const View view = make_view({.live = {last_frame()}}, nullptr);
  EXPECT_EQ(view.panes[View::result]->volume->density_at({20, 8, 0}), (rightwards[{20, 8, 0}]));
}

}  // namespace

}  // namespace billow
