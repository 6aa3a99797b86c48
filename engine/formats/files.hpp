#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <span>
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

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// A hidden name beside `path`, such as .frame_0001.png.123-1.part, that nothing else is using.
std::filesystem::path partial_name(const std::filesystem::path& path);
/// The files with such names that a killed process has left in `folder`, for names that begin with
/// one of `stems`.
std::vector<std::filesystem::path> partial_files(const std::filesystem::path& folder,
                                                 std::span<const std::string> stems);

/// Has `write` make a file beside `path` and then renames it, so that `path` is never seen half
/// written.
void replace_file(const std::filesystem::path& path,
                  FunctionRef<void(const std::filesystem::path&)> write);
void write_file(const std::filesystem::path& path, std::string_view bytes);
/// The same for a file that is never in memory as a whole. `write` gives each part to
/// `AppendBytes`.
using AppendBytes = FunctionRef<void(std::string_view)>;
void write_file_in_parts(const std::filesystem::path& path, FunctionRef<void(AppendBytes)> write);

/// Files that appear together, once all of them have been written. Until then they are hidden, and
/// if that never happens, they are removed.
class StagedFiles {
 public:
  /// Has `write` make the file that `commit` will put at `path`.
  void add(const std::filesystem::path& path,
           FunctionRef<void(const std::filesystem::path&)> write);
  void commit();

 private:
  std::map<std::filesystem::path, RemovedAtExit> files_;
};

/// Holds the contents of a file, and writes them when it is given a path.
using PendingFile = std::function<void(const std::filesystem::path&)>;

/// Adds to the end of a file: all of `bytes` or, if that fails, none.
void append_to_file(const std::filesystem::path& path, std::string_view bytes);

/// Names such as frame_0001.png.
struct NumberedFiles {
  std::string_view stem;
  std::string_view extension;

  std::string name(FrameNumber number) const;
  /// These give those in `folder`, which need not exist, by rising number.
  std::vector<FrameNumber> numbers_in(const std::filesystem::path& folder) const;
  std::vector<std::filesystem::path> list(const std::filesystem::path& folder) const;
};

/// A new folder among the system's temporary files, which is removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace billow
