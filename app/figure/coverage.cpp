#include "figure/coverage.hpp"

#include <bit>
#include <glm/common.hpp>
#include <stdexcept>

#include "core/embedded.hpp"
#include "core/function_ref.hpp"

#define STB_TRUETYPE_IMPLEMENTATION
#define STBTT_STATIC
#include <stb_truetype.h>

namespace billow {

std::span<const EmbeddedFile> embedded_fonts();

namespace {

const stbtt_fontinfo& font() {
  static const stbtt_fontinfo info = [] {
    stbtt_fontinfo opened;
    stbtt_InitFont(&opened, reinterpret_cast<const unsigned char*>(font_file().data()), 0);
    return opened;
  }();
  return info;
}

/// Calls `visit(letter, x)` for each letter of UTF-8 text, and returns the width of them all.
float set_letters(std::string_view words, float scale, FunctionRef<void(int, float)> visit) {
  float x = 0;
  for (std::size_t at = 0; at < words.size();) {
    // The first byte's leading ones count the bytes of its letter.
    const auto first = static_cast<unsigned char>(words[at++]);
    const int bytes = std::min(std::countl_one(first), 4);
    int letter = first & (0x7F >> bytes);
    for (int more = 1; more < bytes && at < words.size(); ++more)
      letter = letter << 6 | (words[at++] & 0x3F);
    visit(letter, x);
    int advance = 0;
    stbtt_GetCodepointHMetrics(&font(), letter, &advance, nullptr);
    x += scale * static_cast<float>(advance);
  }
  return x;
}

Coverage blank_coverage(glm::ivec2 from, glm::ivec2 to) {
  const glm::ivec2 size = to - from;
  return {from, size, std::vector<std::uint8_t>(static_cast<std::size_t>(size.x) * size.y)};
}

}  // namespace

std::string_view font_file() {
#if BILLOW_HAS_FONT
  return embedded_fonts().front().bytes;
#else
  throw std::runtime_error("this build has no font; install Inter or DejaVu Sans, and build again");
#endif
}

Coverage cover_polygons(std::span<const std::vector<Point>> polygons) {
  Rect bounds{Point(1e9F), Point(-1e9F)};
  for (const std::vector<Point>& polygon : polygons) {
    for (const Point point : polygon)
      bounds = {glm::min(bounds.min, point), glm::max(bounds.max, point)};
  }
  if (bounds.width() <= 0 || bounds.height() <= 0) return {};
  Coverage cover = blank_coverage(glm::floor(bounds.min), glm::ceil(bounds.max));

  // The shapes of a font have whole coordinates of 16 bits, so these are scaled up to fill them.
  const float units = 32'000 / static_cast<float>(std::max(cover.size.x, cover.size.y));
  std::vector<stbtt_vertex> path;
  for (const std::vector<Point>& polygon : polygons) {
    for (const Point& point : polygon) {
      const Point scaled = glm::round((point - Point(cover.corner)) * units);
      stbtt_vertex& vertex = path.emplace_back();
      vertex.x = static_cast<stbtt_vertex_type>(scaled.x);
      vertex.y = static_cast<stbtt_vertex_type>(scaled.y);
      vertex.type = &point == polygon.data() ? STBTT_vmove : STBTT_vline;
    }
  }
  stbtt__bitmap bitmap{cover.size.x, cover.size.y, cover.size.x, cover.values.data()};
  stbtt_Rasterize(&bitmap, 1, path.data(), static_cast<int>(path.size()), 1 / units, 1 / units, 0,
                  0, 0, 0, /*invert=*/0, nullptr);
  return cover;
}

std::vector<Coverage> cover_text(std::string_view words, Point at, float height) {
  const float scale = stbtt_ScaleForPixelHeight(&font(), height);
  int ascent = 0;
  stbtt_GetFontVMetrics(&font(), &ascent, nullptr, nullptr);
  std::vector<Coverage> letters;
  set_letters(words, scale, [&](int letter, float x) {
    const glm::ivec2 origin(std::floor(at.x + x),
                            std::round(at.y + scale * static_cast<float>(ascent)));
    const float shift = glm::fract(at.x + x);
    glm::ivec2 from(0);
    glm::ivec2 to(0);
    stbtt_GetCodepointBitmapBoxSubpixel(&font(), letter, scale, scale, shift, 0, &from.x, &from.y,
                                        &to.x, &to.y);
    Coverage& cover = letters.emplace_back(blank_coverage(origin + from, origin + to));
    stbtt_MakeCodepointBitmapSubpixel(&font(), cover.values.data(), cover.size.x, cover.size.y,
                                      cover.size.x, scale, scale, shift, 0, letter);
  });
  return letters;
}

float width_of_text(std::string_view words, float height) {
  return set_letters(words, stbtt_ScaleForPixelHeight(&font(), height), [](int, float) {});
}

}  // namespace billow
