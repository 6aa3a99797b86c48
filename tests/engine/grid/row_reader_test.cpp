#include "grid/row_reader.hpp"

#include "support/fields.hpp"
#include "support/recordings.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(RowReaders);

Array padded_with_zeros(const Array& part, const Grid& whole, ivec3 origin) {
  Array array(whole, part.channels);
  for_each_cell(part.grid.cells(), [&](ivec3 cell) {
    std::copy_n(part.at(cell), part.channels, array.at(cell + origin));
  });
  return array;
}

TEST_P(RowReaders, GiveWhatADenseCopyWouldHold) {
  Dice dice(8);
  const Grid part = grid_of(11, 6, 5);
  const Grid whole = grid_of(19, 9, 8);
  for (int trial = 0; trial < 10; ++trial) {
    Field density(part);
    for_each_cell(dice.region(part, 0.1F), [&](ivec3 cell) { density[cell] = 2; });
    const FaceField velocity = dice.faces(part, 1);
    const ivec3 origin = dice.cell({ivec3(0), whole.size() - part.size() + 1});

    EXPECT_EQ(read_whole(read_part(density, whole, origin)),
              padded_with_zeros(to_array(density), whole, origin));
    TileMap tiles(part, 3);
    tiles.turn_on_above(density, 0, dice.region(part, 0.3F));
    Array clipped = to_array(velocity);
    for_each_cell(part.cells(), [&](ivec3 cell) {
      if (!tiles.is_on(cell / 3)) std::fill_n(clipped.at(cell), dim(), 0.0F);
    });
    clipped = padded_with_zeros(clipped, whole, origin);
    const GridReader reader = read_part(velocity, tiles, whole, origin);
    EXPECT_EQ(read_whole(reader), clipped);
    if (dim() == 2) continue;
    EXPECT_EQ(read_whole(read_with_z_up(reader)), with_z_up(clipped));
    EXPECT_EQ(with_y_up(with_z_up(to_array(density))), to_array(density));
  }
}

}  // namespace
}  // namespace billow
