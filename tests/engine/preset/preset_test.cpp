#include <gmock/gmock.h>

#include <sstream>

#include "core/overloaded.hpp"
#include "grid/calculus.hpp"
#include "grid/size.hpp"
#include "methods/patches/options.hpp"
#include "preset/changes.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"
#include "preset/reference.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

Preset with(std::initializer_list<std::string_view> settings) {
  Preset preset;
  for (const std::string_view setting : settings) apply_setting(preset, setting);
  return preset;
}

TEST(Presets, DefaultsAndShippedSizesAreThoseOfTheContract) {
  const Preset plain = parse_preset(R"({"version": 1})");
  EXPECT_EQ(plain,
            with({"upres=8", "method=transfer", "transfer.alpha=0.001", "transfer.beta=0.5",
                  "transfer.gamma=2.5", "transfer.broad_patch=5", "transfer.narrow_patch=17",
                  "transfer.search_step=8", "transfer.seams=optimize", "transfer.seam_width=4",
                  "transfer.seam_patch=5", "transfer.seam_search_range=9",
                  "transfer.seam_iterations=1", "transfer.strength=1"}));
  const auto summary = [](const std::string& name) {
    const Preset preset = load_preset(name);
    return describe(preset.target.grid) + " " + describe(preset.source.grid) + " " +
           std::to_string(preset.frames);
  };
  EXPECT_EQ(shipped_presets().front(), "plume-2d");
  EXPECT_EQ(summary("plume-2d"), "24×32 128×192 200");
  EXPECT_EQ(summary("plume-3d"), "12×16×12 64×96×64 100");
  for (const std::string& name : shipped_presets()) {
    EXPECT_NO_THROW(check_consistency(load_preset(name))) << name;
    EXPECT_NE(load_preset(name).description, "") << name;
  }
}

TEST(Presets, EveryValueSurvivesSavingAndLoading) {
  Dice dice(1);
  for (int trial = 0; trial < 20; ++trial) {
    Preset preset;
    preset.target.scene.obstacles.resize(dice.whole(0, 3));
    preset.source.scene.emitters.resize(dice.whole(0, 3));
    for (const Parameter& parameter : parameters_of(preset)) {
      const Range& range = parameter.range;
      // The ends of a range are where rounding could carry a value out of it.
      const auto real = [&] {
        const auto least = static_cast<float>(range.min);
        const auto most = static_cast<float>(range.max);
        return std::array{least, most, dice.real(least, most)}[std::min(trial, 2)];
      };
      std::visit(
          Overloaded{[&](bool* value) { *value = dice.whole(0, 1) == 1; },
                     [&](int* value) {
                       *value =
                           dice.whole(static_cast<int>(range.min), static_cast<int>(range.max));
                     },
                     [&](float* value) { *value = real(); },
                     [&](std::optional<int>* value) {
                       *value = trial == 0 ? std::nullopt : std::optional(static_cast<int>(real()));
                     },
                     [](const Path& path) { *path.value = "/a \"b\"/煙"; },
                     [](std::string* value) { *value = "\"{}\" %s, ] // Rauch 煙\n"; },
                     [&](Grid* value) {
                       *value = Grid(dice.whole(2, 3), dice.cell({ivec3(4), ivec3(99)}));
                     },
                     [&](const Choice& choice) {
                       choice.set(dice.whole(0, static_cast<int>(choice.names.size()) - 1));
                     },
                     [](const List&) {},
                     [&](std::vector<Stroke>* value) {
                       *value = {{7, {real(), real(), 0.5F}, {real(), real(), 0}, 0.1F}};
                     },
                     [&](glm::ivec2* pair) { *pair = glm::ivec2(real(), real()); },
                     [&](std::vector<double>* frames) { *frames = {-2.5, 7}; },
                     [&](const auto& vector) { *vector.value = {real(), real(), real()}; }},
          parameter.binding);
    }
    EXPECT_EQ(parse_preset(format_preset(preset)), preset) << format_preset(preset);
    Preset rebuilt = load_preset("obstacle-2d");
    for (const std::string& setting : settings_between(load_preset("obstacle-2d"), preset))
      apply_setting(rebuilt, setting);
    EXPECT_EQ(rebuilt, preset);
  }
}

