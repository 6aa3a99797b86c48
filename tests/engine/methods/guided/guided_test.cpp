#include <gmock/gmock.h>

#include <algorithm>

#include "grid/calculus.hpp"
#include "methods/guided/guided.hpp"
#include "methods/guided/sharp_guide.hpp"
#include "preset/preset_file.hpp"
#include "solver/boundaries.hpp"
#include "solver/solver.hpp"
#include "solver/stored_flow.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/quality.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(GuidedRun);

Preset guided(Preset preset, const std::vector<std::string>& settings = {}) {
  preset.method = "guided";
  for (const std::string& setting : settings) apply_setting(preset, setting);
  return preset;
}

SmokePipeline after_frames(const Preset& preset, int frames) {
  SmokePipeline pipeline(preset);
  for (int frame = 0; frame < frames; ++frame) pipeline.advance();
  return pipeline;
}

TEST_P(GuidedRun, TheDetailKeepsItsToleranceAndStaysOutOfObstaclesAndWalls) {
  for (const char* factor : {"upres=2", "upres=3", "upres=4"}) {
    const Preset preset =
        guided(small_preset(dim()),
               {factor, "substeps=2", "guided.example=0", "guided.pressure_tolerance=0.001",
                "target.open.bottom=false", "target.obstacles.0.position=[0.5,0.3,0.5]"});
    SmokePipeline pipeline = after_frames(preset, 6);
    const FaceField& detail = *pipeline.method().detail();
    const Grid& grid = detail.grid();
    EXPECT_GT(peak(detail[0], Region(grid.cells())), 0.01);
    EXPECT_LT(largest_divergence(detail), 0.0011);
    EXPECT_EQ(peak(detail[1], Region(side_faces(grid, 1, 0))), 0);
    int inside = 0;
    for_each_cell(grid.cells(), [&](ivec3 cell) {
      if (pipeline.method().solids()[0].distance(position_of(cell)) >= 0) return;
      ++inside;
      ASSERT_EQ(pipeline.method().density()[cell], 0);
      for (const Field& faces : detail)
        ASSERT_EQ(std::abs(faces[cell]) + std::abs(faces[cell + unit(faces.stagger())]), 0);
    });
    EXPECT_GT(inside, 0);
  }
}

TEST_P(GuidedRun, AMaskOfObstaclesKeepsSmokeAndDetailOut) {
  const Preset preset = guided(small_preset(dim()), {"target.obstacles=[]", "guided.example=0"});
  const Field mask = field_of(preset.target.grid, [&](vec3 p) {
    const vec3 share = p / vec3(preset.target.grid.size());
    return share.y > 0.25F && share.y < 0.4F && share.x < 0.5F ? 1.0F : 0.0F;
  });
  const std::unique_ptr<Flow> target = setup_of(preset).make_flow(Role::target);
  Guided method(setup_of(preset));
  FineSmoke plain(preset.target.grid, preset.upres, {});
  for (int frame = 0; frame < 6; ++frame) {
    target->advance();
    FlowFrame masked = target->frame();
    masked.obstacles = &mask;
    method.advance({masked});
    plain.begin_frame(masked);
  }
  const Region& solid = plain.obstacles().solid_cells();
  ASSERT_GT(solid.cells(), 0);
  EXPECT_GT(peak(method.density(), plain.obstacles().nearby_cells()), 0);
  EXPECT_EQ(peak(method.density(), solid), 0);
  EXPECT_EQ(peak(*method.detail(), solid), vec3(0));
}

TEST_P(GuidedRun, ItWorksOnlyNearTheSmokeAndNotInARegionOfNoWeight) {
  const Preset preset =
      guided(small_preset(dim()),
             {"target.obstacles=[]",
              R"(regions=[{"shape":"box","position":[0,0.5,0.5],"size":[0.8,4,4],"feather":0}])"});
  SmokePipeline pipeline = after_frames(preset, 4);
  const FaceField& detail = *pipeline.method().detail();
  const ZoneWeights weights(setup_of(preset).fine_scene(), detail.grid(), 4);
  std::array<float, 2> largest{};
  for_each_cell(detail.grid().cells(), [&](ivec3 cell) {
    float& on_this_side = largest[weights.at(position_of(cell)) > 0 ? 1 : 0];
    on_this_side = std::max(on_this_side, std::abs(detail[1][cell]));
  });
  EXPECT_EQ(largest[0], 0);
  EXPECT_GT(largest[1], 0.01);
  EXPECT_LT(pipeline.stats().report.active_cells, detail.grid().cells().volume() / 2);
}

