#pragma once

#include <array>
#include <glm/vec4.hpp>

// The colours of the window and of figures, in sRGB with straight alpha.

namespace billow {

using Paint = glm::vec4;

constexpr Paint faded(Paint paint, float alpha) { return {paint.x, paint.y, paint.z, alpha}; }

namespace theme {
inline constexpr Paint panel(0.10F, 0.11F, 0.14F, 1);
inline constexpr Paint canvas(0.055F, 0.065F, 0.09F, 1);
inline constexpr Paint control(0.17F, 0.19F, 0.24F, 1);
inline constexpr Paint text(0.88F, 0.90F, 0.93F, 1);
inline constexpr Paint faint_text(0.58F, 0.62F, 0.70F, 1);
inline constexpr Paint accent(0.42F, 0.67F, 0.98F, 1);
inline constexpr Paint amber(0.98F, 0.72F, 0.30F, 1);
inline constexpr Paint green(0.45F, 0.85F, 0.55F, 1);
inline constexpr Paint warning(1.0F, 0.55F, 0.48F, 1);
}  // namespace theme

struct Palette {
  Paint ground;
  Paint rule;
  Paint text;
  Paint faint_text;
  std::array<Paint, 8> curves;

  Paint curve(std::size_t index) const { return curves[index % curves.size()]; }
};

inline constexpr Palette on_dark{
    theme::canvas,
    faded(theme::control, 0.7F),
    theme::text,
    theme::faint_text,
    {theme::accent, theme::amber, theme::green, Paint(0.93F, 0.5F, 0.75F, 1),
     Paint(0.7F, 0.58F, 1, 1), Paint(0.4F, 0.87F, 0.87F, 1), theme::warning,
     Paint(0.85F, 0.87F, 0.45F, 1)}};

/// Its curves have the same hues, but are dark enough to print.
inline constexpr Palette on_white{
    Paint(1),
    Paint(0.87F, 0.88F, 0.9F, 1),
    Paint(0.08F, 0.09F, 0.11F, 1),
    Paint(0.33F, 0.35F, 0.4F, 1),
    {Paint(0, 0.42F, 0.72F, 1), Paint(0.88F, 0.55F, 0, 1), Paint(0, 0.58F, 0.36F, 1),
     Paint(0.8F, 0.33F, 0.6F, 1), Paint(0.42F, 0.27F, 0.75F, 1), Paint(0.1F, 0.66F, 0.72F, 1),
     Paint(0.8F, 0.22F, 0.1F, 1), Paint(0.5F, 0.52F, 0.08F, 1)}};

}  // namespace billow
