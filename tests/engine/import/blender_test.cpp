#include <fmt/format.h>
#include <gmock/gmock.h>

#include <glm/ext/matrix_transform.hpp>

#include "bake/convert.hpp"
#include "formats/files.hpp"
#include "formats/volumes/uni.hpp"
#include "grid/row_reader.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"
#include "support/vdb.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

Array part_of(const Array& whole, const Box& box, float gain = 1) {
  Array part(Grid(3, box.size()), whole.channels);
  for_each_cell(box, [&](ivec3 cell) {
    for (int c = 0; c < whole.channels; ++c) part.at(cell - box.lo)[c] = gain * whole.at(cell)[c];
  });
  return part;
}

/// A domain from (2, 3, 4) to (4.2, 4.8, 7.2), whose stored box changes with each frame.
struct CacheRecipe {
  bool as_uni = false;
  int first = 7;
  std::vector<float> time_steps{1.0F /
                                12};  ///< Each leads to the next frame, and the last repeats.
  float travel = 0;                   ///< The domain moves this far along x in a frame.
  int shift = 0;                      ///< It leaves its smoke behind by this many cells a frame.
};

void write_blender_cache(const std::filesystem::path& folder,
                         const std::vector<StoredFrame>& frames, const CacheRecipe& recipe) {
  for (const char* inner : {"data", "config"}) std::filesystem::create_directories(folder / inner);
  float time = 1;
  for (int index = 0; index < std::ssize(frames); ++index) {
    const float step =
        recipe.time_steps[std::min<std::size_t>(index, recipe.time_steps.size() - 1)];
    const Array whole = with_z_up(frames[index].density);
    Array velocity = with_z_up(frames[index].velocity);
    clip_to_smoke(whole, velocity);
    const ivec3 shift(recipe.shift * index, 0, 0);
    const Box stored{{shift.x, (index + 1) % 2, 0}, whole.grid.size()};
    const Array density = part_of(whole, stored);
    velocity = part_of(velocity, stored, 1 / step);
    const auto file = [&](const char* inner, const char* stem, const char* extension) {
      return folder / inner / NumberedFiles{stem, extension}.name(recipe.first + index);
    };
    if (recipe.as_uni) {
      write_uni(file("data", "density", "uni"), density);
      write_uni(file("data", "heat", "uni"), density);
      write_uni(file("data", "vel", "uni"), velocity);
    } else {
      write_vdb(file("data", "fluid_data", "vdb"),
                std::array{VdbGrid{"density", density, glm::dmat4(1)},
                           VdbGrid{"velocity", velocity, glm::dmat4(1)}},
                {.fps = 1});
      forget(file("data", "fluid_data", "vdb"), {"creator", "fps", "up_axis"});
    }

    std::string config(24, '\0');
    append_number(config, std::array{vec3(-1), vec3(1)});
    config.resize(60);
    append_number(config, shift);
    config.resize(84);
    const vec3 centre(3.1F + recipe.travel * static_cast<float>(index), 3.9F, 5.6F);
    append_number(config, glm::scale(glm::translate(glm::mat4(1), centre), {1.1F, 0.9F, 1.6F}));
    append_number(config,
                  std::array{whole.grid.size(), stored.lo - shift, stored.hi - shift, ivec3(0)});
    append_number(config, time);
    time += step;
    write_file(file("config", "config", "uni"), gzip(config + std::string("C01\0", 4)));
  }
}

TEST(BlenderImport, AnAdaptiveCacheGoesInAndComesOutWhereItWas) {
  const TemporaryFolder folder;
  const std::vector<StoredFrame> frames = record_plume(3, 3);
  write_blender_cache(folder / "cache", frames, {});
  for (const char* name : {"cache", "cache/data", "cache/data/fluid_data_0008.vdb"}) {
    const Sequence cache({.path = folder / name});
    EXPECT_NEAR(cache.velocity_scale(), 1.0 / 12, 1e-6);
    EXPECT_TRUE(cache.is_leading() && cache.is_clipped());
    EXPECT_EQ(cache.read(1).density, frames[1].density);
    EXPECT_NEAR(cache.read(0).velocity.at({5, 4, 4})[1], frames[0].velocity.at({5, 4, 4})[1], 1e-5);
  }

  bake(importing(3, folder / "cache"),
       {.folder = folder / "out", .exports = {.formats = {"npz", "vdb"}}});
  EXPECT_THAT(names_in(folder / "out/vdb"),
              testing::ElementsAre("frame_0007.vdb", "frame_0008.vdb", "frame_0009.vdb"));
  EXPECT_EQ(read_csv(folder / "out/stats.csv")[1][0], "7");
  const Sequence volumes({.path = folder / "out/vdb"});
  const Sequence arrays({.path = folder / "out"});
  EXPECT_TRUE(volumes.placement().z_up);
  EXPECT_EQ(volumes.placement().fps, 30);
  EXPECT_LT(distance_between(volumes.placement().to_world, {0, 0, 0}, {2, 3, 4}), 1e-5);
  EXPECT_LT(distance_between(volumes.placement().to_world, {44, 36, 64}, {4.2, 4.8, 7.2}), 1e-5);
  EXPECT_EQ(arrays.header().format, "Billow bake");
  EXPECT_EQ(volumes.read(2).density, arrays.read(2).density);
  const float speed = arrays.read(2).velocity.at({20, 16, 18})[1];
  EXPECT_GT(speed, 0.5);
  EXPECT_NEAR(volumes.read(2).velocity.at({20, 16, 18})[1], speed, 1e-4);
  // In world units per second, where a fine cell is 0.05 long.
  EXPECT_NEAR(volumes.read_stored(2).velocity.at({20, 17, 16})[2], speed * 0.05 * 30, 1e-4);

  std::filesystem::remove(folder / "cache/config/config_0008.uni");
  EXPECT_THAT(refusal([&] { importing(3, folder / "cache"); }),
              HasSubstr("config_0008.uni: No such file"));
  std::filesystem::remove_all(folder / "cache/config");
  EXPECT_THAT(refusal([&] { importing(3, folder / "cache"); }),
              HasSubstr("fluid_data_0008.vdb: the size changes"));
}