TEST_P(GuidedRun, AnyThreadCountAndARewindGiveTheSameArrays) {
  const TemporaryFolder files;
  write_as_uni(files / "", record_plume(dim(), 6));
  for (const Preset& preset :
       {guided(small_preset(dim())),
        guided(importing(dim(), files / ""),
               {"substeps=2", "source.start=3", "guided.example=0.5", "guided.sharpness=1"})}) {
    std::vector<StoredFlow> targets;
    std::vector<StoredFlow> sources;
    std::vector<MethodState> states;
    SmokePipeline pipeline(preset);
    run_with({.threads = 1}, [&] {
      for (int frame = 0; frame < 5; ++frame) {
        pipeline.advance();
        targets.emplace_back(pipeline.target());
        sources.emplace_back(pipeline.source().value());
        states.push_back(pipeline.method().save());
      }
    });
    Method& method = pipeline.method();
    const auto expected = std::pair(to_array(method.density()), to_array(method.velocity()));
    for (const int kept : {2, 0}) {
      const FlowFrame last = targets[std::max(kept - 1, 0)].view();
      method.restore(kept > 0 ? states[kept - 1] : MethodState{}, kept > 0 ? &last : nullptr);
      run_with({.threads = 3}, [&] {
        for (int frame = kept; frame < 5; ++frame) {
          const FlowFrame source = sources[frame].view();
          method.advance({targets[frame].view(), &source});
        }
      });
      EXPECT_TRUE(std::pair(to_array(method.density()), to_array(method.velocity())) == expected)
          << "from frame " << kept;
    }
  }
}

TEST_P(GuidedRun, WithNoExampleItNeedsNoSourceAndStillHasEddies) {
  const Preset preset =
      guided(small_preset(dim()), {"guided.example=0", "transfer.narrow_patch=200"});
  SmokePipeline pipeline = after_frames(preset, 5);
  EXPECT_FALSE(pipeline.source().has_value());
  EXPECT_GT(peak((*pipeline.method().detail())[0], Region(preset.fine_grid().cells())), 0.02);
}

/// Returns the fine smoke, at a factor of 4, of a motionless target with these densities.
Field guided_through(const Grid& coarse, int frames,
                     FunctionRef<float(int frame, vec3)> density_at) {
  const Scene scene{.emitters = {}, .follow = 0.25F, .emits_as_target = true};
  const FaceField still(coarse);
  GuidedFrame known;
  FineSmoke smoke(coarse, 4, scene);
  const FaceField no_detail(smoke.grid());
  smoke.set_guides([&](std::size_t scalar) {
    return std::make_unique<SharpGuide>(smoke, 4, scalar, GuidedOptions{}, known, no_detail);
  });
  for (int frame = 1; frame <= frames; ++frame) {
    const Field density = field_of(coarse, [&](vec3 p) { return density_at(frame, p); });
    known.target = measure_target({frame, density, still, {}});
    smoke.begin_frame({frame, density, still, {}});
    smoke.advect(nullptr, vec3(0));
  }
  return smoke.smoke().density().clone();
}

/// A ball with an edge three coarse cells wide, halfway up a grid of 16.
float soft_ball(vec3 p, float x) {
  return 1 - glm::smoothstep(2.5F, 5.5F, std::hypot(p.x - x, p.y - 8));
}

TEST_P(GuidedRun, SmokeIsBornSharpAndEvenATinyEmitterBesideAStrongOneIsFound) {
  const Field smoke = guided_through(grid_of(32, 16, 4), 3, [](int frame, vec3 p) {
    return soft_ball(p, 8) + (frame > 1 ? 0.02F * soft_ball(p, 24) : 0);
  });
  const float* row = &smoke[{0, 32, 0}];
  const auto is_of_an_edge = [](float value) { return value > 0.1F && value < 0.8F; };
  EXPECT_LE(std::count_if(row, row + 32, is_of_an_edge), 3);

  EXPECT_NEAR(row[32], 1, 0.02);
  EXPECT_NEAR(row[96], 0.02, 0.003);
  EXPECT_EQ(row[64], 0);
}

