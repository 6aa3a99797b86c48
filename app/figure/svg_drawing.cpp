#include "figure/svg_drawing.hpp"

#include <fmt/format.h>

#include "core/byte.hpp"
#include "figure/coverage.hpp"
#include "formats/text.hpp"
#include "formats/xml.hpp"

namespace billow {
namespace {

// A line of text is higher than its font's size, and its letters stand this far down.
constexpr float font_size_in_em = 0.82F;
constexpr float baseline_in_em = 0.8F;

std::string painted(std::string_view attribute, Paint paint) {
  return fmt::format(R"({}="#{:02x}{:02x}{:02x}"{})", attribute, to_byte(paint.x), to_byte(paint.y),
                     to_byte(paint.z),
                     paint.w < 1 ? fmt::format(R"( opacity="{:.2f}")", paint.w) : "");
}

/// XML has no place for control characters, or for bytes that are no UTF-8.
std::string printable(std::string_view words) {
  std::string text(words);
  std::ranges::replace_if(text, [](unsigned char byte) { return byte < ' '; }, ' ');
  while (const std::optional<std::size_t> bad = first_invalid_utf8(text)) text[*bad] = '?';
  return text;
}

std::string svg_points(std::span<const Point> points) {
  std::string text;
  for (const Point point : points) text += fmt::format("{:.2f},{:.2f} ", point.x, point.y);
  return text;
}

}  // namespace

SvgDrawing::SvgDrawing(glm::ivec2 size, Paint ground, float text_height)
    : Drawing(text_height),
      svg_(fmt::format(
          R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
          R"(font-family="Inter, Helvetica, Arial, sans-serif" font-size="{2:.1f}" stroke-linejoin="round">)"
          "\n<rect width=\"{0}\" height=\"{1}\" {3}/>\n",
          size.x, size.y, font_size_in_em * text_height, painted("fill", ground))) {}

void SvgDrawing::fill_polygon(std::span<const Point> convex, Paint paint) {
  svg_ += fmt::format("<polygon points=\"{}\" {}/>\n", svg_points(convex), painted("fill", paint));
}

void SvgDrawing::polyline(std::span<const Point> points, Paint paint, float width) {
  svg_ += fmt::format("<polyline points=\"{}\" fill=\"none\" stroke-width=\"{:.2f}\" {}/>\n",
                      svg_points(points), width, painted("stroke", paint));
}

void SvgDrawing::text(std::string_view words, Point at, Paint paint, float anchor) {
  constexpr std::array anchors{"start", "middle", "end"};
  svg_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n", at.x,
                      at.y + em(baseline_in_em), anchors.at(std::lround(2 * anchor)),
                      painted("fill", paint), xml_escaped(printable(words)));
}

float SvgDrawing::text_width(std::string_view words) const {
  constexpr float for_a_wider_font = 1.1F;  // The reader may lack ours.
  return for_a_wider_font * width_of_text(words, em(1));
}

void SvgDrawing::push_clip(const Rect& area) {
  svg_ += fmt::format(
      R"svg(<clipPath id="clip{0}"><rect x="{1:.1f}" y="{2:.1f}" width="{3:.1f}" height="{4:.1f}"/></clipPath><g clip-path="url(#clip{0})">)svg",
      ++clips_, area.min.x, area.min.y, area.width(), area.height());
}

}  // namespace billow
