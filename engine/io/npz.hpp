#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "grid/array.hpp"

namespace billow {

struct NamedArray {
  std::string name;
  Array array;
};

/// Writes what `numpy.load` reads as float32 arrays indexed [z,] y, x, with a last axis for the
/// channels if there are several. The file appears whole or not at all.
void write_npz(const std::filesystem::path& path, std::span<const NamedArray> arrays);

}  // namespace billow
