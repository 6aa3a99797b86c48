#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "grid/array.hpp"

namespace billow {

inline constexpr std::string_view style_extension = ".style";

/// One moment of an example, and the settings that go with it. docs/styles.md has the layout.
struct StyleFile {
  std::string settings;
  Array density;   ///< It has y up,
  Array velocity;  ///< and this lies on the lower faces, in cells per frame.

  /// This rounds the arrays, but leaves those that `decode` has returned as they are.
  std::string encode() const;
  /// Throws `InputError` with the cause.
  static StyleFile decode(std::string_view bytes);
};

bool is_style_file(const std::filesystem::path& path);
/// Throws `InputError` with the file's name and the cause.
StyleFile read_style_file(const std::filesystem::path& path);

}  // namespace billow
