#include "formats/dense.hpp"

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

template <class T>
void widen(std::string_view bytes, std::vector<float>& values) {
  values.resize(bytes.size() / sizeof(T));
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = static_cast<float>(number_at<T>(bytes, i * sizeof(T)));
  }
}

void decode(const GridHeader::Encoding& encoding, std::string& bytes, std::vector<float>& values) {
  if (encoding.big_endian) {
    for (auto at = bytes.begin(); at != bytes.end(); at += encoding.bytes)
      std::reverse(at, at + encoding.bytes);
  }
  using Widen = void (*)(std::string_view, std::vector<float>&);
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

std::uint64_t start_of_frame(const GridHeader& header, std::string_view axes, int frame) {
  const std::vector<StoredAxis> stored = stored_axes(header, axes);
  const std::uint64_t start = header.encoding.start;
  if (stored.empty() || stored.front().letter != 't') return start;
  return start + (end_of_array(header) - start) / stored.front().length * frame;
}

void read_dense(ByteStream& stream, const GridHeader& header, std::string_view axes, int frame,
                int first_channel, Array& out) {
  stream.skip_to(start_of_frame(header, axes, frame));
  std::vector<StoredAxis> stored = stored_axes(header, axes);
  if (!stored.empty() && stored.front().letter == 't') stored.erase(stored.begin());
  std::int64_t remaining = 1;
  for (StoredAxis& axis : stored) {
    remaining *= axis.length;
    if (axis.letter == 't') {
      axis = {.letter = 't', .length = axis.length, .begin = frame, .end = frame + 1, .stride = 0};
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
