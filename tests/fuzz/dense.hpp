#pragma once

#include "formats/volumes/dense.hpp"

namespace billow {

/// Reads an array's values into a smaller one, as one with faces on both sides is. `choice` picks
/// among the ways to read its axes.
inline void read_some_values(ByteStream& stream, const GridHeader& header, std::size_t choice) {
  const std::string_view letters = choice % 2 == 0 ? "btzyxc" : "ftxyzc";
  const std::size_t rank = long_axes(header).size();
  if (header.kind == GridHeader::Kind::other || rank > letters.size()) return;
  Array array(Grid(3, {3, 2, 4}), 2);
  const std::string axes(letters.substr(choice / 2 % (letters.size() + 1 - rank), rank));
  read_dense(stream, header, {.axes = axes, .frame = 1, .run = 1, .field = 1}, 0, array);
}

}  // namespace billow
