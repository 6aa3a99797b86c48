#include <gmock/gmock.h>
#include <zlib.h>

#include <numeric>

#include "formats/checksummed.hpp"
#include "formats/files.hpp"
#include "formats/user_folder.hpp"
#include "grid/filter.hpp"
#include "methods/library/libraries.hpp"
#include "methods/library/options.hpp"
#include "methods/library/patch_synthesis.hpp"
#include "methods/method_info.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/quality.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(PatchLibraries);

/// A library of one frame, byte by byte as docs/library.md has version 1.
std::string library_of(const PatchContent& content) {
  const int dim = content.size.z > 1 ? 3 : 2;
  std::vector<Bytef> steps(content.values.size());
  std::adjacent_difference(content.values.begin(), content.values.end(), steps.begin());
  std::string packed(compressBound(steps.size()), '\0');
  uLongf size = packed.size();
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, steps.data(), steps.size());
  packed.resize(size);

  const std::string header("BILLOWPL\1\0\0\0", 12);
  std::string index = header;
  append_number(index, std::array{dim, content.size.x, 0, 0, 1, 1, 20, 0, static_cast<int>(size)});
  append_number(index, checksum_of(packed));
  index.append(dim == 3 ? 2 * 718 : 2 * 74, '\0');
  append_number(index, checksum_of(index));
  std::string file = header;
  append_number(file, std::uint64_t{20 + size});
  return file + packed + index;
}

TEST_P(PatchLibraries, AStampIsItsContentThroughTheCageInTheTargetsRange) {
  const TemporaryFolder folder;
  const Grid coarse = grid_of(10, 10, 10);
  PatchContent ramp(coarse.each_axis(18, 1));
  for_each_cell(ramp.cells(),
                [&](ivec3 cell) { ramp[cell] = static_cast<std::uint8_t>(15 * cell.x); });
  write_file(folder / "ramp", library_of(ramp));
  const Library library(folder / "ramp");
  EXPECT_EQ(library.read(0, 0).values, ramp.values);

  // The cage's first axis points down, and the target rises along x from 1.225 to 1.775 within it.
  const Field target = field_of(coarse, [](vec3 p) { return 1 + p.x / 10; });
  const TrackedPatch patch{
      .clip = 0, .cage = {dim(), coarse.cells().middle(), glm::mat3(0, -3, 0, 3, 0, 0, 0, 0, 3)}};
  const auto stamped = [&](const std::vector<TrackedPatch>& patches, float strength) {
    Stamper stamper(coarse, 4, {.strength = strength, .follow = 0});
    stamper.begin_frame(target);
    Field fine(coarse.refined(4));
    stamper.stamp(library, patches, 0, {}, fine);
    return fine;
  };
  const Field fine = stamped({patch}, 1);
  const int z = dim() == 3 ? 20 : 0;
  for (int y = 14; y < 26; ++y) {
    const double in_content = (20 - (y + 0.5)) / 24 * 18 + 8.5;
    ASSERT_NEAR(fine[ivec3(19, y, z)], 1.225 + 0.55 * in_content / 17, 1e-4);
  }
  EXPECT_NEAR(fine[ivec3(4, 20, z)], 1 + 4.5 / 40, 1e-5);
  EXPECT_LT(largest_difference(stamped({patch, patch, patch}, 0), stamped({}, 1)), 1e-6);
  EXPECT_NEAR(stamped({patch, patch, patch}, 1)[ivec3(19, 17, z)], fine[ivec3(19, 17, z)], 1e-5);
}

TEST_P(PatchLibraries, TheResultFollowsTheTargetAndKeepsOutOfObstacles) {
  const Preset preset = library_preset(dim());
  SmokePipeline pipeline(preset);
  for (int frame = 0; frame < preset.frames; ++frame) pipeline.advance();
  const Field& density = pipeline.method().density();
  EXPECT_NEAR(total(density) / std::pow(preset.upres, dim()) / total(pipeline.target().density), 1,
              0.15);
  EXPECT_LT(glm::distance(centre_of_mass(density), centre_of_mass(pipeline.target().density)),
            0.02);
  const Solid solid = pipeline.method().solids()[0];
  for_each_cell(density.samples(), [&](ivec3 cell) {
    ASSERT_TRUE(solid.distance(position_of(cell)) < 0 ? density[cell] == 0 : density[cell] >= 0);
  });
}

