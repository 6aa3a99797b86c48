#include "formats/volumes/dense.hpp"

#include <Imath/half.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

#include "core/error.hpp"
#include "core/parallel.hpp"

namespace billow {
namespace {

/// One axis of the array in the file, of which the indices from `begin` to `end` are wanted.
struct StoredAxis {
  char letter;
  std::int64_t length;
  std::int64_t begin = 0;
  std::int64_t end = 0;
  Index stride = 0;
};

/// Returns the axes in the order of storage, the slowest-varying first.
std::vector<StoredAxis> stored_axes(const GridHeader& header, std::string_view letters) {
  std::vector<StoredAxis> axes;
  for (const std::int64_t length : long_axes(header))
    axes.push_back({letters.at(axes.size()), length});
  if (header.encoding.fortran_order) std::reverse(axes.begin(), axes.end());
  return axes;
}

/// Returns the one index that `slice` takes from the axis `letter`, unless it takes them all.
std::optional<int> fixed_index(const DenseSlice& slice, char letter) {
  if (letter == 't') return slice.frame;
  if (letter == 'b') return slice.run;
  return letter == 'f' ? std::optional(slice.field) : std::nullopt;
}

template <class T, class Real>
void widen(std::string_view bytes, std::vector<Real>& values) {
  values.resize(bytes.size() / sizeof(T));
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = static_cast<Real>(number_at<T>(bytes, i * sizeof(T)));
  }
}

template <class Real>
void decode(const GridHeader::Encoding& encoding, std::string& bytes, std::vector<Real>& values) {
  if (encoding.big_endian) {
    for (auto at = bytes.begin(); at != bytes.end(); at += encoding.bytes)
      std::reverse(at, at + encoding.bytes);
  }
  using Widen = void (*)(std::string_view, std::vector<Real>&);
  using BySize = std::array<Widen, 4>;
  constexpr BySize floats{nullptr, widen<Imath::half>, widen<float>, widen<double>};
  constexpr BySize signs{widen<std::int8_t>, widen<std::int16_t>, widen<std::int32_t>,
                         widen<std::int64_t>};
  constexpr BySize others{widen<std::uint8_t>, widen<std::uint16_t>, widen<std::uint32_t>,
                          widen<std::uint64_t>};
  const BySize& table = encoding.type == 'f' ? floats : (encoding.type == 'i' ? signs : others);
  table[std::countr_zero(static_cast<unsigned>(encoding.bytes))](bytes, values);
}

}  // namespace

std::vector<std::int64_t> long_axes(const GridHeader& header) {
  std::vector<std::int64_t> lengths;
  std::remove_copy(header.shape.begin(), header.shape.end(), std::back_inserter(lengths), 1);
  return lengths;
}

std::uint64_t end_of_array(const GridHeader& header) {
  constexpr double beyond_any_file = 1e12;
  double bytes = header.encoding.bytes;
  for (const std::int64_t length : header.shape) bytes *= static_cast<double>(length);
  if (!(bytes < beyond_any_file)) {
    throw InputError(fmt::format("its header claims an array of shape ({}), which is {:.3g} TB",
                                 fmt::join(header.shape, ", "), bytes / 1e12));
  }
  return header.encoding.start + static_cast<std::uint64_t>(bytes);
}

std::uint64_t count_values(const GridHeader& header) {
  return (end_of_array(header) - header.encoding.start) / header.encoding.bytes;
}

void mark_if_unreadable(GridHeader& header, std::uint64_t file_bytes) {
  constexpr double harmless_values = 1e8;
  constexpr double most_values_a_byte = 1000;
  double values = 1;
  for (const std::int64_t length : header.shape)
    values *= static_cast<double>(static_cast<std::uint64_t>(length));
  if (values == 0) header.fault = "it is empty";
  if (values > std::max(harmless_values, most_values_a_byte * static_cast<double>(file_bytes)))
    header.fault = fmt::format("it claims {:.3g} values in a file of {} bytes", values, file_bytes);
  if (!header.fault.empty()) header.kind = GridHeader::Kind::other;
}

std::vector<double> read_numbers(ByteStream& stream, const GridHeader& header) {
  stream.skip_to(header.encoding.start);
  std::string bytes(end_of_array(header) - header.encoding.start, '\0');
  stream.read(bytes.data(), bytes.size());
  std::vector<double> values;
  decode(header.encoding, bytes, values);
  return values;
}

std::string long_axis_letters(std::span<const std::int64_t> shape, std::string_view letters) {
  std::string kept;
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    if (shape[axis] != 1) kept += letters.at(axis);
  }
  return kept;
}

std::uint64_t start_of(const GridHeader& header, const DenseSlice& slice) {
  std::uint64_t start = header.encoding.start;
  std::uint64_t stride = end_of_array(header) - start;
  for (const StoredAxis& axis : stored_axes(header, slice.axes)) {
    const std::optional<int> index = fixed_index(slice, axis.letter);
    if (!index) break;
    stride /= axis.length;
    start += stride * *index;
  }
  return start;
}

void read_dense(ByteStream& stream, const GridHeader& header, const DenseSlice& slice,
                int first_channel, Array& out) {
  stream.skip_to(start_of(header, slice));
  std::vector<StoredAxis> stored = stored_axes(header, slice.axes);
  while (!stored.empty() && fixed_index(slice, stored.front().letter)) stored.erase(stored.begin());
  std::int64_t remaining = 1;
  for (StoredAxis& axis : stored) {
    remaining *= axis.length;
    if (const std::optional<int> index = fixed_index(slice, axis.letter)) {
      axis.begin = *index;
      axis.end = *index + 1;
    } else if (axis.letter == 'c') {
      axis = {.letter = 'c',
              .length = axis.length,
              .begin = 0,
              .end = out.channels - first_channel,
              .stride = 1};
    } else {
      axis.end = out.grid.size()[axis.letter - 'x'];
      axis.stride = out.index(unit(axis.letter - 'x'));
    }
  }

  // Counts through the axes like an odometer, and keeps track of how many are out of their range.
  std::vector<std::int64_t> at(stored.size());
  const auto is_unwanted = [&](std::size_t a) {
    return at[a] < stored[a].begin || at[a] >= stored[a].end ? 1 : 0;
  };
  int unwanted = 0;
  for (std::size_t a = 0; a < stored.size(); ++a) unwanted += is_unwanted(a);
  Index place = first_channel;
  std::string bytes;
  std::vector<float> values;
  for (constexpr std::int64_t block = 16384; remaining > 0; remaining -= block) {
    throw_if_stopped();
    bytes.resize(std::min(remaining, block) * header.encoding.bytes);
    stream.read(bytes.data(), bytes.size());
    decode(header.encoding, bytes, values);
    for (const float value : values) {
      if (unwanted == 0) out.values[place] = value;
      for (std::size_t a = stored.size(); a-- > 0;) {
        const std::int64_t step = at[a] + 1 < stored[a].length ? 1 : -at[a];
        unwanted -= is_unwanted(a);
        at[a] += step;
        unwanted += is_unwanted(a);
        place += step * stored[a].stride;
        if (step > 0) break;
      }
    }
  }
  if (stream.position() == end_of_array(header)) stream.require_end();
}

}  // namespace billow
