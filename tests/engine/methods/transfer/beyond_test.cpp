#include <gmock/gmock.h>

#include <glm/gtc/quaternion.hpp>

#include "analysis/octaves.hpp"
#include "grid/downsample.hpp"
#include "methods/patches/align/flow_frames.hpp"
#include "methods/patches/align/turned_source.hpp"
#include "methods/patches/blend_patches.hpp"
#include "methods/patches/match_reader.hpp"
#include "methods/patches/options.hpp"
#include "methods/transfer/blend/potential_blending.hpp"
#include "methods/transfer/seams/boundary_patches.hpp"
#include "preset/preset_file.hpp"
#include "solver/boundaries.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/quality.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(BeyondThePaper);

TEST_P(BeyondThePaper, ThePotentialGivesBackTheHighBand) {
  const Preset preset = small_preset(dim());
  const std::unique_ptr<Flow> source = setup_of(preset).make_flow(Role::source);
  for (int frame = 0; frame < 8; ++frame) source->advance();
  const Grid& grid = preset.source.grid;
  SourceBands bands(grid, preset.upres);
  bands.update(source->frame(), {.detail_scale = 2});
  Potential potential(grid);
  PotentialSolver(grid, preset.upres).solve(source->frame(), 2, potential);
  FaceField curl(grid);
  potential.curl(Region(grid.all_samples()), curl);

  double error = 0;
  double size = 0;
  for (const Field& high : bands.high()) {
    for_each_cell(grid.cells(), [&](ivec3 p) {
      error += bands.mask().fine()[p] * std::pow(curl[high.stagger()][p] - high[p], 2);
      size += bands.mask().fine()[p] * high[p] * high[p];
    });
  }
  EXPECT_LT(std::sqrt(error / size), 0.1);
  EXPECT_LT(largest_divergence(bands.high()), 5e-3);
}

TEST_P(BeyondThePaper, PatchesWithOneOffsetBlendToTheSourceItself) {
  Dice dice(3);
  for (int trial = 0; trial < 8; ++trial) {
    const Grid grid(dim(), dice.cell({ivec3(9), ivec3(24)}));
    const int size = dice.whole(3, 11);
    const ivec3 offset = grid.each_axis(2);
    Potential source(Grid(dim(), grid.size() + 4));
    for (Field& component : source.components()) component = dice.field(source.grid(), -1, 1);
    PatchLattice lattice(grid, size);
    for_each_cell(lattice.tiles().tiles(), [&](ivec3 tile) { lattice.set_match(tile, {offset}); });
    Potential blended(grid);
    blend_patches(lattice, source.components(), SampleSite::edges, 2, dice.whole(1, size / 2),
                  Region(grid.all_samples()), blended.components());
    for_each_cell(grid.all_samples(), [&](ivec3 p) {
      ASSERT_NEAR(blended.components().back()[p], 2 * source.components().back()[p + offset], 1e-5);
    });
  }
}

TEST_P(BeyondThePaper, ACurlHasNoDivergenceAndPassesNoObstacleOrWall) {
  for (const char* setting :
       {"transfer.seams=blend", R"(transfer={"seams":"blend","align":true})", "method=wavelet"}) {
    Preset preset = small_preset(dim());
    apply_setting(preset, setting);
    apply_setting(preset, R"(regions=[{"position": [0.7, 0.3], "weight": 2}])");
    preset.target.scene.obstacles[0].position.y = 0.35F;
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < 8; ++frame) pipeline.advance();
    const FaceField& detail = *pipeline.method().detail();
    const Grid& grid = detail.grid();
    const float size = peak(detail[0], Region(grid.cells()));
    EXPECT_GT(size, 0.01) << setting;
    EXPECT_LT(largest_divergence(detail), 1e-5 * size) << setting;
    EXPECT_EQ(peak(detail[1], Region(side_faces(grid, 1, 0))), 0) << setting;
    for_each_cell(grid.cells(), [&](ivec3 cell) {
      if (pipeline.method().solids()[0].distance(position_of(cell)) >= 0) return;
      for (const Field& u : detail)
        ASSERT_EQ(std::abs(u[cell]) + std::abs(u[cell + unit(u.stagger())]), 0) << setting;
    });
  }
}