TEST(Presets, SettingsTakeJsonOrBareWordsAndReachIntoLists) {
  const Preset preset =
      with({"method=direct", "target.size=[10, 20, 30]", "transfer.beta=.25", "description=17",
            R"(target.obstacles=[{"shape": "box"}, {}])", "target.obstacles.1.position=[0.1, 0.2]",
            R"(transfer={"gamma": 7})", "target.open.top=false"});
  EXPECT_EQ(preset.method, "direct");
  EXPECT_EQ(preset.target.grid, Grid(3, {10, 20, 30}));
  EXPECT_EQ(preset.options<TransferOptions>(), (TransferOptions{.beta = 0.25F, .gamma = 7}));
  EXPECT_EQ(preset.description, "17");
  EXPECT_EQ(preset.target.scene.obstacles,
            (std::vector<Shape>{{.kind = ShapeKind::box}, {.position = {0.1F, 0.2F, 0.5F}}}));
  EXPECT_FALSE(preset.target.scene.open[1][1]);
}

TEST(Presets, AreReadAsPeopleSaveThem) {
  const Preset expected = with({"frames=17", "description=é, ] //", "target.size=[8,9]"});
  const std::string text =
      "// Mine\r\n{\"frames\": 17.0, /* , } */ \"description\": \"\\u00e9, ] //\",\r\n"
      " \"target\": {\"size\": [8, 9,], // x, y\r\n},}\r\n";
  std::string little;
  std::string big;
  for (const char c : text) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& bytes :
       {text, "\xEF\xBB\xBF" + text, little, big, "\xFF\xFE" + little, "\xFE\xFF" + big}) {
    EXPECT_EQ(parse_preset(bytes), expected);
  }
}

TEST(Presets, WordsAreMatchedInAnyCaseAndWithSpacesAround) {
  const Preset expected =
      with({"method=guided", "transfer.seams=blend", "transfer.align=true", "transfer.gamma=3"});
  EXPECT_EQ(with({"Method= GUIDED ", "transfer.seams = Blend", "transfer.align=True",
                  " TRANSFER.Gamma = 3 ", "substeps=Auto"}),
            expected);
  EXPECT_EQ(
      parse_preset(
          R"({"method": " Guided", "Transfer ": {"Seams": "BLEND", "align": "TRUE", "gamma": 3}})"),
      expected);
  EXPECT_EQ(load_preset("Plume-3D "), load_preset("plume-3d"));
  EXPECT_EQ(with({"description= Kept "}).description, " Kept ");
}

TEST(Presets, ALegacyCodePageIsNamed) {
  EXPECT_EQ(refusal([] { parse_preset("{\n\"description\": \"fum\xE9\"}"); }),
            "line 2 is not UTF-8; save the file as UTF-8");
  EXPECT_EQ(parse_preset("{} // fum\xE9"), Preset{});
}

