#pragma once

#include <span>
#include <string>
#include <string_view>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"
#include "grid/array.hpp"

namespace billow {

/// The lengths of an array's axes, other than those of length 1.
std::vector<std::int64_t> long_axes(const GridHeader& header);

/// Where the array ends in its stream. Throws `InputError` if that is beyond any file.
std::uint64_t end_of_array(const GridHeader& header);
std::uint64_t count_values(const GridHeader& header);

/// In some formats, values that were never written take no room, so a tiny file could claim to hold
/// any number. Such an array, an empty one and one with a fault become of kind `other`.
void mark_if_unreadable(GridHeader& header, std::uint64_t file_bytes);

/// Returns all of a small array, in the order of its storage.
std::vector<double> read_numbers(ByteStream& stream, const GridHeader& header);

/// One frame of one field of a dense array.
struct DenseSlice {
  /// It has a letter for each of the `long_axes`: x, y, z, t for time, b for a batch of runs, c for
  /// the components of a vector, or f for fields that are packed together.
  std::string axes;
  int frame = 0;
  int run = 0;
  int field = 0;
};

/// Keeps the letters of those axes of `shape` that are longer than 1.
std::string long_axis_letters(std::span<const std::int64_t> shape, std::string_view letters);

/// Where the reading of `slice` starts in the stream.
std::uint64_t start_of(const GridHeader& header, const DenseSlice& slice);

/// Copies a slice into `out`, whose grid and channels say how much is wanted. Its components count
/// from `first_channel`. The stream must not be past `start_of`.
void read_dense(ByteStream& stream, const GridHeader& header, const DenseSlice& slice,
                int first_channel, Array& out);

}  // namespace billow
