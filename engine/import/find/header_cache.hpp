#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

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

}  // namespace billow
