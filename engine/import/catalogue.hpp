#pragma once

#include <optional>
#include <string>
#include <vector>

#include "import/options.hpp"
#include "import/track.hpp"

namespace billow {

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
