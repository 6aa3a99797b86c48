#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "core/platform.hpp"

namespace billow {

/// Throws `InputError` unless files can be made in `folder`, or else the folder itself can. It
/// leaves nothing behind.
void require_writable(const std::filesystem::path& folder);

/// A folder that only this command writes to, for as long as this object lives.
class OutputFolder {
 public:
  /// Makes the folder if it is missing. Throws `InputError` if it cannot be written to, or if
  /// another command has it.
  explicit OutputFolder(const std::filesystem::path& folder);
  /// Removes the folders that it made, if they are still empty.
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  /// Throws what the constructor would, but makes no folder.
  static void check(const std::filesystem::path& folder);

 private:
  std::vector<std::filesystem::path> made_;  ///< The innermost comes first.
  std::optional<FolderLock> lock_;
};

}  // namespace billow
