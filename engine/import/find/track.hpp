#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/volumes/grid_header.hpp"
#include "import/find/series.hpp"

namespace billow {

/// One grid through all the files of a series.
struct Track {
  std::string name;      ///< The user calls it so. No other track has this name.
  std::string own_name;  ///< It is the grid's name, or else its files', and says what it holds.
  std::shared_ptr<const Series> series;
  GridHeader header;
  std::filesystem::path header_file;  ///< This file has the grid, with that header.
  /// A track may be one component of a sparse grid of vectors, or one field of a dense array along
  /// the long axis `packed_axis`.
  int component = 0;
  std::optional<int> packed_axis;

  /// The header in another file of the series, if that has the grid.
  std::optional<GridHeader> find_header_in(const std::filesystem::path& file) const;
  /// The same, but a sparse grid that is absent is empty, and a dense one is an `InputError`.
  GridHeader header_in(const std::filesystem::path& file) const;

  /// These give a dense track's long axes, without the packed one.
  std::vector<std::int64_t> lengths(const GridHeader& in_a_file) const;
  std::vector<std::int64_t> lengths() const { return lengths(header); }
  /// It is empty if the file does not name the axes.
  std::string declared_axes() const;
  /// Whether it is one of several sparse grids of one name, which another track has together.
  bool is_a_cluster() const { return header.sparse && header.sparse->is_a_cluster; }
  /// Returns the field `index` along one of the `lengths`, under a new name.
  Track field(int axis, int index, const std::string& field_name) const;
};

bool is_scalar(const Track& track);
/// Returns which of a dense track's `lengths` holds the components, if it is one of vectors.
std::optional<int> component_axis(const Track& track);

/// Whether `track` can lie on the grid of `density`, with `extra_axes` more axes for components.
bool fits(const Track& track, const Track& density, int extra_axes);
/// If it has the density's cells but no time, as a steady wind or a mask has, returns which of the
/// density's `lengths` that is, or −1 if it could be the first or the last.
std::optional<int> missing_time_axis(const Track& track, const Track& density, int extra_axes);
inline bool fits_every_frame(const Track& track, const Track& density, int extra_axes) {
  return missing_time_axis(track, density, extra_axes).has_value();
}
/// Whether it covers the same domain, with finer or coarser cells.
bool fits_resampled(const Track& track, const Track& density, int extra_axes);

}  // namespace billow
