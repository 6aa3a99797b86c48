#pragma once

#include <string_view>

#include "formats/bytes.hpp"
#include "formats/grid_header.hpp"
#include "grid/array.hpp"

namespace billow {

/// The lengths of an array's axes, other than those of length 1.
std::vector<std::int64_t> long_axes(const GridHeader& header);

/// Where the array ends in its stream. Throws `InputError` if that is beyond any file.
std::uint64_t end_of_array(const GridHeader& header);

/// Where the reading of `frame` starts in the stream.
std::uint64_t start_of_frame(const GridHeader& header, std::string_view axes, int frame);

/// Copies one frame of a dense array into `out`, whose grid and channels say how much is wanted.
///
/// `axes` has a letter for each of the `long_axes`: x, y, z, t for time or c for channels, which
/// count from `first_channel`. The stream must not be past `start_of_frame`.
void read_dense(ByteStream& stream, const GridHeader& header, std::string_view axes, int frame,
                int first_channel, Array& out);

}  // namespace billow
