#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/document.hpp"

namespace billow {

/// What the window remembers between runs, in $XDG_CONFIG_HOME/billow/settings.json.
struct Settings {
  std::vector<std::string> recent_files;
  float ui_scale = 0;                ///< 0 follows the monitor.
  float cache_gigabytes = 0;         ///< 0 is a quarter of the memory, up to 4 GB.
  std::array<int, 2> window_size{};  ///< Zeros suit the monitor.

  /// A missing or broken file gives the defaults.
  static Settings load();
  void save() const;
  /// Returns whether the window has never been opened, and notes that it now is.
  static bool is_first_visit();

  void add_recent(const std::string& path);
  double cache_bytes() const;
};

/// A copy of the unsaved work of this window, in $XDG_STATE_HOME/billow, that outlives a crash.
class Recovery {
 public:
  /// The work of a window that is no longer running.
  struct Orphan {
    std::filesystem::path file;
    std::string origin;
    Project project;
  };
  static std::optional<Orphan> find_orphan();

  /// Brings the copy up to date, or removes it if nothing is unsaved.
  void keep(const Document& document);
  void discard();

 private:
  std::optional<Project> kept_;
};

}  // namespace billow
