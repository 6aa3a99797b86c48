#pragma once

#include <filesystem>
#include <fstream>
#include <mutex>

#include "library/describer.hpp"

namespace billow {

/// The density of a patch at one frame, from its least at 0 to its most at 255.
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

/// All of a library but its densities. docs/library.md describes the file.
struct LibraryIndex {
  std::string recipe;  ///< What it was made from.
  Describer describer;
  int resolution = 0;  ///< Samples along each side of a patch.
  std::vector<Clip> clips;
  std::uint32_t checksum = 0;  ///< Of one that was read; it tells libraries apart.

  ivec3 content_size() const {
    return {resolution, resolution, describer.dim() == 3 ? resolution : 1};
  }
};

/// Writes a library as its patches come. Faults are `std::system_error`s.
class LibraryWriter {
 public:
  explicit LibraryWriter(const std::filesystem::path& path);

  /// The slow part of adding a frame, which any thread may do.
  static std::string pack(const PatchContent& content);
  Clip::Stored add(std::string_view packed);
  void finish(const LibraryIndex& index);

 private:
  void write(std::string_view bytes);

  std::ofstream file_;
  std::uint64_t size_ = 0;
};

/// A library's file. Its densities are read when they are asked for, by any thread. Faults are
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

}  // namespace billow
