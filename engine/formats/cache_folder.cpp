#include "formats/cache_folder.hpp"

#include <algorithm>
#include <vector>

#include "formats/text.hpp"
#include "formats/user_folder.hpp"

namespace billow {

using FileClock = std::filesystem::file_time_type::clock;

CacheFolder::CacheFolder(std::string_view name, std::string extension, std::uintmax_t room)
    : path_(user_folder("XDG_CACHE_HOME", ".cache") / name),
      extension_(std::move(extension)),
      room_(room) {}

std::filesystem::path CacheFolder::file_for(std::string_view recipe) const {
  return path_ / (fingerprint(recipe) + extension_);
}

void CacheFolder::touch(const std::filesystem::path& file) {
  std::error_code ignored;
  std::filesystem::last_write_time(file, FileClock::now(), ignored);
}

void CacheFolder::trim() const {
  std::error_code ignored;  // Another process may be trimming too.
  std::vector<std::pair<FileClock::time_point, std::filesystem::path>> files;
  for (const auto& entry : std::filesystem::directory_iterator(path_, ignored)) {
    const FileClock::time_point used = entry.last_write_time(ignored);
    if (entry.path().extension() == ".part" && used < FileClock::now() - std::chrono::hours(1))
      std::filesystem::remove(entry.path(), ignored);
    if (entry.path().extension() == extension_) files.emplace_back(used, entry.path());
  }
  std::ranges::sort(files, std::greater{});
  std::uintmax_t taken = 0;
  for (const auto& [time, file] : files) {
    const std::uintmax_t size = std::filesystem::file_size(file, ignored);
    if (ignored) continue;
    if (taken > 0 && taken + size > room_) std::filesystem::remove(file, ignored);
    taken += size;
  }
}

}  // namespace billow
