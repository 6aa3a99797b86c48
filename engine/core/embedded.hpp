#pragma once

#include <span>
#include <string_view>

namespace billow {

/// A path that begins with this names something of Billow's own.
inline constexpr std::string_view builtin_prefix = "builtin:";

/// A file compiled into the program by cmake/embed.cmake. Its name has no extension.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

std::span<const EmbeddedFile> embedded_presets();
std::span<const EmbeddedFile> embedded_styles();
/// Those of the 2D networks, then those of the 3D ones.
std::span<const EmbeddedFile> embedded_weights();

}  // namespace billow