TEST_P(BeyondThePaper, ARegionOfWeightZeroHasNoDetail) {
  for (const char* setting :
       {"transfer.seams=optimize", "transfer.seams=blend", "method=wavelet"}) {
    Preset preset = small_preset(dim());
    apply_setting(preset, setting);
    apply_setting(
        preset,
        R"(regions=[{"shape": "box", "position": [0, 0.5], "size": [0.8, 2, 2], "feather": 0}])");
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < 6; ++frame) pipeline.advance();
    const FaceField& detail = *pipeline.method().detail();
    Box left = detail.grid().cells();
    left.hi.x = left.hi.y * 4 / 10 - 4;
    EXPECT_EQ(peak(detail, Region(left)), vec3(0)) << setting;
    EXPECT_GT(peak(detail, Region(detail.grid().cells())).y, 0.01) << setting;
  }
}

TEST_P(BeyondThePaper, ATurnedMatchTurnsVelocityAndPotentialAlike) {
  const Grid grid = grid_of(20, 20, 20);
  const glm::mat3 turn = least_turn({0, 1, 0}, {2, 1, dim() - 2});
  ASSERT_LT(glm::distance(turn * vec3(0, 1, 0), glm::normalize(vec3(2, 1, dim() - 2))), 1e-6);
  const PatchMatch match{
      .offset = grid.each_axis(1), .is_resampled = true, .fraction = {0.25F, 0, 0}, .turn = turn};
  const Box patch{grid.each_axis(6), grid.each_axis(12, 1)};

  // A linear potential has a uniform curl, and linear interpolation is exact for it.
  Potential source(grid);
  for (float k = 1; Field & component : source.components()) {
    component = field_of(grid, [&](vec3 p) { return glm::dot(p, {k, 2 - k, k * k}); });
    ++k;
  }
  const Region inner(grid.cells().grown(grid.each_axis(-1)));
  FaceField velocity(grid);
  source.curl(inner, velocity);
  Potential turned(grid);
  for (int k = 0; Field & component : turned.components()) {
    Region(patch).for_each([&](const Span& row) {
      MatchReader(match, patch, source.components(), SampleSite::edges)
          .read(k, row, &component[row.start]);
    });
    ++k;
  }
  FaceField curl(grid);
  turned.curl(inner, curl);

  const ivec3 cell = grid.each_axis(8);
  const vec3 expected =
      turn * vec3(velocity[0][cell], velocity[1][cell], dim() == 3 ? velocity[2][cell] : 0);
  for (int axis = 0; axis < dim(); ++axis) {
    float value = 0;
    MatchReader(match, patch, velocity, SampleSite::faces).read(axis, {cell, 1}, &value);
    EXPECT_NEAR(value, expected[axis], 1e-4);
    EXPECT_NEAR(curl[axis][cell], expected[axis], 1e-3);
  }
}

TEST_P(BeyondThePaper, TheSeamsOfATurnedMatchSeeTheSourceTurnedAlike) {
  const Grid grid = grid_of(21, 21, 21);
  const TransferOptions options{.narrow_patch = 7};
  const FaceField source = Dice(3).faces(grid_of(31, 31, 31), 1);
  PatchLattice lattice(grid, options.narrow_patch);
  EXPECT_EQ(TurnedSource(lattice, vorticity_fields(source), options).vorticity().edges().volume(),
            0);

  // Quarter turns take faces to faces, so nothing is lost to interpolation.
  const std::array tiles{grid.each_axis(0), grid.each_axis(1), ivec3(2, 1, 0)};
  glm::mat3 turn = least_turn({0, 1, 0}, dim() == 3 ? vec3(0, 0, 1) : vec3(0, 1, 0));
  for (const ivec3 tile : tiles) {
    turn = least_turn({0, 1, 0}, {1, 0, 0}) * turn;
    const ivec3 offset = grid.each_axis(10 + tile.x) - lattice.tiles().cells_of(tile).lo;
    lattice.set_match(tile, {.offset = offset, .is_resampled = true, .turn = turn});
  }
  FaceField detail(grid);
  lattice.copy(source, {}, Region(grid.all_samples()), detail);
  const TurnedSource turned(lattice, vorticity_fields(source), options);

  for (const ivec3 tile : tiles) {
    const Box patch = lattice.tiles().cells_of(tile);
    const ivec3 offset = turned.lattice().offset(tile).value_or(ivec3(0));
    for_each_cell(Box{patch.lo + grid.each_axis(1), patch.hi}, [&](ivec3 cell) {
      for (int k = 0; k < pair_count(dim()); ++k) {
        ASSERT_NEAR(turned.vorticity().at(cell + offset)[k],
                    vorticity_at(detail, cell, axis_pairs[k]), 1e-4);
      }
    });
  }
}

