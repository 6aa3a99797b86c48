#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>

namespace billow {

/// A CRC-32 of all that is added to it.
class Checksum {
 public:
  Checksum& add_bytes(std::span<const std::byte> bytes);
  template <class Values>
  Checksum& add(const Values& values) {
    return add_bytes(std::as_bytes(std::span(values)));
  }
  /// A file that cannot be read counts as empty.
  Checksum& add_file(const std::filesystem::path& file);

  /// Eight hex digits.
  std::string text() const;

 private:
  std::uint32_t value_ = 0;
};

/// Remembers what each frame of an input held when it was first read. Files that are replaced in
/// the middle of a run are then refused, and never mixed with those before. Any thread may use it.
class FirstReadings {
 public:
  /// Throws `InputError`, naming `subject`, if frame `index` has held something else before.
  void record(int index, const Checksum& contents, const std::string& subject);
  /// Returns the checksum of a frame that has been recorded.
  std::optional<std::string> find(int index) const;

 private:
  mutable std::mutex mutex_;
  std::map<int, std::string> checksums_;
};

}  // namespace billow
