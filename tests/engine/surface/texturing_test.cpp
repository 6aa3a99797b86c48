#include <gmock/gmock.h>

#include <glm/ext/matrix_transform.hpp>
#include <numeric>
#include <set>

#include "core/parallel.hpp"
#include "engine/appearance/looks.hpp"
#include "engine/surface/meshes.hpp"
#include "pipeline/pipeline.hpp"
#include "pipeline/surface/surface_shot.hpp"
#include "preset/texture.hpp"
#include "support/recordings.hpp"
#include "surface/texturing.hpp"

namespace billow {
namespace {

glm::mat3 turn_about(vec3 axis, float angle) {
  return glm::mat3(glm::rotate(glm::mat4(1), angle, axis));
}

/// A ball whose mesh is another in each frame, and whose velocity is `velocity` times the position.
Mesh remeshed_ball(int frame, float radius, const glm::mat3& velocity) {
  Mesh mesh = sphere_mesh(14 + frame % 3);
  for (vec3& position : mesh.positions) {
    position = radius * (turn_about({1, 2, 3}, static_cast<float>(frame)) * position);
    mesh.velocities.push_back(velocity * position);
  }
  return mesh;
}

class Surfaces : public testing::Test {
 protected:
  std::unique_ptr<Pipeline> texture(int frames, FunctionRef<Mesh(int)> mesh_of,
                                    const std::string& exemplar,
                                    std::vector<std::string> settings) const {
    for (int frame = 0; frame < frames; ++frame)
      write_text_ply(folder_ / fmt::format("liquid{}.ply", frame), mesh_of(frame));
    settings.insert(settings.begin(), "surface.samples=9000");
    return open_shot(texture_preset(folder_ / "liquid#.ply", exemplar, settings))->start({});
  }

  /// Writes an exemplar of 64 by 64 pixels for each of `frames`, side by side.
  std::string exemplar(FunctionRef<vec3(glm::vec2, int)> colour, int frames = 1) const {
    write_rgba(folder_ / "exemplar.png", to_image(planes_of<4>([&](int c) {
                 return plane_of(picture_grid({64 * frames, 64}), [&](ivec3 p) {
                   return glm::vec4(colour(glm::vec2(p.x % 64, p.y), p.x / 64), 1)[c];
                 });
               })));
    return folder_ / "exemplar.png";
  }

  TemporaryFolder folder_;
};

using LongSurfaces = Surfaces;

/// Reads a surface's red at any point.
class RedOn {
 public:
  explicit RedOn(const TexturedMesh& textured)
      : textured_(textured),
        surface_(measure_surface({textured.mesh, textured.parameter})),
        locator_(surface_) {}

  float operator()(vec3 position) const {
    return locator_.closest(position, position)->mix([&](int i) {
      return static_cast<float>(textured_.colours[i].r) / 255;
    });
  }

