#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/grid_header.hpp"
#include "import/series.hpp"

namespace billow {

/// One grid through all the files of a series.
struct Track {
  std::string name;  ///< What the user calls it: the grid's name, or else its files'.
  std::shared_ptr<const Series> series;
  GridHeader header;
  std::filesystem::path header_file;  ///< The first that has the grid.
  int component = 0;         ///< A channel may be one component of a sparse grid of vectors.
  bool is_optional = false;  ///< A sparse file that lacks the grid has zeros.

  /// The header in another file of the series. Throws `InputError` if it has grids but not this
  /// one.
  GridHeader header_in(const std::filesystem::path& file) const;
};

/// The grids that make up a flow.
struct Selection {
  Track density;
  std::vector<Track> velocity;  ///< None, one of vectors, or one for each component.
  std::optional<Track> obstacles;
  std::vector<Track> channels;
  std::vector<std::string> left_out;  ///< The names of all the other grids.
  /// If there is only flame, it stands in for the density, so that methods know where the flow is.
  bool has_smoke = true;
  int first_number = 1;
  int files = 1;  ///< Of the density.

  /// The channel with that name, or null.
  const Track* channel(std::string_view name) const;
  /// The file of `track` for the frame `index` from the first. Obstacles may have one for all.
  const std::filesystem::path& file_of(const Track& track, int index) const;
};

/// Throws `InputError`, naming the file.
std::vector<GridHeader> headers_in(const std::filesystem::path& file);
/// The name of a grid, or else of its files.
std::string own_name(const GridHeader& header, const Series& series);

/// These say how surely a track's name tells what it holds: 2, 1 if a part of it does, or 0.
int as_density(const Track& t);
int as_velocity(const Track& t);
int as_obstacles(const Track& t);

bool is_scalar(const Track& track);
/// Whether `track` can lie on the grid of `density`, with `extra_axes` more axes for components.
bool fits(const Track& track, const Track& density, int extra_axes);

}  // namespace billow
