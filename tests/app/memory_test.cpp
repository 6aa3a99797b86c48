#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "app/process.hpp"
#include "bake/bake.hpp"
#include "formats/json.hpp"
#include "methods/method_list.hpp"
#include "pipeline/requirements.hpp"
#include "preset/preset_file.hpp"
#include "support/recordings.hpp"
#include "support/vdb.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

/// The estimates allow for Debian's libraries. This is how much less those of this build take.
double unused_allowance() {
  static const double bytes = [] {
    const TemporaryFolder folder;
    const Process::Outcome least =
        run_billow({"bake", "plume-2d", "--out", folder / "out", "--frames", "1", "--set",
                    "upres=2", "--threads", "2"});
    EXPECT_EQ(least.status, 0) << least.err;
    return std::max(program_bytes - least.peak_bytes, 0.0);
  }();
  return bytes;
}

testing::Matcher<double> is_within(double ratio, double peak_bytes) {
  return testing::AllOf(testing::Ge(peak_bytes),
                        testing::Le(ratio * peak_bytes + unused_allowance()));
}

void expect_a_close_estimate(const std::string& name, std::vector<std::string> settings,
                             const std::string& format) {
  // The smoke fills the box at once, as it may in any long run.
  for (const char* flow : {"target", "source"})
    settings.push_back(
        fmt::format(R"({}.emitters=[{{"position": [0.5, 0.5, 0.5], "radius": 0.45}}])", flow));
  settings.insert(settings.end(), {"frames=4", "picture.height=100", "library.frames=8"});
  const TemporaryFolder folder;
  std::vector<std::string> words{"bake",     name,   "--out",     folder / "out",
                                 "--export", format, "--threads", "2"};
  for (const std::string& setting : settings) words.insert(words.end(), {"--set", setting});
  const Process::Outcome outcome = run_billow(words);
  ASSERT_EQ(outcome.status, 0) << outcome.err;

  ExportOptions exports;
  exports.set_formats({format});
  const double estimate = bytes_for_bake(*open_shot(load_preset(name, settings)), exports);

  EXPECT_THAT(estimate, is_within(1.5, outcome.peak_bytes))
      << name << " " << settings.front() << " " << format;
}

Process::Outcome run_in_address_space(double megabytes, std::vector<std::string> words) {
  const TemporaryFolder folder;
  words.insert(words.begin(),
               {"prlimit", fmt::format("--as={:.0f}", megabytes * 1e6), BILLOW_PROGRAM});
  words.insert(words.end(), {"--out", folder / "out"});
  return Process(words).wait();
}

TEST(MemoryEstimate, IsFromOneToOneAndAHalfPeaksForEveryMethod) {
  for (const std::string_view method : method_names()) {
    if (method == custom_name || method == replay_name) continue;
    expect_a_close_estimate("plume-3d", {fmt::format("method={}", method)}, "none");
    expect_a_close_estimate("plume-2d", {fmt::format("method={}", method)}, "png");
  }
  expect_a_close_estimate("plume-3d", {"transfer.seams=blend"}, "none");
}

TEST(MemoryEstimate, CountsTheExports) {
  for (const char* format : {"png", "npz", "vdb", "vti"})
    expect_a_close_estimate("plume-3d", {"method=none"}, format);
}

