#pragma once

#include <span>

#include "gui/workspace.hpp"

namespace billow {

/// One card of the tour or of the lessons, with what the window shows beside it.
struct TourStep {
  const char* title;
  const char* text;
  const char* landmark;           ///< The name of the control to highlight.
  const char* preset = nullptr;   ///< Without one, it is that of a first visit.
  const char* setting = nullptr;  ///< It is applied to the preset, if there is one.
  /// If the landmark is a parameter, the card may have a button for each of two telling values. The
  /// step begins with the first.
  std::array<const char*, 2> values{};
  ViewOptions options{};
  PlotKind plot = PlotKind::divergence;
  bool paused = false;
  int frame = 0;  ///< At 0 it shows a developed frame.
};

/// The steps of the tour, followed by a lesson on each of the main parameters.
std::span<const TourStep> tour_steps();
inline constexpr int first_lesson = 13;

/// Returns the place in `tour_steps` of the lesson on a parameter, if there is one.
std::optional<int> lesson_on(std::string_view key);

}  // namespace billow