TEST(Presets, FaultsAreNamed) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"({"transfer": {"gama": 1}})",
       R"(unknown key "transfer.gama"; the nearest is "transfer.gamma")"},
      {R"({"gamma": 1})", R"(the nearest is "transfer.gamma")"},
      {R"({"tranfer": {"gamma": 1}})", R"(the nearest is "transfer")"},
      {R"({"target": {"emitters": [{"raduis": 1}]}})",
       R"(the nearest is "target.emitters.0.radius")"},
      {R"({"target.emitters.3.radius": 1})", "target.emitters has 1 item(s)"},
      {R"({"frames": "ten"})", R"(frames must be a whole number from 1 to 100000, not "ten")"},
      {R"({"upres": 2.5})", "upres must be a whole number from 2 to 16, not 2.5"},
      {R"({"upres": 17})", "upres must be a whole number from 2 to 16, not 17"},
      {R"({"transfer": {"beta": -1}})", "transfer.beta must be a number from 0 to 1000, not -1"},
      {R"({"method": "magic"})", "method must be one of transfer, none, direct"},
      {R"({"method": "magic"})", R"(, not "magic")"},
      {R"({"target": {"size": [24]}})", "target.size must be a list of 2 or 3 whole numbers"},
      {R"({"target": 3})", "target must be an object, not 3"},
      {R"({"target": {"emitters": [3]}})", "target.emitters.0 must be an object"},
      {R"({"picture": {"alpha": 1}})", "picture.alpha must be true or false"},
      {"{\n  \"frames\": 10\n  \"seed\": 2}", "line 3, column 8"},
      {"{,}", "line 1, column 2"},
      {"", "line 1, column 1"},
      {"[]", "a preset must be a JSON object"},
      {R"({"seed": 1, "seed": 2})", R"(the key "seed" is given twice)"},
      {R"({"camera.yaw": 1, "camera": {"yaw": 2}})", "camera.yaw is given twice"},
      {R"({"novelty": 1, "version": 2})", "version 2 is newer than this Billow"},
      {R"({"version": "1"})", R"(version must be 1, not "1")"},
      {std::string(100'000, '['), "nested more than 16 deep"},
      {R"({"target": {"size": [8, 8, 8]}})",
       "target.size is 3D (8×8×8) but source.size is 2D (128×192)"},
      {R"({"transfer": {"narrow_patch": 129}})",
       "transfer.narrow_patch = 129 needs 129 fine cells a side"},
      {R"({"transfer": {"broad_patch": 17}})",
       "transfer.broad_patch = 17 needs 136 fine cells a side"},
      {R"({"source": {"buoyancy_direction": [0, 0, 1]}})",
       "source.buoyancy_direction has no length in 2D"},
      {R"({"target": {"size": [4000, 4000]}})", "32000×32000 cells"},
  };
  for (const auto& fault : cases) {
    EXPECT_THAT(refusal([&] { check_consistency(parse_preset(fault.first)); }),
                HasSubstr(fault.second));
  }
  EXPECT_THAT(refusal([] { with({"frames"}); }), HasSubstr("KEY=VALUE"));
  EXPECT_THAT(refusal([] { with({"target.size=[1,"}); }), HasSubstr("target.size: parse error"));
  EXPECT_THAT(refusal([] { with({"transfer.gamma=nan"}); }), HasSubstr(R"(not "nan")"));
  EXPECT_THAT(refusal([] { with({"description=\xE9"}); }), HasSubstr("UTF-8"));
  EXPECT_THAT(refusal([] { load_preset("plume2d"); }), HasSubstr(R"(the nearest is "plume-2d")"));
}

TEST(Presets, CommandLinesQuoteWhatAShellWouldRead) {
  EXPECT_EQ(shell_line({"--set", "a.b=1.5", "c=[1,2]", "it's $HOME", ""}),
            R"(--set a.b=1.5 'c=[1,2]' 'it'\''s $HOME' '')");
}

TEST(LongPresets, EveryShippedOneRunsInTheOtherDimensionToo) {
  EXPECT_EQ(in_dimension(load_preset("plume-2d"), 3).fine_grid(),
            load_preset("plume-3d").fine_grid());
  for (const std::string& name : shipped_presets()) {
    SCOPED_TRACE(name);
    const Preset preset = load_preset(name, {"library.frames=12", "library.fade=2"});
    if (!open_shot(preset)->smoke()) continue;
    SmokePipeline pipeline(in_dimension(preset, 5 - preset.target.grid.dim()));
    for (int frame = 0; frame < 2; ++frame) pipeline.advance();
    const Field& density = pipeline.method().density();
    EXPECT_NE(density.grid().dim(), preset.target.grid.dim());
    EXPECT_GT(peak(density, Region(density.samples())), 0);
  }
}

TEST(Presets, EachGroupOfKeysHasAChapterOfItsOwn) {
  const std::string page = parameter_reference();
  std::istringstream first_chapter(page.substr(0, page.find("\n## `")));
  int keys = 0;
  for (std::string line; std::getline(first_chapter, line);) {
    if (!line.starts_with("| `")) continue;
    ++keys;
    EXPECT_THAT(line.substr(0, line.find('`', 3)), testing::Not(testing::HasSubstr(".")));
  }
  EXPECT_GT(keys, 0);
}

TEST(Presets, TheReferencePageIsUpToDate) {
  EXPECT_THAT(contents_of(BILLOW_SOURCE_DIR "/docs/parameters.md"),
              testing::StartsWith(parameter_reference()))
      << "run: build/billow parameters > docs/parameters.md";
}

}  // namespace
}  // namespace billow