TEST_P(GuidedRun, FogThatIsThereFromTheStartOrGathersSlowlyKeepsItsMass) {
  const Grid coarse = grid_of(24, 16, 4);
  const auto fog = [](int frame, vec3 p) {
    return std::pow(1.03F, static_cast<float>(frame)) * (0.3F + soft_ball(p, 8));
  };
  for (const auto& [frames, tolerance] : {std::pair(1, 1e-4), std::pair(25, 0.15)}) {
    const Field target = field_of(coarse, [&, last = frames](vec3 p) { return fog(last, p); });
    EXPECT_NEAR(total(guided_through(coarse, frames, fog)) / std::pow(4, dim()) / total(target), 1,
                tolerance);
  }
}

TEST_P(GuidedRun, SmokeDissolvesAsQuicklyAsTheTargetsAndLeavesNothing) {
  const Grid coarse = grid_of(24, 16, 4);
  const auto dissolving = [](int frame, vec3 p) {
    return std::max(soft_ball(p, 8) - 0.25F * static_cast<float>(frame - 1), 0.0F);
  };
  const auto mass_at = [&](int frame) {
    return total(field_of(coarse, [&](vec3 p) { return dissolving(frame, p); }));
  };
  for (int frames = 2; frames <= 4; ++frames) {
    EXPECT_NEAR(total(guided_through(coarse, frames, dissolving)) / std::pow(4, dim()),
                mass_at(frames), 0.2 * std::max(mass_at(frames), mass_at(1) / 4));
  }
  EXPECT_EQ(total(guided_through(coarse, 5, dissolving)), 0);
}

/// Returns the method as it is for files, for a test that makes up the frames itself.
std::unique_ptr<Guided> guided_for_files(int dim) {
  const TemporaryFolder files;
  write_as_uni(files / "", record_plume(dim, 2));
  return std::make_unique<Guided>(
      setup_of(guided(importing(dim, files / ""), {"guided.example=0"})));
}

TEST_P(GuidedRun, SmokeStopsAtAnObstacleThatOnlyShowsAsASuddenEndOfTheTargets) {
  const auto method = guided_for_files(dim());
  const Grid fine = method->smoke().grid();
  const Field density = field_of(fine.coarsened(4), [](vec3 p) {
    return p.y < 8 ? std::exp(-std::pow(std::hypot(p.x - 5, p.y - 7) / 1.5F, 2.0F)) : 0;
  });
  FaceField upward(density.grid());
  upward[1].fill(0.5F);
  for (int frame = 1; frame <= 8; ++frame) method->advance({{frame, density, upward, {}}});
  const auto peak_above = [&](int height) {
    return peak(method->density(), Region(Box{{0, height, 0}, fine.size()}));
  };
  EXPECT_GT(peak_above(4 * 7), 0.5);
  EXPECT_LT(peak_above(4 * 9), 0.1);
  EXPECT_EQ(peak_above(4 * 10), 0);
}

TEST_P(GuidedRun, TheDetailFollowsANewTimeScaleAtOnce) {
  const auto method = guided_for_files(dim());
  Solver solver(method->smoke().grid().coarsened(4), {.buoyancy = 0.6F}, 1);
  const auto speed_at = [&](float time_scale) {
    solver.advance();
    FaceField velocity = solver.velocity().clone();
    for (Field& faces : velocity)
      for_each_cell(faces.samples(), [&](ivec3 face) { faces[face] *= time_scale; });
    method->advance({{solver.frame().number, solver.frame().density, velocity, {}}});
    return peak((*method->detail())[0], Region(method->smoke().grid().cells()));
  };
  for (int frame = 1; frame < 20; ++frame) speed_at(1);
  const float before = speed_at(1);
  float slow = 0;
  for (int frame = 0; frame < 3; ++frame) {
    slow = speed_at(0.25F);
    EXPECT_NEAR(slow / before, 0.25, 0.07);
  }
  EXPECT_NEAR(speed_at(1) / slow, 4, 1.2);
}

TEST(GuidedLimits, EddiesThatStayInAStretchedFlowReachOnlyAFewTimesItsSpeed) {
  const auto method = guided_for_files(3);
  const Grid coarse = method->smoke().grid().coarsened(4);
  const vec3 middle = coarse.cells().middle();
  const Field density =
      field_of(coarse, [&](vec3 p) { return std::exp(-glm::distance(p, middle) / 3); });
  const FaceField stagnating =
      faces_of(coarse, [&](vec3 p) { return vec3(0.3F, -0.3F, 0) * (p - middle); });
  const Region cells(method->smoke().grid().cells());
  for (int frame = 1; frame <= 20; ++frame) method->advance({{frame, density, stagnating, {}}});
  EXPECT_LT(peak((*method->detail())[1], cells),
            6 * 4 * peak(stagnating[1], Region(coarse.cells())));
}

