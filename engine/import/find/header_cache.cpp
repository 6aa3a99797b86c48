#include "import/find/header_cache.hpp"

#include "core/error.hpp"
#include "formats/readers.hpp"

namespace billow {

HeaderCache::Headers HeaderCache::headers_in(const std::filesystem::path& file) {
  std::error_code left_to_the_reader;
  const auto time = std::filesystem::last_write_time(file, left_to_the_reader);
  const std::uintmax_t size = std::filesystem::file_size(file, left_to_the_reader);
  const std::scoped_lock lock(mutex_);
  Entry& entry = entries_[file];
  if (!entry.headers || entry.time != time || entry.size != size) {
    const auto read = [&] { return reader_for(file).read_headers(file); };
    entry = {time, size,
             std::make_shared<std::vector<GridHeader>>(with_error_context(file.string(), read))};
  }
  return entry.headers;
}

}  // namespace billow
