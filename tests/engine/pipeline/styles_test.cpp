#include "pipeline/styles.hpp"

#include <gmock/gmock.h>

#include "formats/cache_folder.hpp"
#include "formats/files.hpp"
#include "formats/style_file.hpp"
#include "methods/patches/options.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(Styles);

Preset with_still_source(int dim) {
  Preset preset = small_preset(dim);
  for (const char* setting : {"method=guided", "source.still=true", "source.start=9"})
    apply_setting(preset, setting);
  return preset;
}

Array last_density(const Preset& preset) {
  SmokePipeline pipeline(preset);
  for (int frame = 0; frame < 3; ++frame) pipeline.advance();
  return to_array(pipeline.method().density());
}

Array source_density_at(const Preset& preset, int frame) {
  const std::unique_ptr<Flow> flow = setup_of(preset).make_flow(Role::source);
  flow->skip(frame);
  return to_array(flow->frame().density);
}

TEST_P(Styles, AFileRoundsItsArraysOnlyOnce) {
  Dice dice(1);
  const Grid grid = grid_of(9, 7, 5);
  const StyleFile made{"text", to_array(dice.field(grid, 0, 3)), to_array(dice.faces(grid, 0.01F))};
  const StyleFile read = StyleFile::decode(made.encode());
  EXPECT_EQ(read.settings, "text");
  EXPECT_LE(largest_difference(read.density, made.density), 3.0F / 2048);
  EXPECT_LE(largest_difference(read.velocity, made.velocity), 0.01F / 256);
  const StyleFile again = StyleFile::decode(read.encode());
  EXPECT_TRUE(again.density == read.density && again.velocity == read.velocity);
}

TEST_P(Styles, AStillSourceIsTheSameInEveryFrameWithAnySeedAndFromTheCache) {
  Preset preset = with_still_source(dim());
  preset.source.scene.buoyancy = 1.25F;  // No other test has this source.
  const std::filesystem::path cache = CacheFolder("styles", ".moment", 0).path();
  std::filesystem::remove_all(cache);
  const Array simulated = source_density_at(preset, 1);
  ASSERT_THAT(names_in(cache), testing::SizeIs(1));
  const std::filesystem::path file = cache / names_in(cache)[0];

  Preset playing = preset;
  playing.is_source_still = false;
  playing.source_start = 0;
  EXPECT_LT(largest_difference(simulated, source_density_at(playing, 9)), 1e-3);
  preset.seed = 7;
  EXPECT_TRUE(source_density_at(preset, 5) == simulated);

  StyleFile marked = read_style_file(file);
  marked.density.values[0] = 0.5F;
  write_file(file, marked.encode());
  EXPECT_EQ(source_density_at(preset, 1).values[0], 0.5F) << "the cache was not read";
  write_file(file, "damaged");
  EXPECT_TRUE(source_density_at(preset, 1) == simulated);
  preset.source.scene.vorticity += 0.1F;
  EXPECT_FALSE(source_density_at(preset, 1) == simulated);
}

TEST_P(Styles, ASavedStyleGivesTheSmokeOfThePresetOrTheFilesThatItWasMadeOf) {
  const TemporaryFolder folder;
  write_as_uni(folder / "coarse", record_plume(dim(), 3));
  write_as_uni(folder / "example", record_plume(dim(), 8));
  Preset preset = with_still_source(dim());
  apply_setting(preset, "guided.tilt=0.5");
  write_file(folder / "own.json", format_preset(preset));
  for (const std::string style : {folder / "own.json", folder / "example"}) {
    write_file(folder / "saved.style", encode_style(style, 3, {"guided.freedom=2"}));
    const Array expected =
        last_density(upres_preset({folder / "coarse", 2, style, {"guided.freedom=2", "seed=3"}}));
    EXPECT_TRUE(last_density(upres_preset(
                    {folder / "coarse", 2, folder / "saved.style", {"seed=3"}})) == expected)
        << style;
  }
}

TEST(StyleFiles, AnExampleIsTakenLateUnlessItsSmokeIsGoneByThen) {
  const TemporaryFolder folder;
  std::vector<StoredFrame> frames = record_plume(2, 6);
  const auto moment_of = [&](const char* name) {
    write_as_uni(folder / name, frames);
    return StyleFile::decode(encode_style(folder / name, 2, {})).density;
  };
  EXPECT_LT(largest_difference(moment_of("whole"), frames[4].density), 1e-3);
  for (int frame = 3; frame < 6; ++frame) std::ranges::fill(frames[frame].density.values, 0.0F);
  EXPECT_LT(largest_difference(moment_of("dissolved"), frames[2].density), 1e-3);
  EXPECT_THAT(refusal([&] { encode_style(folder / "dissolved", 2, {"source.start=5"}); }),
              HasSubstr("no smoke in its frame 5"));

  const auto with_billowy = [&](std::vector<std::string> settings) {
    settings.push_back("source.path=" + std::string(folder / "whole"));
    return StyleFile::decode(encode_style("billowy", 2, settings)).density;
  };
  EXPECT_LT(largest_difference(with_billowy({}), record_plume(2, 6)[4].density), 1e-3);
  EXPECT_LT(largest_difference(with_billowy({"source.start=2"}), frames[1].density), 1e-3);
  EXPECT_THAT(refusal([&] { with_billowy({"source.still=false"}); }), HasSubstr("one moment"));
}

TEST(StyleFiles, ADamagedOrNewerOneIsRefusedWithTheCause) {
  const TemporaryFolder folder;
  const std::string whole = encode_style("billowy", 2, {"source.start=5"});
  const auto complaint = [&](const std::string& bytes) {
    write_file(folder / "bad.style", bytes);
    const std::string message = refusal([&] { load_style(folder / "bad.style", 2); });
    EXPECT_THAT(message, HasSubstr("bad.style"));
    return message;
  };
  const auto with_byte = [&](std::size_t place, char value) {
    return std::string(whole).replace(place, 1, 1, value);
  };
  EXPECT_THAT(complaint(whole.substr(0, whole.size() / 2)), HasSubstr("damaged"));
  EXPECT_THAT(complaint(with_byte(40, '\1')), HasSubstr("damaged"));
  EXPECT_THAT(complaint(with_byte(8, 2)), HasSubstr("version 2"));
  EXPECT_THAT(complaint("{}"), HasSubstr("Billow style"));

  StyleFile file = StyleFile::decode(whole);
  file.settings = R"({"version": 1, "target": {"path": "elsewhere"}})";
  EXPECT_THAT(complaint(file.encode()), HasSubstr("no part of a style"));
  EXPECT_THAT(refusal([] { encode_style("billowy", 2, {"upres=8"}); }), HasSubstr("upres"));
}

TEST(StyleFiles, AnExampleOfOnesOwnIsNotChangedByTheOptionsOfTheDefault) {
  const TemporaryFolder folder;
  const std::string path = folder / "sim";
  write_as_uni(path, record_plume(2, 3));
  ASSERT_NE(upres_preset({path}).options<TransferOptions>().strength, 1);
  for (const Preset& preset :
       {upres_preset({path, 4, path}), upres_preset({path, 4, "", {"source.path=" + path}})})
    EXPECT_EQ(preset.options<TransferOptions>().strength, 1);
}

}  // namespace

}  // namespace billow
