#include <gmock/gmock.h>

#include "app/process.hpp"
#include "figure/figure.hpp"
#include "figure/picture_drawing.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/pictures/video.hpp"
#include "live/stored_run.hpp"
#include "methods/patches/options.hpp"
#include "model/fit.hpp"
#include "model/labels.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

double ink_in(const PictureDrawing& drawing) {
  double sum = 0;
  for (std::size_t i = 0; i < drawing.picture().rgba.size(); i += 4)
    sum += drawing.picture().rgba[i] / 255.0;
  return sum;
}

TEST(PictureDrawings, CoverAsManyPixelsAsTheirShapesHaveArea) {
  const auto ink_of = [](FunctionRef<void(Drawing&)> draw) {
    PictureDrawing drawing({100, 80}, Paint(0, 0, 0, 1), 16);
    draw(drawing);
    return ink_in(drawing);
  };
  const Paint white(1);
  EXPECT_NEAR(ink_of([&](Drawing& d) { d.disc({50.3F, 40.7F}, 30, white); }), 900 * M_PI, 8);
  EXPECT_NEAR(ink_of([&](Drawing& d) { d.line({10, 10}, {40, 50}, white, 3); }), 150, 1);
  EXPECT_NEAR(ink_of([&](Drawing& d) { d.line({-1e5F, 10}, {1e5F, 10}, white, 2); }), 200, 1);
  EXPECT_NEAR(ink_of([&](Drawing& d) {
                d.push_clip({{50, 40}, {500, 500}});
                d.disc({50, 40}, 30, faded(white, 0.5F));
              }),
              900 * M_PI / 8, 4);
  EXPECT_GT(ink_of([&](Drawing& d) { d.text("γ \xff\xe2", {100, 0}, white, 1); }), 5);
  EXPECT_EQ(ink_of([&](Drawing& d) { d.text("γ", {100, 0}, white, 0); }), 0);
}

class FigureCommand : public testing::Test {
 protected:
  FigureCommand() { write_file(folder_ / "small.json", format_preset(small_preset(2))); }

  /// A word with no dashes before it is a key of the figure.
  Process::Outcome draw(const std::string& file, const std::vector<std::string>& words) const {
    std::vector<std::string> all{"figure", folder_ / "small.json", "--out", folder_ / file};
    for (const std::string& word : words)
      all.push_back(word.starts_with("--") ? word : "--set=figure." + word);
    return run_billow(all);
  }

