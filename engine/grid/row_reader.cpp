#include "grid/row_reader.hpp"

#include <memory>

#include "grid/extent.hpp"

namespace billow {
namespace {

/// Moves a reader of `part` to `origin`.
RowReader placed(RowReader read, const Grid& part, ivec3 origin) {
  return [read = std::move(read), cells = part.cells(), origin](ivec3 row, float* out) -> Span {
    const ivec3 own(0, row.y - origin.y, row.z - origin.z);
    if (!cells.contains(own)) return {row, 0};
    const Span span = read(own, out + origin.x);
    return {span.start + origin, span.length};
  };
}

/// Swaps y and z, and reverses the new axis `reversed` so that the axes stay right-handed.
GridReader read_turned(GridReader grid, int reversed) {
  const ivec3 size = grid.grid.size();
  const int before = 3 - reversed;  // The reversed axis had this index before the swap.
  GridReader turned(Grid(3, {size.x, size.z, size.y}), {});
  const bool is_vector = grid.components.size() == 3;
  if (is_vector) std::swap(grid.components[1], grid.components[2]);
  for (RowReader& read : grid.components) {
    // What was the upper face of a cell on the reversed axis is now its lower one.
    const bool is_reversed = is_vector && std::ssize(turned.components) == reversed;
    turned.components.emplace_back([read = std::move(read), is_reversed, before,
                                    last = size[before] - 1](ivec3 row, float* out) {
      ivec3 from(0, row.z, row.y);
      from[before] = std::min(last - from[before] + (is_reversed ? 1 : 0), last);
      const Span span = read(from, out);
      for (int x = span.start.x; is_reversed && x < span.end(); ++x) out[x] = 0 - out[x];
      return Span{row + span.start.x * unit(0), span.length};
    });
  }
  return turned;
}

}  // namespace

GridReader::GridReader(Array array) : grid(array.grid) {
  const auto kept = std::make_shared<const Array>(std::move(array));
  for (int channel = 0; channel < kept->channels; ++channel) {
    components.emplace_back([kept, channel](ivec3 row, float* out) {
      const Span span{row, kept->grid.size().x};
      const float* values = kept->at(row) + channel;
      for (Index x = 0; x < span.length; ++x) out[x] = values[x * kept->channels];
      return span;
    });
  }
}

GridReader read_part(const Field& field, const Grid& whole, ivec3 origin) {
  const auto read = [&field](ivec3 row, float* out) {
    const Span span = filled_part(field, {row, field.grid().size().x}, 0);
    std::copy_n(&field[span.start], span.length, out + span.start.x);
    return span;
  };
  return {whole, {placed(read, field.grid(), origin)}};
}

GridReader read_part(const TiledField& field, const Grid& whole, ivec3 origin) {
  const auto read = [field](ivec3 row, float* out) { return field.read_row(row, out); };
  return {whole, {placed(read, field.grid(), origin + field.origin())}};
}

GridReader read_part(const FaceField& velocity, TileMap tiles, const Grid& whole, ivec3 origin) {
  const auto kept = std::make_shared<const TileMap>(std::move(tiles));
  GridReader reader(whole, {});
  for (const Field& faces : velocity) {
    const auto read = [&faces, kept](ivec3 row, float* out) {
      const int side = kept->tile_size();
      Span span{row, 0};
      for (ivec3 tile = row / side; tile.x < kept->tiles().hi.x; ++tile.x) {
        if (!kept->is_on(tile)) continue;
        const int begin = tile.x * side;
        while (tile.x + 1 < kept->tiles().hi.x && kept->is_on(tile + unit(0))) ++tile.x;
        const int end = std::min((tile.x + 1) * side, kept->grid().size().x);
        if (span.length == 0) span.start.x = begin;
        std::fill(out + span.end(), out + begin, 0.0F);
        std::copy(&faces[row] + begin, &faces[row] + end, out + begin);
        span.length = end - span.start.x;
      }
      return span;
    };
    reader.components.push_back(placed(read, faces.grid(), origin));
  }
  return reader;
}

GridReader read_with_z_up(GridReader y_up) { return read_turned(std::move(y_up), 1); }
Array with_z_up(Array y_up) { return read_whole(read_turned(std::move(y_up), 1)); }
Array with_y_up(Array z_up) { return read_whole(read_turned(std::move(z_up), 2)); }

Array read_whole(const GridReader& reader) {
  Array array(reader.grid, static_cast<int>(reader.components.size()));
  Region(reader.grid.cells()).for_each([&](const Span& row) {
    RowBuffer<float> values;
    for (int channel = 0; channel < array.channels; ++channel) {
      const Span span = reader.components[channel](row.start, values.data());
      float* out = array.at(row.start) + channel;
      for (Index x = span.start.x; x < span.end(); ++x) out[x * array.channels] = values[x];
    }
  });
  return array;
}

RowReader read_quotient(RowReader divided, RowReader divisor) {
  return [divided = std::move(divided), divisor = std::move(divisor)](ivec3 row, float* out) {
    RowBuffer<float> by;
    const Span known = divisor(row, by.data());
    const Span span = divided(row, out);
    for (int x = span.start.x; x < span.end(); ++x)
      out[x] = x >= known.start.x && x < known.end() && by[x] != 0 ? out[x] / by[x] : 0;
    return span;
  };
}

}  // namespace billow
