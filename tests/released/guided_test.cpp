// The billows of `guided` may change from release to release. Its shape, mass, channels and
// placement may not.

#include <gmock/gmock.h>

#include <billow/billow.hpp>
#include <cmath>
#include <map>
#include <numeric>

#include "formats/volumes/vdb.hpp"
#include "released/released.hpp"

namespace billow::released {
namespace {

/// The README says how far other seeds come from these limits.
constexpr double least_likeness = 0.96;
constexpr double mass_slack = 0.05;

/// The sums of a scalar field over the cells of a target that is four times coarser.
std::map<std::array<int, 3>, double> coarse_sums(const FieldData& field) {
  std::map<std::array<int, 3>, double> sums;
  const auto [nx, ny, nz] = field.size;
  for (int cell = 0; cell < nx * ny * nz; ++cell)
    sums[{cell % nx / 4, cell / nx % ny / 4, cell / nx / ny / 4}] += field.values[cell];
  return sums;
}

/// The cosine between two fields at the target's scale, where billows hardly show.
double likeness(const FieldData& a, const FieldData& b) {
  const auto sums_of_b = coarse_sums(b);
  double ab = 0;
  double aa = 0;
  double bb = 0;
  for (const auto& [cell, sum] : coarse_sums(a)) {
    ab += sum * sums_of_b.at(cell);
    aa += sum * sum;
    bb += sums_of_b.at(cell) * sums_of_b.at(cell);
  }
  return ab / std::sqrt(aa * bb);
}

double mass_of(const FieldData& field) {
  return std::accumulate(field.values.begin(), field.values.end(), 0.0);
}

void expect_placement_kept(const std::filesystem::path& then, const std::filesystem::path& now) {
  const std::vector<GridHeader> grids = read_vdb_headers(now);
  for (const GridHeader& old : read_vdb_headers(then)) {
    SCOPED_TRACE(old.name);
    const auto grid = std::ranges::find(grids, old.name, &GridHeader::name);
    ASSERT_NE(grid, grids.end());
    EXPECT_EQ(grid->channels, old.channels);
    EXPECT_EQ(grid->is_staggered, old.is_staggered);
    const GridHeader::Sparse is = grid->sparse.value_or(GridHeader::Sparse{});
    const GridHeader::Sparse was = old.sparse.value_or(GridHeader::Sparse{.fps = -1});
    EXPECT_EQ(is.resolution, was.resolution);
    EXPECT_EQ(is.up_axis, was.up_axis);
    EXPECT_EQ(is.fps, was.fps);
    for (int column = 0; column < 4; ++column)
      EXPECT_LT(glm::distance(is.to_world[column], was.to_world[column]), 1e-9);
  }
}

/// `now` is the last of its sequence.
void expect_smoke_kept(const std::filesystem::path& then, const std::filesystem::path& now) {
  expect_placement_kept(then, now);
  const Simulation files = Simulation::from_files(now);
  const FrameData frame = files.frame(files.frames() - 1);
  const FrameData old_frame = Simulation::from_files(then).frame(0);
  ASSERT_GE(old_frame.fields.size(), 3);
  for (const auto& [name, old] : old_frame.fields) {
    SCOPED_TRACE(name);
    ASSERT_TRUE(frame.fields.contains(name));
    const FieldData& field = frame.fields.at(name);
    ASSERT_EQ(field.size, old.size);
    if (old.components > 1) continue;
    EXPECT_GT(likeness(old, field), least_likeness);
    EXPECT_NEAR(mass_of(field) / mass_of(old), 1, mass_slack);
  }
}

TEST(ReleasedGuided, EachStyleKeepsItsSmoke) {
  for (const std::string style : {"billowy", "wispy", "rough"}) {
    SCOPED_TRACE(style);
    const TemporaryFolder folder;
    output_of(run_billow({"upres", pinned("0.2/cache-3d"), "--out", folder / "out", "--style",
                          style, "--fields", "density,flame,temperature", "--set", "vdb.half=true",
                          "--first", "18"}));
    expect_smoke_kept(pinned("0.2/guided/" + style + ".vdb"), folder / "out/vdb/frame_0018.vdb");
  }
}

TEST(ReleasedGuided, ASimulatedTargetKeepsItsSmoke) {
  const TemporaryFolder folder;
  output_of(run_billow({"bake", pinned("0.2/fire-2d.json"), "--out", folder / "out", "--set",
                        "method=guided", "--frames", "16", "--first", "16", "--export", "vdb",
                        "--set", "vdb.half=true"}));
  expect_smoke_kept(pinned("0.2/guided/scene.vdb"), folder / "out/vdb/frame_0016.vdb");
}

TEST(ReleasedGuided, AnInterruptedUpresResumesToTheSameSmoke) {
  const TemporaryFolder folder;
  const std::filesystem::path bake = copy_bake("0.2/interrupted", folder);
  ASSERT_TRUE(std::filesystem::exists(bake / "checkpoint.bin"));
  backdate(bake / "vdb/frame_0014.vdb");
  const Process::Outcome outcome = run_billow(
      {"upres", pinned("0.2/cache-2d"), "--out", bake, "--set", "source.size=[40,48]", "--resume"});
  output_of(outcome);
  EXPECT_THAT(outcome.err, testing::ContainsRegex("between frames 14 and 15.*--redo=1[1-4]-14"));
  expect_smoke_kept(pinned("0.2/guided/resumed.vdb"), bake / "vdb/frame_0022.vdb");
  EXPECT_TRUE(is_still_backdated(bake / "vdb/frame_0014.vdb"));
  EXPECT_FALSE(std::filesystem::exists(bake / "checkpoint.bin"));
  expect_whole_rows(bake / "stats.csv", 11, 22);
}

}  // namespace
}  // namespace billow::released
