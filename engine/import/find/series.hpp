#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/frame_number.hpp"
#include "formats/volumes/grid_header.hpp"

namespace billow {

/// Parses the headers of each file once, and again only if the file has changed.
class HeaderCache {
 public:
  using Headers = std::shared_ptr<const std::vector<GridHeader>>;

  /// Any thread may call it. Throws `InputError`, naming the file.
  Headers headers_in(const std::filesystem::path& file);

 private:
  struct Entry {
    std::filesystem::file_time_type time;
    std::uintmax_t size = 0;
    Headers headers;
  };

  std::mutex mutex_;
  std::map<std::filesystem::path, Entry> entries_;
};

/// Files whose names differ only in a frame number.
struct Series {
  std::string pattern;  ///< Their path within the folder searched, with # for the number.
  std::map<FrameNumber, std::filesystem::path> files;
  int digits = 0;                       ///< Its numbers are padded to this many.
  std::map<FrameNumber, double> times;  ///< A collection may give each file a time.
  std::string note;                     ///< The user should hear this about it.
  bool is_named = false;   ///< The user's path names this series, and not just its folder.
  bool is_subset = false;  ///< It names only some of its files.
  std::optional<FrameNumber> named_number;  ///< It is that one file.
  std::shared_ptr<HeaderCache> cache = std::make_shared<HeaderCache>();

  const std::filesystem::path& first_file() const { return files.begin()->second; }
  std::string extension() const;
  /// Throws `InputError`, with the name that the file would have, if there is none.
  const std::filesystem::path& file(FrameNumber number) const;
  /// Lists the numbers in order. Throws that error if they go in steps, and one is left out.
  std::vector<FrameNumber> numbers() const;
};

using Extensions = std::span<const std::string_view>;
inline constexpr std::array<std::string_view, 4> picture_extensions{".png", ".jpg", ".jpeg",
                                                                    ".tga"};

/// The series of one format that `path` leads to: a folder, a pattern, or one file of a series.
/// Those that it names come first. Throws `InputError` if there is none.
std::vector<Series> find_series(const std::filesystem::path& path, Extensions extensions);

bool has_extension(const std::filesystem::path& file, Extensions extensions);

}  // namespace billow
