#include <fmt/format.h>
#include <gmock/gmock.h>

#include <glm/geometric.hpp>

#include "app/driver.hpp"
#include "app/process.hpp"
#include "gui/dialogs/tour_steps.hpp"
#include "methods/patches/lattice.hpp"
#include "model/gallery.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

/// Returns `measure` with the lesson's second value over that with its first, early in the run.
double change_by(const std::string& key, double (*measure)(SmokePipeline&)) {
  const TourStep& lesson = tour_steps()[lesson_on(key).value()];
  std::vector<double> figures;
  for (const char* value : lesson.values) {
    Preset preset = load_preset(welcome_preset(), {fmt::format("{}={}", key, value)});
    if (lesson.setting != nullptr) apply_setting(preset, lesson.setting);
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < (lesson.frame > 0 ? lesson.frame : 70); ++frame) pipeline.advance();
    figures.push_back(measure(pipeline));
  }
  return figures[1] / figures[0];
}

PatchLattice lattice_of(SmokePipeline& pipeline) {
  return PatchLattice::saved_in(pipeline.method().save(), pipeline.preset().fine_grid()).value();
}

/// Returns the product of the result's smoke and the source's smoke at the same place in its match.
double smoke_from_smoke(SmokePipeline& pipeline) {
  const PatchLattice lattice = lattice_of(pipeline);
  const FlowFrame source = pipeline.source().value();
  const Field& smoke = pipeline.method().density();
  double product = 0;
  for_each_cell(smoke.samples(), [&](ivec3 cell) {
    if (const std::optional<ivec3> offset = lattice.offset(cell / lattice.tiles().tile_size()))
      product += smoke[cell] * source.density[cell + *offset];
  });
  return product;
}

/// Returns the mean distance between the offsets of patches that lie on one another.
double scatter(SmokePipeline& pipeline) {
  const PatchLattice lattice = lattice_of(pipeline);
  Box lower = lattice.tiles().tiles();
  --lower.hi.y;
  double distances = 0;
  double pairs = 0;
  for_each_cell(lower, [&](ivec3 tile) {
    const std::optional<ivec3> own = lattice.offset(tile);
    const std::optional<ivec3> above = lattice.offset(tile + unit(1));
    if (!own || !above) return;
    distances += glm::length(vec3(*own - *above));
    ++pairs;
  });
  return distances / pairs;
}

TEST(Lessons, OnTheSearchesShowWhatTheyClaim) {
  EXPECT_GT(change_by("transfer.alpha", smoke_from_smoke), 2);
  EXPECT_LT(change_by("transfer.broad_patch", scatter), 0.5);
  EXPECT_LT(
      change_by("transfer.search_range",
                [](SmokePipeline& run) { return run.method().report().figure(match_energy_name); }),
      0.5);
  EXPECT_LT(change_by("transfer.seam_search_range",
                      [](SmokePipeline& run) {
                        return run.method().report().energy(seam_energy_name).back();
                      }),
            0.8);
}

TEST(Lessons, OpenFromAParametersNameAndFlipBetweenTwoValues) {
  Driver window;
  const Preset own = window.session().preset();
  window.move(window.place("transfer.broad_patch name"));
  window.send({"click", "3"});
  ASSERT_TRUE(window.until([&] { return window.workspace().shown_items.contains("value 17"); }));
  const auto broad_patch = [&] {
    return window.session().preset().options<TransferOptions>().broad_patch;
  };
  EXPECT_EQ(broad_patch(), 1);
  EXPECT_EQ(window.session().viewer.options.patches, PatchColours::origin);
  window.click("value 17");
  EXPECT_EQ(broad_patch(), 17);

  window.press("shift+t");
  window.draw_frames(6);
  ASSERT_FALSE(window.workspace().dialog);
  window.press("p");
  window.click("Back");
  for (int step = first_lesson; step < std::ssize(tour_steps()); ++step) {
    ASSERT_EQ(window.workspace().tour_step, step);
    EXPECT_THAT(window.workspace().shown_items, testing::Contains(tour_steps()[step].landmark));
    window.press("Next");
  }
  EXPECT_EQ(window.workspace().tour_step, std::nullopt);
  EXPECT_EQ(window.session().preset(), own);
  EXPECT_TRUE(window.session().pins.empty());
}

TEST(Lessons, APatchThatIsTooWideBringsTheOfferOfALargerSource) {
  Driver window("plume-2d");
  window.click("transfer.broad_patch box");
  window.enter("17");
  EXPECT_THAT(window.session().message.text, testing::HasSubstr("source.size=[136,192] would do"));
  window.click("Enlarge the source to 136×192");
  EXPECT_EQ(window.session().preset(),
            load_preset("plume-2d", {"transfer.broad_patch=17", "source.size=[136,192]"}));
  EXPECT_EQ(window.session().message.text, "");

  // The offer holds the values that were refused, so it must not outlast an undo.
  window.click("transfer.broad_patch box");
  window.enter("21");
  ASSERT_TRUE(window.session().message.mended);
  window.press("ctrl+z");
  EXPECT_FALSE(window.session().message.mended);
}

TEST(Lessons, AFirstVisitStartsWithThePresetOfTheTourAndLaterOnesWithTheDefault) {
  const TemporaryFolder home;
  const VirtualDisplay display(1280, 720);
  for (const std::string expected : {"curls-2d", "plume-2d"}) {
    const Process billow(
        {"/usr/bin/env", "XDG_CONFIG_HOME=" + (home / "config").string(), BILLOW_PROGRAM},
        display.name());
    EXPECT_TRUE(eventually([&] { return display.title() == expected + " - Billow"; })) << expected;
  }
}

}  // namespace
}  // namespace billow