 private:
  const TexturedMesh& textured_;
  SampledSurface surface_;
  Locator locator_;
};

float spacing_of(const Pipeline& pipeline) {
  return sample_spacing(*pipeline.shot().files().meshes, pipeline.preset().surface);
}

TEST(SurfaceFeatures, AreExactOnABallInALinearFlow) {
  // At the pole, x and y are the tangents, and the flow stretches by 0.3 and squeezes by 0.1.
  const Mesh mesh = remeshed_ball(0, 2, glm::mat3(0.3F, 0.05F, 0, -0.05F, -0.1F, 0, 0, 0, 0));
  const SampledSurface surface = measure_surface({mesh, std::vector(mesh.positions.size(), 1.0F)});
  for (const Sample& sample : surface.samples) ASSERT_NEAR(sample.curvature, 0.5, 0.03);
  const Sample& pole =
      *std::ranges::max_element(surface.samples, {}, [](const Sample& s) { return s.position.z; });
  for (const auto& [feature, value] : {std::pair{Feature::divergence, 0.2},
                                       {Feature::stretch, 0.3},
                                       {Feature::squeeze, 0.1},
                                       {Feature::vorticity, 0.1}})
    EXPECT_NEAR(pole.feature(feature, 0.5F, 0), value / 0.5, 0.03);
}

TEST(SurfaceSamples, RefiningLeavesNoCrackAndNoLongEdge) {
  Mesh mesh = remeshed_ball(1, 1, glm::mat3(0));
  for (vec3& position : mesh.positions) position.x *= 3;
  SampledSurface surface = measure_surface({mesh, std::vector(mesh.positions.size(), 1.0F)});
  refine_surface(surface, 0.09F);
  std::set<std::pair<int, int>> edges;
  Mesh fine{.triangles = surface.triangles};
  for (const Sample& sample : surface.samples) fine.positions.push_back(sample.position);
  for (const ivec3 t : surface.triangles) edges.insert({{t.x, t.y}, {t.y, t.z}, {t.z, t.x}});
  for (const auto& [a, b] : edges) {
    ASSERT_TRUE(edges.contains({b, a}));
    ASSERT_LE(glm::distance(fine.positions[a], fine.positions[b]), 0.09F);
  }
  EXPECT_NEAR(fine.area(), mesh.area(), 1e-4);
}

TEST_F(LongSurfaces, OnATurningBallTheTextureDriftsLessThanASampleInAQuarterTurn) {
  constexpr float quarter = glm::half_pi<float>();
  const glm::mat3 spin = quarter * glm::mat3(0, 0, -1, 0, 0, 0, 1, 0, 0);  // It takes 24 frames.
  const auto pipeline =
      texture(25, [&](int frame) { return remeshed_ball(frame, 1, spin); }, "builtin:lava",
              {"look.feature=curvature", "look.feature_scale=1.33", "surface.samples=20000"});
  pipeline->advance();
  const TexturedMesh first = *pipeline->mesh();
  for (int frame = 0; frame < 24; ++frame) pipeline->advance();
  const RedOn before(first);
  const RedOn after(*pipeline->mesh());

  // In each eighth of the ball, the turned first frame fits the last better than any shift of a
  // sample.
  const float sample = spacing_of(*pipeline);
  for_each_cell({ivec3(0), ivec3(2)}, [&](ivec3 octant) {
    const auto misfit = [&](vec3 axis, float shift) {
      double sum = 0;
      for (const vec3 position : sphere_mesh(30).positions) {
        if (ivec3(glm::greaterThan(position, vec3(0))) == octant)
          sum +=
              std::abs(after(turn_about(axis, shift) * turn_about({0, 1, 0}, quarter) * position) -
                       before(position));
      }
      return sum;
    };
    const double in_place = misfit(vec3(1), 0);
    for (int axis = 0; axis < 3; ++axis) {
      for (const float shift : {-sample, sample}) EXPECT_LT(in_place, misfit(unit(axis), shift));
    }
    EXPECT_LT(in_place, misfit({0, 1, 0}, 8 * sample) / 2);
  });
}

TEST_F(LongSurfaces, OnASwellingBallTheScaleStaysAndTheParameterHasItsClosedForm) {
  const float rate = std::log(2.0F);  // The radius doubles in a second.
  const std::string dots = exemplar([](glm::vec2 p, int) {
    return vec3(0.5F + 0.25F * (std::sin(0.6F * p.x) + std::sin(0.6F * p.y)));
  });
  const auto pipeline =
      texture(25,
              [&](int frame) {
                return remeshed_ball(frame, std::exp(rate * static_cast<float>(frame) / 24),
                                     glm::mat3(rate));
              },
              dots,
              {"surface.samples=24000", "surface.size=3.1", "look.feature_scale=1.25",
               "look.feature_rise=0", "look.feature_life=2"});
  // A pattern's RMS slope over its RMS is its wavenumber.
  const auto wavenumber = [&] {
    const TexturedMesh& surface = *pipeline->mesh();
    glm::dvec2 sums(0);
    for (const ivec3 t : surface.mesh.triangles) {
      const double length = glm::distance(surface.mesh.positions[t.x], surface.mesh.positions[t.y]);
      sums +=
          glm::dvec2(2 * std::pow((surface.colours[t.x].r - surface.colours[t.y].r) / length, 2),
                     std::pow(surface.colours[t.x].r - 127.5, 2));
    }
    return std::sqrt(sums.x / sums.y);
  };
  for (int frame = 0; frame <= 24; ++frame) {
    pipeline->advance();
    const double time = frame / 24.0;
    const double expected = 0.8 * std::exp(-2 * rate * time - time / 2);
    const std::vector<float>& parameter = pipeline->mesh()->parameter;
    EXPECT_NEAR(std::accumulate(parameter.begin(), parameter.end(), 0.0) /
                    static_cast<double>(parameter.size()) / expected,
                1, 0.02)
        << frame;
    for (const float own : parameter) ASSERT_NEAR(own / expected, 1, 0.07) << frame;
    EXPECT_NEAR(wavenumber() / (0.6 * 64 / 3.1), 1, 0.2) << frame;
  }
}

TEST_F(Surfaces, AParameterMapPutsItsPartsWhereTheFeatureIs) {
  std::filesystem::rename(exemplar([](glm::vec2 p, int) { return vec3(p.x / 63); }),
                          folder_ / "map.png");
  const std::string ramp =
      exemplar([](glm::vec2 p, int) { return vec3(p.x / 63, 0.5F + 0.3F * std::sin(p.y), 0); });
  // The flow stretches the top of the ball, and squeezes its bottom.
  const auto ball = [](int frame) {
    Mesh mesh = remeshed_ball(frame, 1, glm::mat3(0));
    for (std::size_t i = 0; i < mesh.positions.size(); ++i)
      mesh.velocities[i] = mesh.positions[i].y * mesh.positions[i] - vec3(0, 1, 0);
    return mesh;
  };
  const auto pipeline = texture(1, ball, ramp,
                                {"look.feature=divergence", "look.feature_scale=2",
                                 "look.parameter_map=" + (folder_ / "map.png").string()});
  pipeline->advance();
  const RedOn red(*pipeline->mesh());
  for (const float height : {-0.7F, 0.4F, 0.65F, 0.95F})
    EXPECT_NEAR(red({std::sqrt(1 - height * height), height, 0}), std::max(height, 0.0F), 0.25);
}

TEST_F(Surfaces, EachPatchOfAVideoPlaysOnFromItsOwnMoment) {
  const std::string video = exemplar(
      [](glm::vec2 p, int frame) {
        return vec3(0.2F * static_cast<float>(frame),
                    0.5F + 0.4F * std::sin(p.x / 2) * std::sin(p.y / 3), 0);
      },
      5);
  const auto pipeline = texture(6, [](int) { return remeshed_ball(0, 1, glm::mat3(0)); }, video,
                                {"look.columns=5", "surface.size=2.5", "surface.samples=4000"});
  pipeline->advance();
  std::vector<int> change(pipeline->mesh()->colours.size());
  for (int frame = 2; frame <= 6; ++frame) {
    const TexturedMesh last = *pipeline->mesh();
    pipeline->advance();
    for (std::size_t i = 0; i < change.size(); ++i) {
      const int step = std::abs(pipeline->mesh()->colours[i].r - last.colours[i].r);
      ASSERT_LT(step, 3 * 51);
      change[i] += step;
    }
  }
  std::ranges::sort(change);
  EXPECT_NEAR(change[change.size() / 2] / 5.0, 40, 18);  // The video's red changes by 51 a frame.
}

TEST_F(Surfaces, AnyThreadCountAndACheckpointGiveTheSameColoursThroughAnEmptyFrame) {
  const auto ball = [](int frame) {
    return frame == 3 ? Mesh{} : remeshed_ball(frame, 1, glm::mat3(0.5F));
  };
  const auto colours = [&](int threads, bool is_resumed) {
    std::vector<glm::u8vec3> all;
    run_with({threads}, [&] {
      const auto first = texture(5, ball, "builtin:foam", {"surface.samples=3000"});
      const auto second = first->shot().start({});
      first->advance();
      std::string saved;
      MemoryArchive{saved}(*first);
      MemoryArchive{std::string_view(saved)}(*second);
      Pipeline& going_on = is_resumed ? *second : *first;
      for (int frame = 2; frame <= 5; ++frame) {
        going_on.advance();
        EXPECT_EQ(going_on.mesh()->colours.empty(), frame == 4);
        all.insert(all.end(), going_on.mesh()->colours.begin(), going_on.mesh()->colours.end());
      }
    });
    return all;
  };
  EXPECT_TRUE(colours(1, false) == colours(3, true));
}

TEST_F(Surfaces, APictureShowsTheNearSideOfABallWithItsTopUp) {
  const auto pipeline =
      texture(1, [](int) { return remeshed_ball(0, 1, glm::mat3(0)); }, "builtin:foam",
              {"surface.up_axis=z", "render.gloss=0", R"(camera={"yaw": 0, "pitch": 0})"});
  pipeline->advance();
  TexturedMesh marked = *pipeline->mesh();
  for (std::size_t i = 0; i < marked.colours.size(); ++i)
    marked.colours[i] = 255 * ivec3(glm::greaterThan(marked.mesh.positions[i], vec3(0)));
  const LinearImage picture =
      draw_surface(marked, *pipeline->shot().files().meshes, pipeline->preset().render,
                   pipeline->preset().camera, {80, 80}, 2);
  EXPECT_EQ(picture.at(2, 2), glm::vec4(0));
  EXPECT_EQ(glm::sign(picture.at(50, 30)), glm::vec4(1, 0, 1, 1));
  EXPECT_EQ(picture.at(30, 50), glm::vec4(0, 0, 0, 1));
}

TEST(BuiltinSurfaces, WavesKeepTheirTrianglesAndNeverFoldOver) {
  for (const char* name : {"waves", "sea"}) {
    const Mesh first = builtin_surface(name, 0);
    const Mesh later = builtin_surface(name, 1);
    EXPECT_EQ(later.triangles, first.triangles) << name;
    EXPECT_NE(later.positions, first.positions) << name;
    const auto faces_down = [&](ivec3 corners) {
      const vec3 a = later.positions[corners.x];
      return glm::cross(later.positions[corners.y] - a, later.positions[corners.z] - a).y < 0;
    };
    EXPECT_EQ(std::ranges::count_if(later.triangles, faces_down), 0) << name;
  }
}

TEST(LongBlenderLiquid, FoamGathersOnCrestsAndLavaCracksWhereItStretchesWithoutPopping) {
  if (shared_data("blender_liquid").empty()) GTEST_SKIP() << "the reference data is not there";
  for (const auto& [name, feature] :
       {std::pair{"builtin:foam", Feature::curvature}, {"builtin:lava", Feature::stretch}}) {
    const auto pipeline =
        open_shot(texture_preset(shared_data("blender_liquid"), name, {"surface.samples=30000"}))
            ->start({});
    for (int frame = 1; frame < 14; ++frame) pipeline->advance();
    const TexturedMesh before = *pipeline->mesh();
    pipeline->advance();
    const SurfaceFrame input = pipeline->shot().files().meshes->read(13);
    const SampledSurface now = measure_surface(input);
    const SampledSurface last = measure_surface(pipeline->shot().files().meshes->read(12));
    const Locator on_last(last);

    // The input's vertices come first among the samples.
    std::vector<std::pair<float, int>> reds;
    int popped = 0;
    for (std::size_t i = 0; i < now.samples.size(); ++i) {
      const int red = pipeline->mesh()->colours[i].r;
      reds.emplace_back(now.samples[i].feature(feature, 1, 0), red);
      if (const auto point = on_last.follow(now.samples[i], -1))
        popped += std::abs(point->mix([&](int v) {
                    return static_cast<float>(before.colours[v].r);
                  }) - static_cast<float>(red)) > 128
                      ? 1
                      : 0;
    }
    std::ranges::sort(reds, {}, &std::pair<float, int>::first);
    const auto mean_red = [&](double from, double to) {
      double sum = 0;
      const auto count = static_cast<double>(reds.size());
      for (auto i = static_cast<std::size_t>(from * count); static_cast<double>(i) < to * count;
           ++i)
        sum += reds[i].second;
      return sum / (to - from) / count;
    };
    EXPECT_GT(mean_red(0.95, 1), 2 * mean_red(0, 0.5)) << name;
    EXPECT_LT(popped, std::ssize(reds) / 100) << name;
  }
}

}  // namespace
}  // namespace billow
