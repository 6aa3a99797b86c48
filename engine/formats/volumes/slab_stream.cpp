#include "formats/volumes/slab_stream.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "formats/volumes/dense.hpp"

namespace billow {

SlabStream::SlabStream(const GridHeader& header, std::size_t first_axis)
    : ByteStream(end_of_array(header)),
      shape_(header.shape.begin(), header.shape.end()),
      slab_axis_(shape_.size()) {
  constexpr std::size_t most_values = 1 << 22;
  std::size_t values = 1;
  while (slab_axis_ > first_axis && values * shape_[slab_axis_ - 1] <= most_values)
    values *= shape_[--slab_axis_];
  slab_.resize(values);
}

void SlabStream::skip_to(std::uint64_t place) { position_ = std::min(place, size_); }

void SlabStream::load(std::uint64_t slab) {
  Indices start(shape_.size());
  Indices count = shape_;
  for (std::uint64_t axis = slab_axis_, rest = slab; axis-- > 0; rest /= shape_[axis]) {
    start[axis] = rest % shape_[axis];
    count[axis] = 1;
  }
  read_box(std::move(start), std::move(count), slab_);
  loaded_ = slab;
}

std::size_t SlabStream::fetch(void* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(slab_.data()),
                               slab_.size() * sizeof(float));
  size = std::min<std::uint64_t>(size, size_ - position_);
  for (std::size_t done = 0; done < size;) {
    const std::uint64_t place = position_ + done;
    if (loaded_ != place / bytes.size()) load(place / bytes.size());
    done += bytes.copy(static_cast<char*>(data) + done, size - done, place % bytes.size());
  }
  return size;
}

}  // namespace billow