TEST_P(BeyondThePaper, TheSeamSearchOfATurnedMatchStaysWithinItsPiece) {
  const Grid grid = grid_of(20, 20, 13);
  const TransferOptions options{.narrow_patch = 7, .align = true, .seam_search_range = 33};
  Dice dice(4);
  PatchLattice lattice(grid, options.narrow_patch);
  for_each_cell(lattice.tiles().tiles(), [&](ivec3 tile) { lattice.set_match(tile, {}); });
  const TurnedSource turned(lattice, vorticity_fields(dice.faces(grid, 1)), options);
  RoundedVorticity source(turned.grid());
  RoundedVorticity detail(grid);
  const Region everywhere(grid.all_samples());
  compute_vorticity(dice.faces(grid, 1), everywhere,
                    round_vorticity(turned.vorticity(), 375, source), detail);
  SeamRegion seams(grid);
  seams.update(lattice.tiles(), options.seam_width, ObstacleMask(), {}, everywhere);
  BoundaryPatches patches;
  patches.place(seams, turned.lattice(), everywhere, options, TurnedSource::reach(options));
  for (int iteration = 0; iteration < 3; ++iteration) patches.search(detail, source);

  int furthest = 0;
  for (const BoundaryPatches::Entry& entry : patches.entries()) {
    const ivec3 home = turned.lattice().offset(entry.centre / 7).value_or(ivec3(0));
    const ivec3 moved = glm::abs(entry.offset - home);
    furthest = std::max({furthest, moved.x, moved.y, moved.z});
  }
  EXPECT_EQ(furthest, 2);
}

TEST_P(BeyondThePaper, AWaveFallsIntoItsOwnOctave) {
  const Grid grid = grid_of(96, 6, 4);
  std::vector<ivec3> cells;
  for (int x = 30; x < 66; ++x) cells.emplace_back(x, 2, 0);
  for (int octave = 0; octave < 3; ++octave) {
    const float wavelength = 3.0F * static_cast<float>(1 << octave);
    const FaceField wave = faces_of(
        grid, [&](vec3 p) { return vec3(0, 5 + 2 * std::sin(6.2832F * p.x / wavelength), 0); });
    const std::vector<double> energies = octave_energies(wave, cells, 3);
    // The wave has an energy of 2, of which the filters' soft edges lose up to half.
    for (int i = 0; i < 3; ++i)
      EXPECT_NEAR(energies[i], i == octave ? 1.45 : 0, i == octave ? 0.55 : 0.1);
  }
}

TEST(DefaultPlumeBeyond, BlendAndTheBillowsPresetMeetTheirBounds) {
  const Quality blend = measure_quality(load_preset("plume-2d", {"transfer.seams=blend"}));
  EXPECT_LT(blend.divergence, 1e-4);
  EXPECT_LT(blend.seam, 1.4);
  EXPECT_GT(blend.amplitude, 0.75);
  EXPECT_GT(blend.shape, 0.92);
  const Quality billows = measure_quality(load_preset("billows-2d"));
  EXPECT_THAT(billows.decibels(), testing::Each(testing::DoubleNear(0, 1.5)));
  EXPECT_LT(billows.flicker, 1.25 * billows.source_flicker);
  EXPECT_GT(billows.shape, 0.92);
}

TEST(DefaultPlumeBeyond, AlignedMatchesDoNotMindASidewaysSource) {
  const std::string upright = R"(source={"size":[192,192]})";
  const std::string sideways =
      R"(source={"size":[192,192],"buoyancy_direction":[1,0],"wind":[0.015,0],"emitters.0.position":[0.11,0.5]})";
  const auto quality = [](const std::string& source, const char* align) {
    return measure_quality(load_preset("plume-2d", {source, align}));
  };
  const Quality reference = quality(upright, "transfer.align=true");
  const Quality aligned = quality(sideways, "transfer.align=true");
  EXPECT_NEAR(aligned.amplitude / reference.amplitude, 1, 0.15);
  for (int i = 0; i < 3; ++i)
    EXPECT_NEAR(aligned.decibels()[i], reference.decibels()[i], 10 * std::log10(1.15));
  EXPECT_LT(aligned.divergence, 0.12);
  EXPECT_LT(aligned.flicker, 0.9 * quality(sideways, "transfer.align=false").flicker);
}

}  // namespace
}  // namespace billow
