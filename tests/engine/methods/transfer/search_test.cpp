#include "methods/patches/search.hpp"
#include "grid/downsample.hpp"
#include "methods/patches/lattice.hpp"
#include "methods/patches/options.hpp"
#include "methods/patches/patch_distance.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

double plain_distance(const Field& a, const Field& b, const Box& patch, ivec3 offset,
                      int row_step = 1) {
  double sum = 0;
  for_each_cell(patch, [&](ivec3 p) {
    const int row = p.y - patch.lo.y + (p.z - patch.lo.z) * patch.size().y;
    if (row % row_step == 0) sum += std::pow(a[p] - b[p + offset], 2);
  });
  return sum;
}

double plain_distance(const FaceField& a, const FaceField& b, const Box& patch, ivec3 offset) {
  double sum = 0;
  for (int axis = 0; axis < a.dim(); ++axis) sum += plain_distance(a[axis], b[axis], patch, offset);
  return sum;
}

ivec3 brute_force(const Box& offsets, FunctionRef<double(ivec3)> energy) {
  ivec3 best = offsets.lo;
  double least = energy(best);
  for_each_cell(offsets, [&](ivec3 offset) {
    if (const double found = energy(offset); found < least) {
      least = found;
      best = offset;
    }
  });
  return best;
}

/// A random target and a random source of another size.
class Searching : public InEachDimension {
 protected:
  static constexpr int factor = 3;

  Searching() {
    const Field density =
        field_of(source_grid_, [&](vec3 p) { return std::sin(p.x / 2 + p.y / 3 + p.z) + 0.2F; });
    bands_.update({1, density, dice_.faces(source_grid_, 2), {}}, {.mask_threshold = 0.1F});
    mask_.update(dice_.field(coarse_.grid(), -0.5F, 0.5F), 0.1F);
  }

  Matcher matcher() const {
    return {
        {coarse_, mask_.coarse(), velocity_, mask_.fine(), advected_}, bands_, factor, options_};
  }

  double mask_weight() const {
    double squares = 0;
    for_each_cell(source_grid_.cells(), [&](ivec3 p) {
      for (const Field& u : bands_.low()) squares += bands_.mask().fine()[p] * u[p] * u[p];
    });
    return 500 * options_.alpha * squares / total(bands_.mask().fine());
  }

  double equation_2(const Box& patch, ivec3 offset, double alpha, double beta) const {
    return plain_distance(velocity_, bands_.low(), patch, offset) +
           alpha * plain_distance(mask_.fine(), bands_.mask().fine(), patch, offset) +
           beta * plain_distance(advected_, bands_.high(), patch, offset);
  }

  Dice dice_{1};
  Grid source_grid_ = grid_of(25, 21, 16);
  FaceField coarse_ = dice_.faces(grid_of(6, 7, 4), 0.2F);
  Grid fine_ = coarse_.grid().refined(factor);
  FaceField velocity_ = dice_.faces(fine_, 0.5F);
  FaceField advected_ = dice_.faces(fine_, 1);
  DensityMask mask_{coarse_.grid(), fine_, factor};
  SourceBands bands_{source_grid_, factor};
  TransferOptions options_{.alpha = 0.004F,
                           .beta = 0.1F,
                           .broad_patch = 3,
                           .narrow_patch = 5,
                           .search_range = 7,
                           .search_step = 1};
  TileMap tiles_{fine_, options_.narrow_patch};  // With partial tiles on every axis.
};
INSTANTIATE_TEST_SUITE_P(In, Searching, testing::Values(2, 3), testing::PrintToStringParamName());

TEST_P(Searching, TheGlobalSearchFindsTheMinimumOfEquation1) {
  const double alpha = mask_weight();
  for_each_cell(tiles_.tiles(), [&](ivec3 tile) {
    const Box patch = tiles_.cells_of(tile);
    const Box broad =
        box_at((patch.lo + patch.hi) / 2 / factor).grown(ivec3(1)).clipped(coarse_.grid().cells());
    const ivec3 best =
        brute_force(offsets_within(broad, bands_.coarse().grid().cells()), [&](ivec3 offset) {
          return factor * factor * plain_distance(coarse_, bands_.coarse(), broad, offset) +
                 alpha * plain_distance(mask_.coarse(), bands_.mask().coarse(), broad, offset);
        });
    EXPECT_EQ(matcher().search_globally(patch), best * factor);
  });
}

