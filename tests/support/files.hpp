#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "formats/files.hpp"
#include "grid/image.hpp"
#include "preset/preset.hpp"

namespace billow {

std::string contents_of(const std::filesystem::path& path);
/// Sorted, with hidden files.
std::vector<std::string> names_in(const std::filesystem::path& folder);
std::vector<std::vector<std::string>> read_csv(const std::filesystem::path& path);
Image read_png(const std::filesystem::path& path);

struct NpyArray {
  std::string header;
  std::vector<float> values;
  bool operator==(const NpyArray&) const = default;
};
std::map<std::string, NpyArray> read_npz(const std::filesystem::path& path);

/// A quick run on grids that are not cubes and no multiples of a vector, with a moving obstacle.
Preset small_preset(int dim);
/// The same with `method=library` and a small library. Tests have a cache folder of their own.
Preset library_preset(int dim);

/// The message of the `InputError` that `action` throws, or "no error".
std::string refusal(FunctionRef<void()> action);

/// Polls until `condition` holds. The limit only keeps a broken test from hanging.
bool eventually(FunctionRef<bool()> condition);

}  // namespace billow
