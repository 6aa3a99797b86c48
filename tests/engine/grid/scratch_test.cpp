#include "grid/scratch.hpp"

#include <gtest/gtest.h>

#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(ScratchFields);

TEST_P(ScratchFields, AreZeroOutsideTheirRegionWhateverCameBefore) {
  Dice dice(3);
  const Grid grid = grid_of(21, 9, 7);
  const ScratchPool pool;
  pool.reserve(grid, dim() + 1);
  for (int stage = 0; stage < 30; ++stage) {
    const Region cells = dice.region(grid, 0.3F);
    Scratch<Field> scalar(pool, grid, cells);
    Scratch<FaceField> vector(pool, grid, stage % 3 == 0 ? Region(grid.all_samples()) : cells);
    clear(scalar, cells);
    EXPECT_EQ(largest_difference(scalar, Field(grid)), 0);
    EXPECT_EQ(vector[0][ivec3(0, grid.size().y, 0)], 0) << "a ghost of this component";
    for_each_cell(cells, [&](ivec3 cell) { scalar[cell] = vector[stage % dim()][cell] = 1; });
    if (stage % 7 == 0) pool.release_memory();
  }
}

TEST(ScratchDeathTest, ABrokenRuleEndsTheProcess) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const Grid grid(2, {8, 8, 1});
  const Region corner(Box{ivec3(0), {2, 2, 1}});
  const ScratchPool pool;
  pool.reserve(grid, 1);
  EXPECT_DEATH(Scratch<Field>(pool, grid, corner)[ivec3(5, 5, 0)] = 1,
               "only written to in its region");
  EXPECT_DEATH(Scratch<FaceField>(pool, grid, corner), "than were reserved");
}

TEST(MemoryLedger, CountsWhatAConstructorAsksForAndTakesNothing) {
  const Grid huge(3, {4096, 1024, 1024});
  const double one = field_bytes(huge);
  MemoryLedger ledger;
  const Field whole(huge);
  EXPECT_NEAR(ledger.total().resident / one, 1, 1e-3);
  ledger.set_sparse_above(0, 0.25);
  const FaceField sparse(huge);
  MemoryLedger::count_apart([&] { MemoryLedger::expect(one); });
  MemoryLedger::count_apart([&] { MemoryLedger::expect(2 * one); });
  EXPECT_NEAR(ledger.total().resident / one, 1 + 0.75 + 2, 1e-2);
  EXPECT_NEAR(ledger.total().mapped / one, 1 + 3 + 2, 1e-2);
}

TEST(Storage, IsZerosAgainOnceReleased) {
  for (const int side : {8, 1000}) {
    Field field(Grid(2, {side, side, 1}));
    field.fill(2);
    field.release();
    EXPECT_EQ(largest_difference(field, Field(field.grid())), 0);
  }
}

TEST_P(ScratchFields, AreNotLostWhenAFrameIsCancelled) {
  const Grid grid = grid_of(9, 8, 7);
  const ScratchPool pool;
  pool.reserve(grid, dim());
  const Region all(grid.cells());
  Scratch<Field>(pool, grid, all)[ivec3(0)] = 1;
  const std::atomic<bool> stop = true;
  run_with({.stop = &stop}, [&] { EXPECT_NO_THROW(Scratch<FaceField>(pool, grid, Region())); });
  const Scratch<FaceField> again(pool, grid, Region());
  for (const Field& faces : again) EXPECT_EQ(faces[ivec3(0)], 0);
}

}  // namespace
}  // namespace billow
