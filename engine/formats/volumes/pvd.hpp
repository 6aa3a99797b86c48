#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "formats/bytes.hpp"

// ParaView's collections, which give each file of a sequence a time.
namespace billow {

struct TimedFile {
  double time = 0;
  std::filesystem::path file;  ///< It may be relative to the collection's folder.
};

/// Returns the files in the order of their times. Throws `InputError`.
std::vector<TimedFile> read_pvd(ByteStream& stream);
void write_pvd(const std::filesystem::path& path, std::span<const TimedFile> files);

}  // namespace billow
