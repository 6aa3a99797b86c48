#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/grid_header.hpp"
#include "import/options.hpp"
#include "import/series.hpp"

namespace billow {

/// One grid through all the files of a series.
struct Track {
  std::string name;  ///< What the user calls it: the grid's name, or else its files'.
  std::shared_ptr<const Series> series;
  GridHeader header;
  std::filesystem::path header_file;  ///< The first that has any grid.

  /// The header in another file of the series. Throws `InputError` if it has grids but not this
  /// one.
  GridHeader header_in(const std::filesystem::path& file) const;
};

/// The grids that make up a flow.
struct Selection {
  Track density;
  std::vector<Track> velocity;  ///< None, one of vectors, or one for each component.
  std::optional<Track> obstacles;
  int first_number = 1;
  int files = 1;  ///< Of the density.

  /// The file of `track` for the frame `index` from the first. Obstacles may have one for all.
  const std::filesystem::path& file_of(const Track& track, int index) const;
};

/// The grids that a path leads to.
class Catalogue {
 public:
  /// Reads the headers of the first file of each series. Throws `InputError`.
  explicit Catalogue(const std::string& path);

  const std::vector<Track>& tracks() const { return tracks_; }
  /// Picks the grids that `options` name, and the others by their names and sizes. Throws
  /// `InputError` if that is ambiguous or a frame is missing.
  Selection select(const ImportOptions& options) const;

 private:
  const Track& track_named(const std::string& name) const;
  const Track& pick_density() const;
  std::vector<Track> pick_velocity(const Track& density, const std::string& names) const;
  std::optional<Track> pick_obstacles(const Track& density) const;
  [[noreturn]] void refuse(const std::string& cause) const;

  std::string path_;
  std::vector<Track> tracks_;
  std::string fault_;           ///< Of the first series that could not be read,
  std::string velocity_fault_;  ///< and of one that is named like a velocity.
};

}  // namespace billow
