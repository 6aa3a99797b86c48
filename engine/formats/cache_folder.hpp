#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace billow {

/// A folder in the user's cache, for files that take long to make and can always be made again.
class CacheFolder {
 public:
  /// Its files end in `extension`, and may take `room` bytes together.
  CacheFolder(std::string_view name, std::string extension, std::uintmax_t room);

  const std::filesystem::path& path() const { return path_; }
  /// `recipe` lists all that the file depends on.
  std::filesystem::path file_for(std::string_view recipe) const;
  /// Says that `file` has just been used, so that it is the last to be removed.
  static void touch(const std::filesystem::path& file);
  /// Removes what killed writers have left, and the files that were used longest ago until the rest
  /// fit. The newest always stays.
  void trim() const;

 private:
  std::filesystem::path path_;
  std::string extension_;
  std::uintmax_t room_;
};

}  // namespace billow