  Image picture(std::vector<std::string> words) const {
    words.insert(words.begin(), {"--overwrite", "width=300", "height=200"});
    const Process::Outcome outcome = draw("a.png", words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_picture(folder_ / "a.png");
  }

  TemporaryFolder folder_;
};

TEST_F(FigureCommand, AWipeHasThePinOnItsLeftAndTheRunOnItsRight) {
  const auto bare = [&](std::vector<std::string> words) {
    words.insert(words.end(), {"panes=result", "view=detail", "labels=false", "colour_bar=false"});
    return picture(words);
  };
  const Image own = bare({});
  const Image other = bare({"--set=transfer.strength=3"});
  const Image wiped = bare({"--pin=transfer.strength=3", "wipe=0.5"});
  ASSERT_EQ(std::pair(wiped.width, wiped.height), std::pair(300, 200));
  std::array<int, 2> differing{};
  for_each_cell({ivec3(0), {300, 200, 1}}, [&](ivec3 p) {
    if (std::abs(p.x - 150) < 3) return;
    ASSERT_NEAR(*wiped.at(p.x, p.y), *(p.x < 150 ? other : own).at(p.x, p.y), 1);
    differing[p.x / 150] += *own.at(p.x, p.y) != *other.at(p.x, p.y) ? 1 : 0;
  });
  EXPECT_THAT(differing, testing::Each(testing::Gt(100)));
}

TEST_F(FigureCommand, EachChoiceChangesThePicture) {
  bake(small_preset(2), {.folder = folder_ / "bake", .exports = {{"npz"}}});
  std::set<std::vector<std::uint8_t>> pictures;
  const std::vector<std::vector<std::string>> choices{{},
                                                      {"labels=false"},
                                                      {"frame=2"},
                                                      {"view=speed", "invert=true"},
                                                      {"--pin=seed=2", "sources=false"},
                                                      {"--pin=seed=2", "target=true"},
                                                      {"--pin=seed=2", "target=true", "name=mine"},
                                                      {"view=speed"},
                                                      {"view=speed", "colour_bar=false"},
                                                      {"view=patches"},
                                                      {"view=patches", "patches=origin"},
                                                      {"view=patches", "patches=use"},
                                                      {"--pin=transfer.gamma=50"},
                                                      {"--pin=" + (folder_ / "bake").string()},
                                                      {"plot=spectra"},
                                                      {"plot=spectra", "log=true"},
                                                      {"plot=panes"},
                                                      {"plot=panes", "white=false"},
                                                      {"plot=flicker"},
                                                      {"plot=terms"},
                                                      {"plot=likeness"},
                                                      {"plot=seam_energy"}};
  for (const std::vector<std::string>& words : choices)
    EXPECT_TRUE(pictures.insert(picture(words).rgba).second) << testing::PrintToString(words);
}

TEST_F(FigureCommand, PlotsTheNumbersOfABakeAndKeepsAPinsNameAsText) {
  write_file(folder_ / "small.json",
             format_preset(small_preset(2))
                 .insert(1, R"("pins": [{"name": "<a> & {b}", "set": {"transfer.gamma": 50}}],)"));
  ASSERT_EQ(draw("a.csv", {"plot=divergence"}).status, 0);
  ASSERT_EQ(draw("a.svg", {"plot=divergence"}).status, 0);
  SmokePipeline pinned(load_preset(folder_ / "small.json", {"transfer.gamma=50"}));
  const auto rows = read_csv(folder_ / "a.csv");
  ASSERT_EQ(rows.size(), 1 + 2 * 8);
  for (const std::vector<std::string>& row : std::span(rows).subspan(1, 8))
    EXPECT_FLOAT_EQ(std::stof(row[2]), static_cast<float>(pinned.advance().divergence));
  EXPECT_THAT(contents_of(folder_ / "a.svg"), HasSubstr(">&#60;a&#62; &#38; {b}</text>"));

  ASSERT_EQ(draw("a.json", {"plot=panes", "other_pane=2"}).status, 0);
  EXPECT_THAT(contents_of(folder_ / "a.json"), HasSubstr("\"distance\": 0,"));

  ASSERT_EQ(draw("a.mp4", {"first=3", "frame=7", "width=128", "height=64", "panes=runs"}).status,
            0);
  EXPECT_EQ(read_video(folder_ / "a.mp4", 100, 1'000'000).size(), 5);
}

TEST_F(FigureCommand, RefusesWhatItCannotDrawAndWritesNothing) {
  for (const auto& [file, word, cause] :
       {std::tuple{"a.svg", "view=speed", "must end in .png or .mp4"},
        {"a.mp4", "plot=time", "must end in .png, .svg or .csv"},
        {"a.png", "frame=9", "the run has 8 frames"},
        {"a.png", "veiw=speed", "the nearest is \"figure.view\""},
        {"a.png", "width=100000", "figure.width must be"},
        {"a.png", "panes=runs", "need a pin"},
        {"a.png", "--pin=frames=3", "has the frames 1 to 3"},
        {"a.png", "--pin=nowhere", "pins.0: "},
        {"small.json", "frame=1", "--overwrite replaces it"}}) {
    const Process::Outcome outcome = draw(file, {word});
    EXPECT_EQ(outcome.status, 2) << word;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
  EXPECT_THAT(names_in(folder_.path()), testing::ElementsAre("small.json"));
  EXPECT_EQ(run_billow({"parameters"}).out, contents_of(BILLOW_SOURCE_DIR "/docs/parameters.md"));
}

TEST(Figures, AreWholeWithAnyBudgetAndSayWhatTheyLeaveOut) {
  const TemporaryFolder folder;
  const Preset preset = small_preset(2);
  bake(preset, {.folder = folder / "bake", .exports = {{"npz"}}});
  std::vector<Pin> pins{{.path = folder / "bake"}};
  for (const char* setting : {"seed=2", "method=direct", "method=guided"})
    apply_setting(pins.emplace_back().preset.emplace(preset), setting);
  const auto made = [&](const char* file, const FigureOptions& options, double budget) {
    const std::vector<std::string> notes =
        FigureMaker(open_shot(preset), pins, options, budget).write(folder / file);
    return std::pair(contents_of(folder / file), notes);
  };
  const FigureOptions flicker{.plot = PlotKind::flicker};
  const FigureOptions runs{.panes = Panes::runs, .width = 200, .height = 100};
  const auto plot = made("a.csv", flicker, 1e9);
  EXPECT_EQ(read_csv(folder / "a.csv").size(), 1 + 6 * 7);
  const auto picture = made("a.png", runs, 1e9);
  EXPECT_THAT(picture.second, testing::ElementsAre(testing::MatchesRegex("bake.* is left out.*")));
  for (const double budget : {1.0, 3e5, 1e6}) {
    EXPECT_EQ(made("a.csv", flicker, budget), plot) << budget;
    EXPECT_TRUE(made("a.png", runs, budget) == picture) << budget;
  }
}

TEST(Fitting, FindsTheStrengthThatAnExampleWasMadeWith) {
  const TemporaryFolder folder;
  bake(load_preset("curls-2d", {"frames=40", "transfer.strength=0.3"}),
       {.folder = folder / "truth", .exports = {{"npz"}}, .first_frame = 1});
  const SharedShot shot = open_shot(load_preset("curls-2d", {"frames=40"}));
  EXPECT_THAT(keys_to_fit(*shot),
              testing::AllOf(testing::Contains("transfer.strength"),
                             testing::Not(testing::Contains("source.vorticity"))));
  const FitOutcome outcome =
      fit({shot, {"transfer.strength"}, open_stored_run(folder / "truth").shot, 12, 1e9});
  EXPECT_NEAR(outcome.best->preset().options<TransferOptions>().strength, 0.3, 0.1);
  EXPECT_LT(outcome.best_distance, outcome.first_distance / 3);
  EXPECT_LE(outcome.trials, 12);
}

TEST(Labels, NameAStyleAndNotAllTheKeysThatItSets) {
  const auto styled = [](const char* name) {
    Preset preset = load_preset("plume-3d");
    OpenFiles files;
    take_style(name, preset, files);
    return preset;
  };
  const Preset wispy = styled("wispy");
  Preset rough = styled("rough");
  EXPECT_EQ(distinguish(rough, {&wispy}), "rough");
  EXPECT_EQ(distinguish(load_preset("plume-3d"), {&wispy}), "its own source, transfer");
  apply_setting(rough, "guided.freedom=3");
  EXPECT_EQ(distinguish(rough, {&wispy}), "rough, Freedom = 3");
}

}  // namespace
}  // namespace billow