TEST(PatchLibrary, TheLookupIsTheNearestOfAllMomentsWithRoom) {
  const Preset preset = library_preset(2);
  const std::shared_ptr<const Library> library = open_library(setup_of(preset), ignore_progress);
  const Lookup lookup(*library, preset.options<LibraryOptions>());
  const std::vector<Clip>& clips = library->index().clips;
  const int fade = preset.options<LibraryOptions>().fade;
  for (const Clip& asked : clips) {
    const Descriptor& query = asked.descriptors.front();
    float least = 10;
    for (int clip = 0; clip < std::ssize(clips); ++clip) {
      for (int frame = Clip::stride; frame + 2 * fade <= clips[clip].length();
           frame += Clip::stride)
        least = std::min(least, lookup.distance(query, {clip, frame}));
    }
    ASSERT_NEAR(lookup.distance(query, lookup.nearest(query)), least, 1e-5);
  }
  EXPECT_GT(clips.size(), 10);
}

TEST(PatchLibrary, IsBuiltOnceForASourceAndAgainIfItsCacheIsDamaged) {
  Preset preset = library_preset(2);
  preset.seed = 41;
  std::string told;
  const auto open = [&] {
    told.clear();
    return open_library(setup_of(preset),
                        [&](std::string_view activity, int, int) { told += activity; })
        ->path();
  };
  const std::filesystem::path path = open();
  EXPECT_THAT(told, HasSubstr("Building"));
  EXPECT_EQ(path.parent_path(), user_folder("XDG_CACHE_HOME", "") / "libraries");
  const std::string bytes = contents_of(path);
  preset.target.scene.buoyancy = preset.options<LibraryOptions>().motion_weight = 3;
  preset.frames = 50;
  EXPECT_EQ(open(), path);
  EXPECT_EQ(told, "");

  write_file(path, bytes.substr(0, 100));
  run_with({3}, [&] { open(); });
  EXPECT_THAT(told, HasSubstr("truncated"));
  EXPECT_TRUE(contents_of(path) == bytes);
  preset.source.scene.vorticity = 0;
  EXPECT_NE(open(), path);
}

