#include "grid/cubic.hpp"

#include "grid/interpolation.hpp"
#include "grid/row_reader.hpp"
#include "grid/tile_upsampler.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(TiledFields);

/// The cubic of Mitchell and Netravali with B = `blur` and B + 2C = 1.
double cubic_kernel(double distance, double blur) {
  const double x = std::abs(distance);
  const double b = blur;
  const double c = (1 - blur) / 2;
  if (x < 1)
    return ((12 - 9 * b - 6 * c) * x * x * x + (12 * b + 6 * c - 18) * x * x + 6 - 2 * b) / 6;
  return (((-b - 6 * c) * x + 6 * b + 30 * c) * x * x - (12 * b + 48 * c) * x + 8 * b + 24 * c) / 6;
}

double plain_cubic(const Field& field, vec3 place, vec3 blur) {
  const Grid& grid = field.grid();
  const ivec3 base(glm::floor(place));
  double sum = 0;
  for_each_cell({base - grid.each_axis(1), base + grid.each_axis(3, 1)}, [&](ivec3 cell) {
    double weight = 1;
    for (int a = 0; a < grid.dim(); ++a)
      weight *= cubic_kernel(place[a] - static_cast<float>(cell[a]), blur[a]);
    sum += weight * field[grid.cells().nearest(cell)];
  });
  return sum;
}

TiledField tiled_copy(const Field& field) {
  TiledField tiled(field.grid());
  const TileUpsampler copier(field.grid(), 1, TileUpsampler::Spline::b_spline);
  for_each_cell(tiled.tiles(), [&](ivec3 tile) {
    TileValues values;
    copier.read(field, tile, values);
    tiled.set(tile, values);
  });
  return tiled;
}

/// Random values, with a band of zeros that is several tiles wide.
Field patchy_field(const Grid& grid, Dice& dice) {
  Field field = dice.field(grid, 0, 1);
  clear(field, Region(Box{{8, 0, 0}, {33, 100, 100}}.clipped(grid.cells())));
  return field;
}

TEST_P(TiledFields, HoldAFieldInLittleMemoryAndGiveItBackAnywhere) {
  Dice dice(1);
  const Field field = patchy_field(grid_of(45, 19, 11), dice);
  TiledField tiled = tiled_copy(field);
  EXPECT_EQ(read_whole(read_part(tiled, field.grid(), ivec3(0))), to_array(field));
  EXPECT_EQ(std::ssize(tiled.stored_tiles()), tiled.tiles().volume() / 2);
  EXPECT_LT(tiled.bytes(), sizeof(float) * tile_volume(dim()) * tiled.tiles().volume() * 6 / 10);

  const ivec3 offset = field.grid().each_axis(3);
  tiled.shift(offset);
  std::string bytes;
  MemoryArchive{bytes}(tiled);
  TiledField loaded;
  MemoryArchive{std::string_view(bytes)}(loaded);
  Field moved(field.grid());
  loaded.unpack(moved);
  for_each_cell(moved.samples(), [&](ivec3 cell) {
    ASSERT_EQ(moved[cell], field.samples().contains(cell - offset) ? field[cell - offset] : 0);
  });
  loaded.erase_from(moved);
  EXPECT_EQ(total(moved), 0);
}

TEST_P(TiledFields, CubicSamplesAreThoseOfThePlainFormulaAndHaveNoNewExtremes) {
  Dice dice(2);
  const Grid grid = grid_of(dim() == 2 ? 245 : 45, dim() == 2 ? 119 : 29, 21);
  const Field field = patchy_field(grid, dice);
  const TiledField tiled = tiled_copy(field);
  constexpr int count = 501;
  std::array<TileValues, 3> places{};
  std::array<TileValues, 3> blurs{};
  for (int i = 0; i < count; ++i) {
    for (int a = 0; a < dim(); ++a) {
      places[a][i] = dice.real(-3, static_cast<float>(grid.size()[a]) + 2);
      blurs[a][i] = i % 2 == 0 ? 0 : dice.real(0, CubicSamples::most_blur);
    }
  }
  on_each_instruction_set([&] {
    const CubicSamples samples(grid, count, places, &blurs);
    TileValues dense;
    TileValues sparse;
    samples.read(field, dense);
    samples.read(tiled, sparse);
    for (int i = 0; i < count; ++i) {
      const vec3 place = glm::clamp(vec3(places[0][i], places[1][i], places[2][i]), vec3(0),
                                    vec3(grid.size() - 1));
      const double exact = plain_cubic(field, place, {blurs[0][i], blurs[1][i], blurs[2][i]});
      ASSERT_NEAR(dense[i], exact, 1e-5) << i;
      ASSERT_TRUE(sparse[i] >= 0 && sparse[i] <= 1) << i;
      // Only what overshoots is clamped, and among so many random values that is near 0 or 1.
      ASSERT_NEAR(sparse[i], exact, exact > 0.3 && exact < 0.7 ? 1e-5 : 0.2) << i;
    }
  });
}

TEST_P(TiledFields, AreUpsampledByThePlainFormula) {
  Dice dice(3);
  const Field coarse = dice.field(grid_of(11, 7, 5), -1, 1);
  on_each_instruction_set([&] {
    for (const auto& [factor, is_smooth] :
         {std::pair(2, false), {3, false}, {4, true}, {3, true}, {8, true}}) {
      const TileUpsampler upsampler(
          coarse.grid(), factor,
          is_smooth ? TileUpsampler::Spline::b_spline : TileUpsampler::Spline::catmull_rom);
      const Grid fine = coarse.grid().refined(factor);
      for (int sample = 0; sample < 200; ++sample) {
        const ivec3 cell = dice.cell(fine.cells());
        TileValues values;
        ASSERT_TRUE(upsampler.read(coarse, cell / tile_side, values));
        const vec3 place =
            (position_of(cell) / static_cast<float>(factor) - 0.5F) * vec3(fine.each_axis(1));
        ASSERT_NEAR(values[place_in_tile(cell % tile_side)],
                    plain_cubic(coarse, place, vec3(is_smooth ? 1 : 0)), 1e-5);
      }
    }
  });
}

TEST_P(TiledFields, AUnionOfRegionsHasEachCellOfEitherOnce) {
  Dice dice(4);
  const Grid grid = grid_of(23, 9, 5);
  const Region a = dice.region(grid, 0.4F);
  const Region b = dice.region(grid, 0.4F);
  const Region both = united(a, b);
  EXPECT_EQ(without(a, both).cells() + without(b, both).cells(), 0);
  EXPECT_EQ(both.cells(), a.cells() + without(b, a).cells());
}

}  // namespace
}  // namespace billow