TEST(GuidedEdges, ASoftSourceGivesSoftSmokeAndACrispOneCrisp) {
  const auto veil_with = [](const char* transport, const char* advection) {
    SmokePipeline pipeline = after_frames(guided(small_preset(2), {transport, advection}), 30);
    const Field& density = pipeline.method().density();
    return LookMeter(density.grid(), ScratchPool())
        .measure(density, Region(density.samples()), pipeline.target().velocity)
        .veil;
  };
  EXPECT_GT(veil_with("source.transport=advected", "source.advection=semi_lagrangian"),
            2 * veil_with("source.transport=mapped", "source.advection=maccormack"));
}

TEST(LongGuided, SoftEdgesInAFastFlowDoNotFlicker) {
  SmokePipeline pipeline = after_frames(
      guided(load_preset("campfire-3d"), {"upres=2", "source.transport=advected"}), 30);
  const auto next_veil = [&] {
    pipeline.advance();
    const Field& density = pipeline.method().density();
    return measure_veil(density, Region(density.samples()));
  };
  float last = next_veil();
  float changes = 0;
  for (int frame = 0; frame < 20; ++frame) {
    const float veil = next_veil();
    changes += std::abs(std::log(veil / std::exchange(last, veil)));
  }
  EXPECT_LT(changes / 20, 0.2);  // Steering that overshoots in each frame gives 0.45.
}

TEST(LongGuided, ABuiltInFireGetsAsHotAsItsTarget) {
  SmokePipeline pipeline = after_frames(load_preset("explosion-3d"), 26);
  const auto heat_of = [](std::span<const Channel> channels) {
    return total(channels[index_of(channels, temperature_name).value()].values);
  };
  EXPECT_NEAR(
      heat_of(pipeline.method().smoke().channels()) / 64 / heat_of(pipeline.target().channels), 1,
      0.06);
}

TEST(GuidedFactors, ANarrowTargetRunsAtEachOfThem) {
  for (int factor = 2; factor <= 16; ++factor) {
    Preset preset =
        guided(small_preset(2), {"guided.example=0", "target.size=[7,12]", "target.obstacles=[]"});
    preset.upres = factor;
    SmokePipeline pipeline = after_frames(preset, 3);
    EXPECT_LT(largest_divergence(*pipeline.method().detail()), 0.021) << factor;
    EXPECT_NEAR(
        total(pipeline.method().density()) / factor / factor / total(pipeline.target().density), 1,
        0.25)
        << factor;
  }
}

TEST(DefaultPlumeGuided, LooksLikeACalmAnOrdinaryAndARoughSourceInTurn) {
  double finest_before = 0;
  for (const char* name : {"calm-source", "plume-2d", "rough-source"}) {
    SCOPED_TRACE(name);
    const Quality quality = measure_quality(guided(load_preset(name)));
    // The runs are chaotic, so another processor's rounding acts as another seed would.
    for (std::size_t i = 0; i < quality.relief.by_scale.size(); ++i)
      EXPECT_NEAR(quality.relief.by_scale[i] / quality.source_relief.by_scale[i], 1, 0.3);
    EXPECT_GT(quality.relief.by_scale[0], 1.1 * finest_before);
    finest_before = quality.relief.by_scale[0];
    EXPECT_GT(quality.shape, 0.95);
    EXPECT_NEAR(quality.mass, 1, 0.05);
  }
}

TEST(DefaultPlumeGuided, MoreFreedomKeepsLessShape) {
  const auto shape_with = [](const char* freedom) {
    return measure_quality(guided(load_preset("plume-2d"), {freedom})).shape;
  };
  EXPECT_GT(shape_with("guided.freedom=0.5"), shape_with("guided.freedom=4") + 0.02);
}

TEST(LongGuided, ABlenderCacheGetsACauliflowerAndKeepsItsShapeAndMass) {
  if (shared_data("").empty()) GTEST_SKIP() << "../shared/data is not there";
  const Quality quality =
      measure_quality(upres_preset({.path = shared_data("blender_plume_res32")}));
  EXPECT_GT(quality.relief.crown, 12);
  EXPECT_GT(quality.shape, 0.92);
  EXPECT_NEAR(quality.mass, 1, 0.1);
}

}  // namespace

}  // namespace billow
