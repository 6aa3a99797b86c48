#include <gmock/gmock.h>

#include "bake/convert.hpp"
#include "formats/files.hpp"
#include "formats/volumes/placed_vdb.hpp"
#include "formats/writers.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "preset/preset_file.hpp"
#include "solver/solver.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

IN_2D_AND_3D(ImportedChannels);

using Arrays = std::vector<NamedArray>;

/// Writes ten frames of a burning red plume beside a blue one. `edit` may change each frame.
void write_fire(
    const std::filesystem::path& folder, int dim, const std::string& format,
    FunctionRef<void(Arrays&, int frame)> edit = [](Arrays&, int) {}) {
  const Grid grid(dim, {16, 20, 12});
  const Scene scene{.emitters = {{.shape = Emitter::ball({0.35F, 0.2F, 0.5F}, 0.13F),
                                  .speed = 0.7F,
                                  .colour = {1, 0.3F, 0.2F},
                                  .temperature = 1.5F,
                                  .fuel = 0.7F},
                                 {.shape = Emitter::ball({0.7F, 0.2F, 0.5F}, 0.12F),
                                  .speed = 0.7F,
                                  .colour = {0.2F, 0.3F, 1}}}};
  Solver solver(grid, scene, 1);
  std::filesystem::create_directories(folder);
  for (int frame = 1; frame <= 10; ++frame) {
    solver.advance();
    Arrays arrays{{"density", to_array(solver.frame().density)},
                  {"velocity", to_array(solver.frame().velocity)}};
    for (const Channel& channel : solver.frame().channels)
      arrays.push_back({channel.name, to_array(channel.values)});
    edit(arrays, frame);
    find_writer(convert_writers(), format)
        ->write_grids(folder / NumberedFiles{"fire", format}.name(frame),
                      {.arrays = arrays, .placement = Placement::standing(grid, UpAxis::y)});
  }
}

SmokePipeline upres_to_the_end(const std::filesystem::path& path,
                               std::vector<std::string> settings) {
  settings.emplace_back("source.start=4");
  Preset preset = upres_preset({path, 2, "", settings});
  SmokePipeline pipeline(preset);
  while (pipeline.stats().frame < preset.frames) pipeline.advance();
  return pipeline;
}

std::pair<float, float> range_of(const Field& field) {
  const auto [least, most] = std::ranges::minmax(to_array(field).values);
  return {least, most};
}

TEST_P(ImportedChannels, KeepTheTargetsSumsAndRangesUnderEveryMethod) {
  const TemporaryFolder folder;
  write_fire(folder / "fire", dim(), "npz", [](Arrays& arrays, int) {
    arrays.push_back({"chill", arrays[0].array});
    for (float& value : arrays.back().array.values) value *= -40;
  });
  for (const std::string method : {"guided", "transfer", "wavelet", "none"}) {
    SmokePipeline run = upres_to_the_end(folder / "fire", {"method=" + method});
    ASSERT_EQ(run.method().channels().size(), 7);
    for (const Channel& fine : run.method().channels()) {
      SCOPED_TRACE(method + " " + fine.name);
      const Field& coarse = *find_channel(run.target().channels, fine.name);
      EXPECT_NEAR(total(fine.values) / std::pow(2, dim()) / total(coarse), 1, 0.15);
      EXPECT_GE(range_of(fine.values).first, range_of(coarse).first);
      EXPECT_LE(range_of(fine.values).second, range_of(coarse).second);
      EXPECT_LT(glm::distance(centre_of_mass(fine.values), centre_of_mass(coarse)), 0.04F);
    }
  }
}

TEST_P(ImportedChannels, DoNotChangeTheSmoke) {
  const TemporaryFolder folder;
  write_fire(folder / "fire", dim(), "npz");
  for (const std::string method : {"method=transfer", "method=none"}) {
    SmokePipeline with = upres_to_the_end(folder / "fire", {method});
    SmokePipeline without =
        upres_to_the_end(folder / "fire", {method, "target.files.channels=none"});
    EXPECT_TRUE(without.method().channels().empty());
    EXPECT_LT(largest_difference(with.method().density(), without.method().density()), 0.02F);
  }
}

