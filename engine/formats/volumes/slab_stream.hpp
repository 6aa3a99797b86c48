#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

namespace billow {

/// The floats of an array in C order, from a library that reads boxes of it. It holds one slab of
/// whole trailing axes at a time, and skips ahead without reading.
class SlabStream : public ByteStream {
 public:
  void skip_to(std::uint64_t place) final;

 protected:
  using Indices = std::vector<std::size_t>;

  /// A slab is one index thick along the axes before `first_axis`.
  SlabStream(const GridHeader& header, std::size_t first_axis);
  virtual void read_box(Indices start, Indices count, std::vector<float>& out) = 0;

 private:
  std::size_t fetch(void* data, std::size_t size) final;
  void load(std::uint64_t slab);

  Indices shape_;
  std::size_t slab_axis_;  ///< A slab holds this axis and all after it.
  std::vector<float> slab_;
  std::optional<std::uint64_t> loaded_;
};

}  // namespace billow
