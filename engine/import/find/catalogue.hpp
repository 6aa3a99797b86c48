#pragma once

#include <string>
#include <vector>

#include "import/find/track.hpp"
#include "import/options.hpp"

namespace billow {

/// The grids that a path leads to.
class Catalogue {
 public:
  /// Reads the headers of a file of each series, and splits packed arrays. Throws `InputError`.
  explicit Catalogue(const ImportOptions& options);

  /// It leaves out those of other simulations in the same folder.
  const std::vector<Track>& tracks() const { return tracks_; }
  /// Finds any track by its name or by its path in the file. Throws `InputError` if there is none.
  const Track& track_named(const std::string& name) const;

  /// Throws an `InputError` with `cause` and the names of the grids.
  [[noreturn]] void refuse(const std::string& cause) const;
  /// Throws the error of a series that is named like a velocity and could not be read, if any.
  void require_readable_velocity() const;

 private:
  void add_tracks_of(const std::shared_ptr<const Series>& series);
  void add_track(const std::shared_ptr<const Series>& series, GridHeader header,
                 const std::vector<GridHeader>& others, const std::filesystem::path& file);
  void set_foreign_tracks_aside();
  void split_packed_array(const std::string& names);
  void split_colours();

  std::string path_;
  std::vector<Track> tracks_;
  std::vector<Track> foreign_tracks_;
  std::string fault_;           ///< Of the first series that could not be read,
  std::string velocity_fault_;  ///< and of one that is named like a velocity.
};

/// Lists tracks for a message, each with its kind if that is not plain values.
std::string describe_tracks(const std::vector<const Track*>& tracks);

}  // namespace billow