TEST(ImportedFlame, WithNoSmokeIsUpresedAndExportedWithNoSmoke) {
  const TemporaryFolder folder;
  const auto keep_flame = [](Arrays& arrays, int) {
    std::erase_if(arrays, [](const NamedArray& grid) {
      return grid.name != "flame" && grid.name != "velocity";
    });
  };
  write_fire(folder / "lacking", 3, "vdb", keep_flame);
  write_fire(folder / "empty", 3, "vdb", [&](Arrays& arrays, int frame) {
    keep_flame(arrays, frame);
    arrays.push_back({"density", Array(arrays[0].array.grid, 1)});
  });
  for (const std::string name : {"lacking", "empty"}) {
    const Preset preset = upres_preset({folder / name, 2, "", {"source.start=4"}});
    bake(preset, {.folder = folder / (name + "-out"), .exports = {.formats = {"npz"}}});
    auto arrays = read_npz(folder / (name + "-out/npz/frame_0010.npz"));
    EXPECT_GT(std::ranges::max(arrays["flame"].values), 0.6F) << name;
    EXPECT_EQ(std::ranges::max(arrays["density"].values), 0) << name;
  }
}

TEST(ChannelChoice, TakesWhatMovesWithTheSmokeAndNamesTheRest) {
  const TemporaryFolder folder;
  write_fire(folder / "fire", 3, "vdb", [](Arrays& arrays, int frame) {
    arrays.push_back({"shadow", arrays[0].array});
    if (frame > 6) arrays.push_back({"late", arrays[0].array});
  });
  const auto open = [&](const std::string& channels) {
    return Sequence({.path = folder / "fire", .channels = channels});
  };
  const Sequence automatic = open("");
  EXPECT_THAT(automatic.channel_names(),
              UnorderedElementsAre("color_r", "color_g", "color_b", "flame", "fuel", "temperature",
                                   "late"));
  EXPECT_THAT(automatic.selection().left_out, ElementsAre("color", "shadow"));
  EXPECT_EQ(std::ranges::max(automatic.read(2).channels.back().values), 0);
  EXPECT_EQ(automatic.read(8).channels.back(), automatic.read(8).density);

  EXPECT_THAT(open("shadow , flame").channel_names(), UnorderedElementsAre("flame", "shadow"));
  EXPECT_EQ(open("all").channel_names().size(), 11);
  EXPECT_EQ(open("none").selection().left_out.size(), 9);
  EXPECT_THAT(refusal([&] { open("flame,sparks"); }), HasSubstr("files.channels names \"sparks\""));
}

TEST(ChannelChoice, ConvertKeepsEveryChannelInEveryFormat) {
  const TemporaryFolder folder;
  write_fire(folder / "start", 3, "npz");
  const Sequence start({.path = folder / "start"});
  for (const std::string format : {"vdb", "npy", "npz", "uni"}) {
    convert(start, {folder / format, format}, [](int) {});
    const Sequence end({.path = folder / format});
    const std::vector<std::string> names = end.channel_names();
    ASSERT_THAT(names, testing::UnorderedElementsAreArray(start.channel_names())) << format;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto place = std::ranges::find(names, start.channel_names()[i]) - names.begin();
      EXPECT_EQ(end.read(7).channels[place], start.read(7).channels[i]) << format;
    }
  }
}

TEST(ColouredVolume, HasTheGridThatBlendersMaterialsReadAndStillThreeChannels) {
  const TemporaryFolder folder;
  const Array density = record_plume(3, 1)[0].density;
  const vec3 colour(0.5F, 0.25F, 1);
  std::vector<NamedArray> arrays{{"density", density}};
  for (int c = 0; c < 3; ++c) {
    arrays.push_back({std::string(colour_names[c]), density});
    for (float& value : arrays.back().array.values) value *= colour[c];
  }
  const std::filesystem::path file = folder / "smoke.vdb";
  write_placed_vdb(file, {.arrays = arrays});

  EXPECT_THAT(Sequence({.path = file}).channel_names(),
              testing::UnorderedElementsAreArray(colour_names));
  const StoredFrame frame = Sequence({.path = file, .channels = "color"}).read(0);
  ASSERT_EQ(frame.channels.size(), 3);
  for (int c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < density.values.size(); ++i)
      ASSERT_EQ(frame.channels[c].values[i], density.values[i] > 0 ? colour[c] : 0);
  }
}

}  // namespace
}  // namespace billow
