#include <gmock/gmock.h>

#include <glm/gtc/matrix_transform.hpp>
#include <map>

#include "methods/library/cage.hpp"
#include "methods/library/options.hpp"
#include "methods/library/orientation.hpp"
#include "methods/library/tracker.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Cages);

glm::mat3 any_turn(int dim, Dice& dice) {
  const vec3 axis =
      dim == 2 ? vec3(0, 0, 1) : vec3(dice.real(-1, 1), dice.real(-1, 1), dice.real(0.1F, 1));
  return glm::rotate(glm::mat4(1), dice.real(-3, 3), axis);
}

Cage shaken_cage(int dim, Dice& dice, float shake) {
  Cage cage(dim, {4, 5, 0.5F}, any_turn(dim, dice) * 3.0F);
  for (vec3& vertex : cage.vertices()) {
    for (int axis = 0; axis < dim; ++axis) vertex[axis] += dice.real(-shake, shake);
  }
  return cage;
}

/// Whether any corner of a cell has turned inside out.
bool is_inverted(const Cage& cage) {
  const ivec3 two = cage.vertex_box().nearest(ivec3(1)) + 1;
  bool has_turned = false;
  for_each_cell({ivec3(0), cage.vertex_box().hi - two + 1}, [&](ivec3 cell) {
    for_each_cell({cell, cell + two}, [&](ivec3 corner) {
      glm::mat3 edges(1);
      for (int axis = 0; axis < cage.dim(); ++axis) {
        const ivec3 lower = corner - (corner - cell) * unit(axis);
        edges[axis] = cage[lower + unit(axis)] - cage[lower];
      }
      has_turned = has_turned || glm::determinant(edges) <= 0;
    });
  });
  return has_turned;
}

TEST_P(Cages, ARigidMotionHasNoEnergyAndIsLeftAlone) {
  Dice dice(1);
  for (int trial = 0; trial < 20; ++trial) {
    const Cage rigid = shaken_cage(dim(), dice, 0);
    EXPECT_LT(rigid.energy(), 1e-9);
    EXPECT_FALSE(is_inverted(rigid));
    Cage limited = rigid;
    limited.limit_deformation(1);
    for_each_cell(rigid.vertex_box(),
                  [&](ivec3 v) { ASSERT_LT(glm::distance(limited[v], rigid[v]), 1e-4); });
    EXPECT_TRUE(is_inverted(rigid.mirrored()));
  }
}

TEST(CageEnergy, OfAStretchedSquareIsExact) {
  // A corner of an a × b cell is |a − b| / √2 from where its neighbours would have it.
  const Cage cage(2, vec3(0.5F), glm::mat3(4.5F, 0, 0, 0, 3, 0, 0, 0, 1));
  EXPECT_NEAR(cage.energy(), 9 * 4 * 0.5, 1e-4);
}

TEST(CageEnergy, LimitingFindsTheMinimumOfEq8) {
  constexpr float stiffness = 0.05F;
  Dice dice(2);
  const Cage advected = shaken_cage(2, dice, 0.5F);
  const auto eq8 = [&](const Cage& cage) {
    float moved = 0;
    for_each_cell(cage.vertex_box(), [&](ivec3 v) {
      moved += glm::dot(cage[v] - advected[v], cage[v] - advected[v]);
    });
    return stiffness * cage.energy() + moved / 16;
  };
  Cage limited = advected;
  limited.limit_deformation(stiffness);
  for (int i = 0; i < 64; ++i) {
    Cage nudged = limited;
    nudged.vertices()[i / 4][i % 2] += i % 4 < 2 ? 0.01F : -0.01F;
    ASSERT_GT(eq8(nudged), eq8(limited));
  }
}

TEST_P(Cages, LocateInvertsAt) {
  Dice dice(3);
  const Cage cage = shaken_cage(dim(), dice, 0.25F);
  for (int trial = 0; trial < 100; ++trial) {
    const vec3 local(dice.real(-1, 1), dice.real(-1, 1), dim() == 3 ? dice.real(-1, 1) : 0);
    ASSERT_LT(glm::distance(cage.locate(cage.at(local), glm::inverse(cage.axes())), local), 2e-3);
  }
}

