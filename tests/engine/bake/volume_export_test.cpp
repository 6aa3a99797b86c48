#include <gmock/gmock.h>

#include "bake/convert.hpp"
#include "formats/volumes/vdb.hpp"
#include "preset/preset_file.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

void bake_volumes(const Preset& preset, const std::filesystem::path& folder) {
  bake(preset, {.folder = folder, .exports = {.formats = {"vdb", "npz"}}, .resume = true});
}

TEST(ExportedVelocity, IsRightWhereverTheSmokeTravelsInAFrame) {
  for (const int dim : {2, 3}) {
    const TemporaryFolder folder;
    Preset preset = small_preset(dim);
    preset.frames = 4;
    preset.target.scene.wind = {1.5F, 0, 0};
    bake_volumes(preset, folder / "");
    const Sequence volumes({.path = folder / "vdb"});
    EXPECT_TRUE(volumes.is_clipped());
    const StoredFrame sparse = volumes.read(3);
    const StoredFrame whole =
        Sequence({.path = folder / "npz", .up_axis = UpAxis::y}).read_stored(3);
    const Box cells = whole.density.grid.cells();
    int beyond_the_smoke = 0;
    int left_out = 0;
    for_each_cell(cells, [&](ivec3 cell) {
      left_out += *sparse.velocity.at(cell) == 0 ? 1 : 0;
      if (*whole.density.at(cell) == 0) return;
      vec3 travel(0);
      std::copy_n(whole.velocity.at(cell), dim, &travel.x);
      for (const float way : {-1.0F, 1.0F}) {
        const ivec3 reached = glm::round(vec3(cell) + way * travel);
        if (!cells.contains(reached)) continue;
        beyond_the_smoke += *whole.density.at(reached) == 0 ? 1 : 0;
        ASSERT_NEAR(*sparse.velocity.at(reached), *whole.velocity.at(reached), 1e-4);
      }
    });
    EXPECT_GT(beyond_the_smoke, 20);
    EXPECT_GT(left_out, 0);
  }
}

std::vector<std::string> grids_in(const std::filesystem::path& file) {
  std::vector<std::string> names;
  for (const GridHeader& header : read_vdb_headers(file)) names.push_back(header.name);
  return names;
}

TEST(ExportedVelocity, MayHaveHoudinisName) {
  const TemporaryFolder folder;
  Preset preset = small_preset(2);
  apply_setting(preset, "vdb.velocity_name=vel");
  for (const int frames : {2, 3}) {
    preset.frames = frames;
    bake_volumes(preset, folder / "houdini");
  }
  EXPECT_THAT(grids_in(folder / "houdini/vdb/frame_0003.vdb"),
              testing::ElementsAre("density", "vel"));
  EXPECT_TRUE(read_npz(folder / "houdini/npz/frame_0003.npz").contains("velocity"));

  Preset again = importing(2, folder / "houdini/vdb");
  again.upres = 2;
  const BakeOptions options{.folder = folder / "again", .exports = {.formats = {"vdb"}}};
  EXPECT_THAT(check_bake(again, options).sentences,
              testing::ElementsAre(HasSubstr("--set vdb.velocity_name=vel")));
  again.vdb = preset.vdb;
  EXPECT_THAT(check_bake(again, options).sentences, testing::IsEmpty());
  convert(*setup_of(again).sequence(Role::target), {folder / "converted", "vdb", preset.vdb},
          [](int) {});
  EXPECT_THAT(grids_in(folder / "converted/frame_0003.vdb"), testing::Contains("vel"));
  for (const char* name : {"density", "", "a[0]"}) {
    again.vdb.velocity_name = name;
    EXPECT_THAT(refusal([&] { check_bake(again, options); }), HasSubstr("vdb.velocity_name"));
  }
}

TEST(ExportedTemperature, MayComeFromTheFlameAsInBlender) {
  const TemporaryFolder folder;
  Preset preset = small_preset(2);
  apply_settings(preset, {"vdb.flame_temperature.min=1", "vdb.flame_temperature.max=3"});
  EXPECT_THAT(
      ExportOptions{{"vdb"}}.idle_keys(*open_shot(preset)).reason_for("vdb.flame_temperature.max"),
      HasSubstr("no flame"));

  apply_settings(preset, {"target.emitters.0.fuel=1", "target.emitters.0.temperature=1"});
  for (const int frames : {4, 5}) {
    preset.frames = frames;
    bake_volumes(preset, folder / "");
  }
  const auto read = [&](const char* format, const char* name) {
    return Sequence({.path = folder / format, .channels = name, .up_axis = UpAxis::y})
        .read(4)
        .channels[0];
  };
  Array expected = read("npz", "flame");
  for (float& flame : expected.values) flame = flame > 0.01F ? 1 + 2 * flame : 0;
  EXPECT_GT(std::ranges::max(expected.values), 2);
  EXPECT_LT(largest_difference(read("vdb", "temperature"), expected), 1e-6);
  EXPECT_EQ(read("vdb", "heat"), read("npz", "temperature"));
}

}  // namespace
}  // namespace billow
