#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/function_ref.hpp"
#include "formats/frame_number.hpp"

namespace billow {

/// Reads a whole file. Throws `InputError` if it cannot, or if it has more than `limit` bytes.
std::string read_file(const std::filesystem::path& path, std::size_t limit);

/// Throws `InputError` unless those are the file's last bytes.
void require_ending(const std::filesystem::path& path, std::string_view ending);

/// Removes a temporary file, if it is there, when its scope ends.
class RemovedAtExit {
 public:
  explicit RemovedAtExit(std::filesystem::path path) : path_(std::move(path)) {}
  ~RemovedAtExit() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
  }
  RemovedAtExit(const RemovedAtExit&) = delete;
  RemovedAtExit& operator=(const RemovedAtExit&) = delete;

 private:
  std::filesystem::path path_;
};

/// Has `write` make a file beside `path` and then renames it, so that `path` is never seen half
/// written.
void replace_file(const std::filesystem::path& path,
                  FunctionRef<void(const std::filesystem::path&)> write);
void write_file(const std::filesystem::path& path, std::string_view bytes);
/// The same for a file that is never in memory as a whole. `write` gives each part to `AppendBytes`.
using AppendBytes = FunctionRef<void(std::string_view)>;
void write_file_in_parts(const std::filesystem::path& path, FunctionRef<void(AppendBytes)> write);

/// Holds the contents of a file, and writes them when it is given a path.
using PendingFile = std::function<void(const std::filesystem::path&)>;

/// Adds to the end of a file: all of `bytes` or, if that fails, none.
void append_to_file(const std::filesystem::path& path, std::string_view bytes);

/// Names such as frame_0001.png.
struct NumberedFiles {
  std::string_view stem;
  std::string_view extension;

  std::string name(FrameNumber number) const;
  /// Those in `folder`, which need not exist.
  std::vector<std::filesystem::path> list(const std::filesystem::path& folder) const;
};

}  // namespace billow
