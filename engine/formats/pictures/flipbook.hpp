#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <glm/vec2.hpp>

#include "core/function_ref.hpp"
#include "formats/json.hpp"
#include "formats/writers.hpp"

namespace billow {

/// Where the frames of a flipbook lie, row by row from the top left.
struct SheetLayout {
  /// Throws `InputError` if the options do not suit `count` pictures of that size.
  SheetLayout(glm::dvec2 picture, int count, const MovieOptions& options);

  int frames;  ///< A loop has fewer than there are pictures.
  int columns = 1;
  int rows = 1;
  glm::ivec2 cell{1};
  glm::ivec2 fitted{1};  ///< A picture has this size in the middle of its cell.
};

/// Writes an RGBA sheet of the frames that `frame_at` makes, at the fitted size and on any thread.
/// All around them is `blank`.
void write_sheet(const std::filesystem::path& path, const SheetLayout& layout,
                 FunctionRef<Image(int)> frame_at, std::array<std::uint8_t, 4> blank = {});

/// Writes the layout of the sheet at `path`, and the members of `more`, to a JSON file of the same
/// stem.
void write_layout(const std::filesystem::path& path, const SheetLayout& layout,
                  const PictureSequence& pictures, const Json& more = Json::object());

/// Writes the pictures as they are, and their layout.
void write_flipbook(const std::filesystem::path& path, const PictureSequence& pictures);

/// The memory that a flipbook takes for `count` pictures of that size.
double flipbook_bytes(glm::ivec2 picture, int count, const MovieOptions& options);

}  // namespace billow