TEST_P(Searching, TheExhaustiveLocalSearchFindsTheMinimumOfEquation2) {
  const double alpha = mask_weight();
  for (int trial = 0; trial < 12; ++trial) {
    const Box patch = tiles_.cells_of(dice_.cell(tiles_.tiles()));
    const Box anywhere = offsets_within(patch, source_grid_.cells());
    const ivec3 start = dice_.cell(anywhere);
    const History history = trial % 3 != 0 ? History::last_frame : History::none;
    const auto energy = [&](ivec3 offset) {
      return equation_2(patch, offset, alpha, history == History::last_frame ? options_.beta : 0);
    };
    const ivec3 best = brute_force(box_at(start).grown(ivec3(3)).clipped(anywhere), energy);
    on_each_instruction_set([&] {
      EXPECT_EQ(matcher().search_locally(patch, start, history), best);
      const std::array<float, 3> terms = matcher().terms(patch, best, history);
      EXPECT_NEAR(terms[0] + terms[1] + terms[2], energy(best), 1e-4 * energy(best));
    });
  }
}

TEST_P(Searching, LivelinessAddsWhatAPatchLacksOfTheSourcesUsualDetail) {
  options_.liveliness = 3;
  options_.strength = 2;  // It must not change the weight.
  FaceField velocity = dice_.faces(source_grid_, 2);
  for (Field& u : velocity)  // The source is calm on its left.
    for_each_cell(u.samples(), [&](ivec3 p) { u[p] *= static_cast<float>(p.x) / 25; });
  const Field smoke = field_of(source_grid_, [](vec3 /*position*/) { return 1.0F; });
  bands_.update({1, smoke, velocity, {}}, options_);
  const FaceField still(source_grid_);
  const auto norm = [&](const Box& box) {
    return std::sqrt(plain_distance(bands_.high(), still, box, ivec3(0))) / 2;
  };
  const double alpha = mask_weight();
  std::array<int, 2> by_lack{};
  for (int trial = 0; trial < 12; ++trial) {
    const Box patch = tiles_.cells_of(dice_.cell(tiles_.tiles()));
    const double usual =
        norm(source_grid_.cells()) * std::sqrt(static_cast<double>(patch.volume()) /
                                               static_cast<double>(source_grid_.cells().volume()));
    const auto lack = [&](ivec3 offset) {
      return std::max(usual - norm(patch.shifted(offset)), 0.0);
    };
    const auto energy = [&](ivec3 offset) {
      return equation_2(patch, offset, alpha, 0) + 3 * lack(offset) * lack(offset);
    };
    const Box anywhere = offsets_within(patch, source_grid_.cells());
    const ivec3 start = dice_.cell(anywhere);
    const ivec3 best = brute_force(box_at(start).grown(ivec3(3)).clipped(anywhere), energy);
    EXPECT_EQ(matcher().search_locally(patch, start, History::none), best);
    EXPECT_NEAR(matcher().terms(patch, start, History::none)[2], 3 * lack(start) * lack(start),
                1e-3 * usual * usual);
    ++by_lack[lack(start) > 0 ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(by_lack), 0);
}

TEST_P(Searching, SampledRowsEstimateEachTermOfEquation2) {
  const Box patch = Box{ivec3(0), ivec3(17, 17, 11)}.clipped(fine_.cells());
  options_.search_rows = 0;
  const std::array<float, 3> exact = matcher().terms(patch, unit(0), History::last_frame);
  options_.search_rows = dim() == 2 ? 9 : 64;
  const std::array<float, 3> sampled = matcher().terms(patch, unit(0), History::last_frame);
  for (int i = 0; i < 3; ++i) {
    EXPECT_NE(sampled[i], exact[i]);
    EXPECT_NEAR(sampled[i] / exact[i], 1, 0.15);
  }
}

TEST_P(Searching, TheDefaultWindowKeepsTheNarrowPatchInsideTheBroadOne) {
  options_.search_range = 0;
  const Box patch = tiles_.cells_of(fine_.each_axis(1));
  EXPECT_EQ(matcher().window(patch, ivec3(0)),
            box_at(ivec3(0)).grown(fine_.each_axis((3 * factor - 5) / 2)));
  options_.broad_patch = 1;  // Smaller than the narrow patch.
  EXPECT_EQ(matcher().window(patch, ivec3(0)), box_at(ivec3(0)).grown(fine_.each_axis(1)));
}

TEST_P(Searching, OnlyAPatchThatSmokeEntersSearchesGlobally) {
  const ivec3 tile = fine_.each_axis(1);
  const Box patch = tiles_.cells_of(tile);
  const ivec3 entering =
      matcher().search_locally(patch, matcher().search_globally(patch), History::none);
  const Box anywhere = offsets_within(patch, source_grid_.cells());
  const ivec3 far_away = entering.x > 5 ? anywhere.lo : anywhere.hi - 1;

  PatchLattice lattice(fine_, options_.narrow_patch);
  const auto find = [&](const Box& box, const std::optional<PatchMatch>& last) {
    return matcher().match(box, last);
  };
  lattice.set_match(tile, {far_away});
  lattice.match(find);
  EXPECT_EQ(lattice.offset(tile), matcher().search_locally(patch, far_away, History::last_frame));
  EXPECT_NE(lattice.offset(tile), entering);
  lattice.tiles().turn_all_off();
  lattice.match(find);
  EXPECT_EQ(lattice.offset(tile), std::nullopt);
  lattice.tiles().turn_on(tile);
  lattice.match(find);
  EXPECT_EQ(lattice.offset(tile), entering);
}

TEST_P(Searching, PatchDistancesAgreeWithThePlainSum) {
  const Field a = dice_.field(grid_of(45, 9, 7), -1, 1);
  const Field b = dice_.field(grid_of(50, 11, 8), -1, 1);
  for (int width = 1; width <= 40; ++width) {
    const Box patch{a.grid().each_axis(1),
                    a.grid().each_axis(1) + ivec3(width, 1 + width % 7, dim() == 3 ? 5 : 1)};
    const ivec3 offset = a.grid().each_axis(1 + width % 2);
    const int row_step = 1 + width % 11;
    const double expected = plain_distance(a, b, patch, offset, row_step);
    on_each_instruction_set([&] {
      const auto distance = [&](float limit) {
        return patch_distance({a, patch.lo}, {b, patch.lo + offset}, patch.size(), row_step, limit);
      };
      EXPECT_NEAR(distance(no_limit), expected, 1e-5 * expected);
      EXPECT_GE(distance(static_cast<float>(expected / 2)), static_cast<float>(expected / 2));
    });
  }
}

TEST_P(Searching, TheAdaptiveSearchFindsTheBottomOfABowlInFewTries) {
  const Box window = box_at(ivec3(0)).grown(fine_.each_axis(11));
  for (int trial = 0; trial < 100; ++trial) {
    const ivec3 bottom = dice_.cell(window);
    int tries = 0;
    const auto bowl = [&](ivec3 p, float) {
      EXPECT_TRUE(window.contains(p));
      ++tries;
      const vec3 d(p - bottom);
      return d.x * d.x + 2 * d.y * d.y + 3 * d.z * d.z;
    };
    EXPECT_EQ(adaptive_search(window, ivec3(0), dice_.whole(5, 9), bowl), bottom);
    EXPECT_LT(tries, window.volume() / 9);
  }
  EXPECT_EQ(adaptive_search(window, window.lo + unit(0), 8, [](ivec3, float) { return 1.0F; }),
            window.lo + unit(0));
}

}  // namespace
}  // namespace billow