class BlenderFormats : public testing::TestWithParam<bool> {
 protected:
  Sequence cache_of(const CacheRecipe& recipe, float fps = 0) {
    CacheRecipe in_format = recipe;
    in_format.as_uni = GetParam();
    const std::filesystem::path path = folder_ / std::to_string(++caches_);
    write_blender_cache(path, frames_, in_format);
    return Sequence({.path = path, .fps = fps});
  }

  const TemporaryFolder folder_;
  const std::vector<StoredFrame> frames_ = record_plume(3, 4);
  int caches_ = 0;
};
INSTANTIATE_TEST_SUITE_P(As, BlenderFormats, testing::Bool(),
                         [](const auto& uni) { return uni.param ? "Uni" : "OpenVdb"; });

TEST_P(BlenderFormats, APrerollStandsUprightWhereItWas) {
  const Sequence cache = cache_of({.first = -2});
  EXPECT_THAT(cache.header().numbers, testing::ElementsAre(-2, -1, 0, 1));
  EXPECT_TRUE(cache.placement().z_up && cache.is_leading() && cache.is_clipped());
  EXPECT_LT(distance_between(cache.placement().to_world, {11, 9, 16}, {4.2, 4.8, 7.2}), 1e-5);
  EXPECT_EQ(cache.read(1).density, frames_[1].density);
  EXPECT_EQ(*cache.read(2).density.at({5, 4, 4}), *frames_[2].density.at({5, 4, 4}));
  EXPECT_EQ(cache.channel_names().size(), GetParam() ? 1 : 0);
}

TEST_P(BlenderFormats, EachFrameOfASlowMotionRampHasItsOwnScale) {
  const Sequence cache = cache_of({.time_steps = {0.1F, 0.05F, 0.01F}});
  for (int index = 0; const double scale : {0.1, 0.05, 0.01, 0.01}) {
    EXPECT_NEAR(cache.velocity_scale(index), scale, 1e-6);
    EXPECT_NEAR(cache.read(index).velocity.at({5, 4, 4})[1],
                frames_[index].velocity.at({5, 4, 4})[1], 1e-4);
    ++index;
  }
  EXPECT_EQ(cache.placement().fps, 25);
}

TEST_P(BlenderFormats, ATimeScaleIsNotTakenForAFrameRate) {
  const CacheRecipe twice_as_fast{.time_steps = {2 * 2.5F / 24}};
  const Sequence cache = cache_of(twice_as_fast);
  EXPECT_EQ(cache.placement().fps, 24);
  EXPECT_THAT(finding(cache, "frame rate"), HasSubstr("assumed, with a time scale of 2,"));
  const Sequence corrected = cache_of(twice_as_fast, /*fps=*/12);
  EXPECT_EQ(corrected.placement().fps, 12);
  EXPECT_EQ(corrected.velocity_scale(), cache.velocity_scale());
}

TEST_P(BlenderFormats, AMovingDomainTakesItsSmokeAlong) {
  const Sequence cache = cache_of({.travel = 0.33F});
  EXPECT_EQ(cache.read(3).density, frames_[3].density);
  convert(cache, {folder_ / "converted", "vdb"}, [](int) {});
  bake(importing(3, folder_ / "1"), {.folder = folder_ / "out", .exports = {.formats = {"vdb"}}});
  for (const auto& [file, half_cell] :
       {std::pair{"converted/frame_0010.vdb", 0.1}, {"out/vdb/frame_0010.vdb", 0.025}}) {
    const glm::dmat4 to_world = read_vdb_headers(folder_ / file).front().sparse->to_world;
    EXPECT_LT(distance_between(to_world, {0, 0, 0}, glm::dvec3(2.99, 3, 4) + half_cell), 1e-5)
        << file;
  }
}

TEST_P(BlenderFormats, SmokeThatAnAdaptiveDomainLeavesBehindDoesNotJump) {
  const Sequence cache = cache_of({.travel = 0.2F, .shift = 1});
  EXPECT_EQ(cache.grid().size(), ivec3(14, 16, 9));
  for (int index = 0; index < 4; ++index) {
    EXPECT_EQ(*cache.read(index).density.at({5, 4, 4}), *frames_[index].density.at({5, 4, 4}));
    EXPECT_LT(distance_between(cache.placement(index).to_world, {0, 0, 0}, {2, 3, 4}), 1e-5);
  }
}

}  // namespace
}  // namespace billow
