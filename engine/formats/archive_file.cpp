#include "formats/archive_file.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <array>
#include <fstream>
#include <system_error>

#include "formats/files.hpp"

namespace billow {
namespace {

/// Raise this whenever an `archive` function changes what it saves. Older files then have another
/// key, and what they held is computed again.
constexpr int archive_layout = 7;

std::string full_key(std::string_view key) {
  return fmt::format("{}\nlayout {}", key, archive_layout) + '\0';
}

class FileArchive final : public Archive {
 public:
  FileArchive(const std::filesystem::path& path, std::ios::openmode direction)
      : file_(path, std::ios::binary | direction), loading_(direction == std::ios::in) {}

  bool is_loading() const override { return loading_; }

  void bytes(void* data, std::size_t size) override {
    if (loading_) {
      file_.read(static_cast<char*>(data), static_cast<std::streamsize>(size));
    } else {
      file_.write(static_cast<char*>(data), static_cast<std::streamsize>(size));
    }
    checksum_ =
        static_cast<std::uint32_t>(crc32_z(checksum_, static_cast<const Bytef*>(data), size));
  }

  /// Saves `expected`, or returns whether that is what is loaded.
  template <class Bytes>
  bool agrees_on(const Bytes& expected) {
    Bytes found = expected;
    bytes(found.data(), found.size() * sizeof(found[0]));
    return found == expected && file_.flush().good();
  }

  bool agrees_on_checksum() { return agrees_on(std::array{checksum_}); }

 private:
  std::fstream file_;
  bool loading_;
  std::uint32_t checksum_ = 0;
};

bool is_intact(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error || size < sizeof(std::uint32_t)) return false;
  FileArchive archive(path, std::ios::in);
  std::vector<char> block(1 << 20);
  for (std::uintmax_t left = size - sizeof(std::uint32_t); left > 0;) {
    const std::size_t count = std::min<std::uintmax_t>(left, block.size());
    archive.bytes(block.data(), count);
    left -= count;
  }
  return archive.agrees_on_checksum();
}

}  // namespace

void save_archive(const std::filesystem::path& path, std::string_view key,
                  FunctionRef<void(Archive&)> contents) {
  replace_file(path, [&](const std::filesystem::path& partial) {
    FileArchive archive(partial, std::ios::out);
    archive.agrees_on(full_key(key));
    contents(archive);
    if (!archive.agrees_on_checksum()) throw std::system_error(errno, std::generic_category());
  });
}

bool has_key(const std::filesystem::path& path, std::string_view key) {
  return FileArchive(path, std::ios::in).agrees_on(full_key(key));
}

bool load_archive(const std::filesystem::path& path, std::string_view key,
                  FunctionRef<void(Archive&)> contents) {
  FileArchive archive(path, std::ios::in);
  if (!archive.agrees_on(full_key(key)) || !is_intact(path)) return false;
  contents(archive);
  return true;
}

}  // namespace billow