TEST_P(Cages, FaceUpTheDensitysGradient) {
  Dice dice(4);
  const Grid grid = grid_of(16, 16, 16);
  const vec3 middle = grid.cells().middle();
  for (int trial = 0; trial < 10; ++trial) {
    const glm::mat3 turn = any_turn(dim(), dice);
    const Field ramp = field_of(grid, [&](vec3 p) { return glm::dot(p - middle, turn[0]); });
    const glm::mat3 frame = orient_patch(ramp, middle, 6);
    EXPECT_GT(glm::dot(frame[0], turn[0]), std::cos(0.2));
    EXPECT_NEAR(glm::determinant(frame), 1, 1e-5);
  }
  EXPECT_NEAR(glm::determinant(orient_patch(Field(grid), middle, 6)), 1, 1e-5);
}

/// The patches of each frame of a steady flow that is full of smoke.
std::vector<std::vector<TrackedPatch>> track_in(const FaceField& velocity,
                                                const LibraryOptions& options, int frames) {
  const Field density = field_of(velocity.grid(), [](vec3) { return 1.0F; });
  Tracker tracker(options, 1);
  std::vector<std::vector<TrackedPatch>> patches;
  for (int frame = 1; std::ssize(patches) < frames; ++frame) {
    tracker.advance({frame, density, velocity, {}}, [](TrackedPatch&) { return true; });
    if (tracker.has_final_frame()) patches.push_back(tracker.take());
  }
  return patches;
}

FaceField tight_vortex(const Grid& grid) {
  return faces_of(grid, [&](vec3 p) {
    const vec3 arm = (p - grid.cells().middle()) * vec3(1, 1, 0);
    return 0.25F * std::exp(-glm::dot(arm, arm) / 12) * vec3(-arm.y, arm.x, 0);
  });
}

TEST_P(Cages, StayUninvertedInAVortexThatWrecksAdvectedOnes) {
  const auto inverted = [&](float stiffness) {
    int count = 0;
    for (const auto& frame : track_in(tight_vortex(grid_of(14, 14, 4)),
                                      {.fade = 1, .stiffness = stiffness, .deformation = 1e6F}, 50))
      count += static_cast<int>(std::ranges::count_if(frame, is_inverted, &TrackedPatch::cage));
    return count;
  };
  EXPECT_GT(inverted(0), 100);
  EXPECT_EQ(inverted(LibraryOptions{}.stiffness), 0);
}

TEST_P(Cages, KeepTheirSizeInAVortex) {
  const auto frames =
      track_in(tight_vortex(grid_of(10, 10, 4)), {.fade = 1, .deformation = 1e6F}, 30);
  for (const TrackedPatch& patch : frames.back())
    EXPECT_NEAR(glm::determinant(patch.cage.axes()) / std::pow(3, dim()), 1, 0.01);
}

TEST_P(Cages, CoverTheSmokeFadeInAndOutAndAreUndeformedWhenFirstWhole) {
  constexpr int fade = 5;
  const Grid grid = grid_of(12, 12, 4);
  const auto frames = track_in(tight_vortex(grid), {.fade = fade, .deformation = 0.01F}, 24);
  std::map<int, float> before;
  int seeded_later = 0;
  for (int number = 1; const std::vector<TrackedPatch>& patches : frames) {
    std::map<int, float> now;
    for (const TrackedPatch& patch : patches) {
      now[patch.id] = patch.weight;
      ASSERT_TRUE(number == 1 || std::abs(patch.weight - before[patch.id]) < 1.001 / fade);
      if (patch.born != number) continue;
      ASSERT_LT(patch.cage.energy(), 1e-8);
      seeded_later += number > 1 ? 1 : 0;
    }
    for (const auto& [id, weight] : std::exchange(before, now))
      ASSERT_TRUE(now.contains(id) || weight < 1.001 / fade);
    for_each_cell(grid.cells().grown(-grid.each_axis(1)), [&](ivec3 cell) {
      float cover = 0;
      for (const TrackedPatch& patch : patches)
        cover +=
            patch.weight * patch_kernel(glm::distance(position_of(cell), patch.cage.centre()) / 3);
      ASSERT_GT(cover, 0.2);
    });
    ++number;
  }
  EXPECT_GT(seeded_later, 10);
}

TEST_P(Cages, AnticipationTracesTheFlowBack) {
  const vec3 wind(0.4F, 0.1F, 0);
  const auto frames =
      track_in(faces_of(grid_of(8, 8, 4), [&](vec3) { return wind; }), {.fade = 4}, 12);
  std::map<int, vec3> origins;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    for (const TrackedPatch& patch : frames[i]) {
      const vec3 origin = patch.cage.centre() - static_cast<float>(i) * wind;
      ASSERT_LT(glm::distance(origins.try_emplace(patch.id, origin).first->second, origin), 1e-3);
    }
  }
  EXPECT_GT(origins.size(), frames.front().size());
}

}  // namespace
}  // namespace billow
