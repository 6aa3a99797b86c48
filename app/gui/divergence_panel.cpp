#include "gui/panels.hpp"
#include "gui/plot.hpp"
#include "gui/theme.hpp"

namespace billow {
namespace {

Curve divergence_of(const std::vector<FrameStats>& history, std::string_view name, ImVec4 colour) {
  Curve curve{name, colour, {}};
  curve.points.reserve(history.size());
  for (const FrameStats& stats : history) {
    curve.points.emplace_back(static_cast<float>(stats.frame),
                              static_cast<float>(stats.divergence));
  }
  return curve;
}

}  // namespace

void draw_divergence_panel(const Session& session) {
  const std::array curves{divergence_of(session.earlier_history(), "last run", theme::faint_text),
                          divergence_of(session.history(), "this run", theme::accent)};
  draw_plot("Mean absolute divergence of the detail", "frame",
            static_cast<float>(session.preset().frames), curves);
}

}  // namespace billow