TEST(MemoryOfAHugeDomain, FollowsTheSmokeAndItsVolumeLiesInPlace) {
  const TemporaryFolder folder;
  std::filesystem::create_directory(folder / "in");
  const Grid coarse(3, ivec3(128));
  const ivec3 corner(90, 20, 40);
  for (int index = 0; const StoredFrame& frame : record_plume(3, 2)) {
    Field density(frame.density.grid);
    FaceField velocity(frame.density.grid);
    copy_to(frame.density, density);
    copy_to(frame.velocity, velocity);
    TileMap in_smoke(density.grid(), 1);
    in_smoke.turn_on_above(density, 0, Region(density.grid().cells()), 1);
    write_vdb(folder / fmt::format("in/smoke_{}.vdb", ++index),
              std::array{VdbGrid{"density", read_part(density, coarse, corner), glm::dmat4(1)},
                         VdbGrid{"velocity", read_part(velocity, in_smoke, coarse, corner),
                                 glm::dmat4(1)}},
              {});
  }
  const Process::Outcome outcome = run_billow({"upres", folder / "in", "--factor", "8", "--out",
                                               folder / "out", "--set", "guided.example=0"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  // One whole field of this result would take 4.3 GB.
  EXPECT_THAT(outcome.err, HasSubstr("1024×1024×1024"));
  EXPECT_LT(outcome.peak_bytes, 1e9);
  const GridHeader::Sparse fine = *read_vdb_headers(folder / "out/vdb/frame_0002.vdb")[0].sparse;
  const Box smoke = read_vdb_headers(folder / "in/smoke_2.vdb")[0].sparse->active;
  EXPECT_EQ(fine.resolution, ivec3(1024));
  EXPECT_LT(glm::distance(fine.active.middle() / 8.0F, smoke.middle()), 1.5);

  // Its fields are mapped whole, so such a limit must leave room for more than it uses.
  std::set<int> statuses;
  for (double bytes = outcome.peak_bytes; !statuses.contains(0) && bytes < 8e9; bytes *= 1.15) {
    statuses.insert(run_in_address_space(bytes / 1e6, {"upres", folder / "in", "--factor", "8",
                                                       "--set", "guided.example=0"})
                        .status);
  }
  EXPECT_THAT(statuses, testing::ElementsAre(0, 2));
}

TEST(MemoryEstimate, OfALargeFlipbookIsAtMostAQuarterAboveThePeak) {
  const TemporaryFolder folder;
  const Process::Outcome outcome = run_billow(
      {"bake", "plume-2d", "--out", folder / "out", "--frames", "20", "--export", "flipbook",
       "--set", "picture.height=1600", "--set", "flipbook.size=16384", "--threads", "2", "--json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const double estimate = Json::parse(outcome.out.substr(0, outcome.out.find('\n')))["bytes"];
  EXPECT_THAT(estimate, is_within(1.25, outcome.peak_bytes));
  EXPECT_EQ(Json::parse(contents_of(folder / "out/flipbook.json"))["frame_height"], 1600);
}

TEST(ALimitOnAddressSpace, IsRefusedAtTheStartOrIsEnough) {
  std::set<int> statuses;
  for (double megabytes = 100; statuses.count(0) == 0 && megabytes < 1000; megabytes *= 1.05) {
    const Process::Outcome outcome =
        run_in_address_space(megabytes, {"bake", "plume-2d", "--frames", "2", "--threads", "2"});
    statuses.insert(outcome.status);
    if (outcome.status != 2) continue;
    EXPECT_THAT(outcome.err, HasSubstr("ulimit -v")) << megabytes;
  }
  statuses.erase(127);  // The system's loader says that it could not map the libraries.
  EXPECT_THAT(statuses, testing::ElementsAre(0, 2));
  const Process::Outcome filmed =
      run_in_address_space(300, {"bake", "plume-2d", "--frames", "2", "--export", "mp4"});
  EXPECT_EQ(filmed.status, 2);
  EXPECT_THAT(filmed.err, HasSubstr("ulimit -v"));
  const Process::Outcome crowded =
      run_in_address_space(800, {"bake", "plume-2d", "--threads", "256"});
  EXPECT_EQ(crowded.status, 2);
  EXPECT_THAT(crowded.err, HasSubstr("on 256 thread"));
}

TEST(TooLittleMemory, IsBlamedOnTheKeyThatCostsIt) {
  for (const auto& [preset, key, value] : {std::tuple("foam", "surface.samples", "2000000"),
                                           {"foam", "picture.height", "4096"},
                                           {"plume-2d", "picture.height", "4096"},
                                           {"plume-3d", "source.size", "[256,256,256]"}}) {
    const Process::Outcome refused =
        run_in_address_space(700, {"bake", preset, "--set", fmt::format("{}={}", key, value)});
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, testing::EndsWith(fmt::format("; lower {}\n", key)));
  }
  EXPECT_THAT(
      run_in_address_space(700, {"bake", "plume-3d", "--set", "upres=16", "--set", "method=none"})
          .err,
      testing::AllOf(HasSubstr("upres"), HasSubstr("target.size")));
}

TEST(MemoryEstimate, CountsALookAndASurface) {
  expect_a_close_estimate("fire-and-smoke", {"upres=4"}, "png");
  expect_a_close_estimate("foam", {"surface.samples=60000"}, "ply");
  expect_a_close_estimate("foam", {"surface.samples=15000", "surface.size=10"}, "ply");
}

}  // namespace
}  // namespace billow
