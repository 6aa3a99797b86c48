#include "formats/checksums.hpp"

#include <fmt/format.h>
#include <libdeflate.h>

#include <fstream>

#include "core/error.hpp"

namespace billow {

Checksum& Checksum::add_bytes(std::span<const std::byte> bytes) {
  // The library starts over when it is given no bytes at all.
  if (!bytes.empty()) value_ = libdeflate_crc32(value_, bytes.data(), bytes.size());
  return *this;
}

Checksum& Checksum::add_file(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  std::string block(1 << 16, '\0');
  while (stream.read(block.data(), std::ssize(block)).gcount() > 0)
    add(std::string_view(block.data(), stream.gcount()));
  return *this;
}

std::string Checksum::text() const { return fmt::format("{:08x}", value_); }

void FirstReadings::record(int index, const Checksum& contents, const std::string& subject) {
  const std::scoped_lock lock(mutex_);
  if (checksums_.try_emplace(index, contents.text()).first->second == contents.text()) return;
  throw InputError(fmt::format("{} has changed since Billow opened it", subject));
}

std::optional<std::string> FirstReadings::find(int index) const {
  const std::scoped_lock lock(mutex_);
  const auto found = checksums_.find(index);
  return found != checksums_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace billow
