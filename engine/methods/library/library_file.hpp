#pragma once

#include <filesystem>
#include <fstream>
#include <mutex>

#include "methods/library/describer.hpp"

namespace billow {

/// The density of a patch at one frame, normalised from 0 at its minimum to 255 at its maximum.
using PatchContent = Block<std::uint8_t>;

/// One patch of an example flow through time.
struct Clip {
  static constexpr int stride = 4;  ///< Frames 0, 4, 8 and so on have a descriptor.

  struct Stored {
    std::uint64_t offset = 0;
    std::uint32_t size = 0;
    std::uint32_t checksum = 0;
  };

  std::vector<Stored> frames;
  std::vector<Descriptor> descriptors;

  int length() const { return static_cast<int>(frames.size()); }
};

/// Everything in a library except its densities. docs/development.md describes the file.
struct LibraryIndex {
  std::string recipe;  ///< The settings that the library was built with.
  Describer describer;
  int resolution = 0;  ///< Samples along each side of a patch.
  std::vector<Clip> clips;
  std::uint32_t checksum = 0;  ///< It is set on reading, and identifies the library.

  ivec3 content_size() const {
    return {resolution, resolution, describer.dim() == 3 ? resolution : 1};
  }
};

/// Writes a library one patch frame at a time. Throws `std::system_error` if writing fails.
class LibraryWriter {
 public:
  explicit LibraryWriter(const std::filesystem::path& path);

  /// Compresses a frame for `add`. This is the slow step, and it is thread-safe.
  static std::string pack(const PatchContent& content);
  Clip::Stored add(std::string_view packed);
  void finish(const LibraryIndex& index);

 private:
  void write(std::string_view bytes);

  std::ofstream file_;
  std::uint64_t size_ = 0;
};

/// A library file, whose densities are read on demand and from any thread. Errors are thrown as
/// `InputError`s that name the file.
class Library {
 public:
  explicit Library(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }
  const LibraryIndex& index() const { return index_; }
  PatchContent read(int clip, int frame) const;
  /// Checks the checksum of every frame.
  void verify() const;

 private:
  std::string read_bytes(std::uint64_t offset, std::uint64_t size) const;
  std::string read_packed(int clip, int frame) const;
  LibraryIndex read_index() const;

  std::filesystem::path path_;
  mutable std::mutex mutex_;
  mutable std::ifstream file_;
  LibraryIndex index_;
};

/// Decodes the index of a library whose patches end at `end_of_contents`. Throws `InputError`.
LibraryIndex decode_library_index(std::string_view bytes, std::uint64_t end_of_contents);

}  // namespace billow
