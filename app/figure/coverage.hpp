#pragma once

#include <cstdint>
#include <vector>

#include "figure/drawing.hpp"

// Turns text and shapes into pixels, with the font that is compiled into the program.

namespace billow {

/// How much of each pixel of a box something covers, from 0 to 255.
struct Coverage {
  glm::ivec2 corner{0};
  glm::ivec2 size{0};
  std::vector<std::uint8_t> values;
};

/// The polygons must all wind the same way, and lie within a picture.
Coverage cover_polygons(std::span<const std::vector<Point>> polygons);

/// Returns one for each letter of a line that is `height` pixels high, whose top left is `at`.
std::vector<Coverage> cover_text(std::string_view words, Point at, float height);
float width_of_text(std::string_view words, float height);

/// Returns the bytes of the font's file. Throws if the program was built without one.
std::string_view font_file();

}  // namespace billow