TEST(PatchLibrary, TheCacheDropsTheOldestLibrariesAndWhatAKilledBuildLeft) {
  const std::filesystem::path folder = user_folder("XDG_CACHE_HOME", "") / "libraries";
  std::filesystem::create_directories(folder);
  const auto leave = [&](const char* name, int minutes_ago) {
    write_file(folder / name, "");
    std::filesystem::resize_file(folder / name, 2'500'000'000);  // Sparse, so it takes no disk.
    std::filesystem::last_write_time(folder / name, std::filesystem::file_time_type::clock::now() -
                                                        std::chrono::minutes(minutes_ago));
  };
  leave("recent.patches", 10);
  leave("old.patches", 20);
  leave("growing.part", 1);
  leave("abandoned.part", 90);
  leave("notes.txt", 90);

  Preset preset = library_preset(2);
  preset.seed = 43;
  EXPECT_TRUE(std::filesystem::exists(open_library(setup_of(preset), ignore_progress)->path()));
  for (const char* name : {"recent.patches", "growing.part", "notes.txt"})
    EXPECT_TRUE(std::filesystem::remove(folder / name)) << name;
  for (const char* name : {"old.patches", "abandoned.part"})
    EXPECT_FALSE(std::filesystem::remove(folder / name)) << name;
}

TEST(PatchLibrary, ADamagedOrMismatchedOneIsRefusedWithTheCause) {
  const TemporaryFolder folder;
  Preset preset = library_preset(2);
  preset.options<LibraryOptions>().path = folder / "mine";
  build_library(setup_of(preset), preset.options<LibraryOptions>().path, ignore_progress);
  const std::string good = contents_of(preset.options<LibraryOptions>().path);
  const auto cause = [&](const std::string& bytes, const Preset& run) {
    write_file(preset.options<LibraryOptions>().path, bytes);
    return refusal([&] { open_library(setup_of(run), ignore_progress); });
  };
  const auto changed = [&](std::size_t at) {
    std::string bytes = good;
    bytes[at] ^= 3;
    return bytes;
  };
  EXPECT_EQ(cause(good, preset), "no error");
  EXPECT_THAT(cause("", preset), HasSubstr("mine: it is not a Billow patch library"));
  EXPECT_THAT(cause(changed(8), preset), HasSubstr("version 2, and this Billow reads version 1"));
  EXPECT_THAT(cause(changed(40), preset),
              HasSubstr("mine: it is damaged: the checksum of frame 0"));
  Dice dice(1);
  for (int trial = 0; trial < 40; ++trial) {
    const int at = trial < 20 ? trial : dice.whole(0, static_cast<int>(good.size()) - 1);
    ASSERT_THAT(cause(changed(at), preset), HasSubstr("mine: it is ")) << at;
    ASSERT_THAT(cause(good.substr(0, at), preset), HasSubstr("mine: it is ")) << at;
  }

  Preset other = preset;
  other.options<LibraryOptions>().descriptor = DescriptorKind::plain;
  EXPECT_THAT(cause(good, other), HasSubstr("built with library.descriptor=learned"));
  other.target = small_preset(3).target;
  EXPECT_THAT(cause(good, other), HasSubstr("it is 2D, and the target is 3D"));
  preset.options<LibraryOptions>().weights = folder / "weights";
  write_file(preset.options<LibraryOptions>().weights, Networks(2).encode());
  EXPECT_THAT(cause(good, preset), HasSubstr("other weights"));
  write_file(preset.options<LibraryOptions>().weights, Networks(3).encode());
  EXPECT_THAT(cause(good, preset), HasSubstr("weights: its weights are for 3D"));
}

TEST(PatchLibrary, WorksFromAndOnShortImportedFlowsButNotFromASourceWithoutSmoke) {
  const TemporaryFolder folder;
  write_as_uni(folder / "", record_plume(2, 6));
  for (const bool as_source : {false, true}) {
    Preset preset = importing(2, folder / "", as_source);
    preset.method = "library";
    preset.upres = 2;
    preset.options<LibraryOptions>().frames = 10;
    EXPECT_GT(measure_quality(preset).shape, 0.92);
  }
  Preset clear = library_preset(2);
  clear.source.scene.emitters.clear();
  EXPECT_THAT(refusal([&] { SmokePipeline{clear}; }), HasSubstr("no patches"));
  clear.options<LibraryOptions>().patch = 20;
  EXPECT_THAT(refusal([&] { SmokePipeline{clear}; }), HasSubstr("library.patch = 20"));
}

TEST(PatchLibrary, HoldsNoHoleOfAnObstacleInTheSource) {
  Preset preset = library_preset(2);
  preset.source.scene = {.emitters = {{.shape = Emitter::ball(vec3(0.5F), 0.3F), .speed = 0}},
                         .obstacles = {{.radius = 0.03F}},
                         .buoyancy = 0};
  const std::shared_ptr<const Library> library = open_library(setup_of(preset), ignore_progress);
  // The rim of the smoke leaves an edge of a patch empty; the obstacle would leave an island.
  for (int clip = 0; clip < std::ssize(library->index().clips); ++clip) {
    const PatchContent content = library->read(clip, 0);
    for_each_cell({{10, 10, 0}, {22, 22, 1}}, [&](ivec3 p) {
      ASSERT_FALSE(content[p] < 50 && content[p + 6 * unit(0)] > 200 &&
                   content[p - 6 * unit(0)] > 200);
    });
  }
}

TEST(PatchLibrary, AFaintPlumeKeepsItsMassBesideADenseOne) {
  Preset preset = library_preset(2);
  preset.target.grid = Grid(2, {30, 20, 1});
  preset.target.scene.obstacles.clear();
  preset.target.scene.emitters = {{Emitter::ball({0.2F, 0.3F, 0.5F}, 0.15F), 1},
                                  {Emitter::ball({0.8F, 0.3F, 0.5F}, 0.15F), 0.05F}};
  SmokePipeline pipeline(preset);
  for (int frame = 0; frame < preset.frames; ++frame) pipeline.advance();
  const auto right_half = [](const Field& density) {
    const ivec3 size = density.grid().size();
    double mean = 0;
    for_each_cell({{size.x / 2, 0, 0}, size},
                  [&](ivec3 cell) { mean += density[cell] / static_cast<float>(size.x * size.y); });
    return mean;
  };
  EXPECT_NEAR(right_half(pipeline.method().density()) / right_half(pipeline.target().density), 1,
              0.15);
}

TEST(PatchLibrary, ARunDoesNotGoOnWithAnotherLibrary) {
  const TemporaryFolder folder;
  Preset preset = library_preset(2);
  preset.options<LibraryOptions>().path = folder / "mine";
  build_library(setup_of(preset), preset.options<LibraryOptions>().path, ignore_progress);
  SmokePipeline first(preset);
  first.advance();
  const BakeOptions options{.folder = folder / "out", .resume = true};
  bake(preset, options);

  Preset other = preset;
  other.options<LibraryOptions>().frames = 5;
  build_library(setup_of(other), preset.options<LibraryOptions>().path, ignore_progress);
  std::filesystem::last_write_time(
      preset.options<LibraryOptions>().path,
      std::filesystem::file_time_type::clock::now() + std::chrono::hours(1));
  EXPECT_THAT(refusal([&] { check_bake(preset, options); }), HasSubstr("mine has changed"));
  EXPECT_THAT(refusal([&] {
                preset.method_info()
                    .make(setup_of(preset), ignore_progress)
                    ->restore(first.method().save(), nullptr);
              }),
              HasSubstr("mine is not the library"));
}

/// The largest change of a small neighbourhood from one frame to the next, as a mean over the worst
/// frames. That of the very worst depends on rounding.
float largest_jump(const Preset& preset) {
  SmokePipeline pipeline(preset);
  Field last;
  std::vector<float> jumps;
  for (int frame = 1; frame <= preset.frames; ++frame) {
    pipeline.advance();
    Field now = pipeline.method().density().clone();
    smooth(now, 4);
    if (frame > 20) jumps.push_back(largest_difference(now, last));
    last = std::move(now);
  }
  constexpr int worst = 9;
  std::ranges::sort(jumps, std::greater{});
  return std::reduce(jumps.begin(), jumps.begin() + worst) / worst;
}

TEST(LongPatchLibrary, ThePlumeKeepsItsShapeGainsDetailAndDoesNotPop) {
  Preset preset = load_preset("plume-2d", {"method=library"});
  const Quality quality = measure_quality(preset);
  EXPECT_GT(quality.shape, 0.92);
  EXPECT_NEAR(quality.mass, 1, 0.1);
  EXPECT_GT(quality.texture,
            1.3 * measure_quality(load_preset("plume-2d", {"method=none"})).texture);

  const float allowed =
      1.4F * largest_jump(load_preset("plume-2d", {"method=direct", "target.vorticity=0.13"}));
  EXPECT_LT(largest_jump(preset), allowed);
  preset.options<LibraryOptions>().path = open_library(setup_of(preset), ignore_progress)->path();
  preset.options<LibraryOptions>().fade = 1;
  EXPECT_GT(largest_jump(preset), allowed);
}

}  // namespace
}  // namespace billow
