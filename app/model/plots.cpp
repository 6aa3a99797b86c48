#include "model/plots.hpp"

#include <fmt/format.h>

#include "methods/patches/options.hpp"
#include "model/labels.hpp"

namespace billow {
namespace {

using Figure = FunctionRef<std::optional<double>(const Timeline::Slot&)>;

/// `figure` only sees the slots that have exact statistics.
Curve curve_over_time(const PlottedRun& run, Figure figure) {
  Curve curve{.name = run.label, .colour = run.curve};
  for (const Timeline::Slot& slot : run.slots) {
    if (const std::optional<double> value = slot.exact_stats ? figure(slot) : std::nullopt)
      curve.points.emplace_back(slot.exact_stats->frame + run.shift, *value);
  }
  return curve;
}

/// Files only have the figures that are measured afterwards.
enum class WithFiles : std::uint8_t { no, yes };

Plot over_time(const Runs& runs, std::string y_name, WithFiles with_files, Figure figure) {
  Plot plot{.x_name = "frame",
            .y_name = std::move(y_name),
            .x_max = static_cast<float>(runs.live.shot().frames())};
  for (const PlottedRun& run : runs.plotted()) {
    if (with_files == WithFiles::yes || !run.is_from_files)
      plot.curves.push_back(curve_over_time(run, figure));
  }
  return plot;
}

/// Returns a curve of the live run that is one of several, and so has no colour of its own.
Curve live_curve(const Runs& runs, std::string name, Figure figure) {
  Curve curve = curve_over_time({std::move(name), runs.live.overview().slots}, figure);
  curve.colour.reset();
  return curve;
}

Plot seam_energy_plot(const Runs& runs, int frame) {
  Plot plot{"iteration", "energy of Eq. 3"};
  for (const PlottedRun& run : runs.plotted()) {
    if (run.is_from_files) continue;
    Curve& curve = plot.curves.emplace_back(Curve{.name = run.label, .colour = run.curve});
    if (frame >= std::ssize(run.slots)) continue;
    const Timeline::Slot& slot = run.slots[frame];
    const FrameStats* stats =
        slot.status() == FrameStatus::provisional ? &slot.frame->stats : slot.exact_stats.get();
    if (stats == nullptr) continue;
    for (const double energy : stats->report.energy(seam_energy_name))
      curve.points.emplace_back(curve.points.size(), energy);
  }
  return plot;
}

Plot spectra_plot(const View* view) {
  Plot plot{"cycles per fine cell", "kinetic energy along y", {}, AxisScale::log};
  if (view == nullptr) return plot;
  const Spectrum& source = view->spectra[View::source];
  if (view->figures.empty())
    plot.curves = {{"result", view->spectra[View::result]},
                   {"source", source},
                   {"target", view->spectra[View::target]}};
  for (std::size_t i = 0; i < view->figures.size(); ++i) {
    const ViewedRun& run = view->request.runs[i];
    plot.curves.push_back(
        {.name = run.label, .points = view->figures[i].spectrum, .colour = run.curve});
  }
  if (source.size() < 4) return plot;
  Curve& guide = plot.curves.emplace_back(Curve{.name = "slope −5/3", .is_guide = true});
  for (const glm::vec2 point : {source[1], source.back()}) {
    guide.points.emplace_back(point.x,
                              3 * source[3].y * std::pow(point.x / source[3].x, -5.0F / 3));
  }
  return plot;
}

Plot time_plot(const Runs& runs) {
  const auto stat = [](double FrameStats::* ms) {
    return [ms](const Timeline::Slot& slot) { return (*slot.exact_stats).*ms; };
  };
  Plot plot = over_time(runs, "milliseconds", WithFiles::no, stat(&FrameStats::synthesis_ms));
  if (runs.methods != nullptr) return plot;
  plot.curves = {live_curve(runs, "synthesis", stat(&FrameStats::synthesis_ms)),
                 live_curve(runs, "source", stat(&FrameStats::source_ms)),
                 live_curve(runs, "target", stat(&FrameStats::target_ms))};
  const std::shared_ptr<const FrameStats>& first = runs.live.overview().slots[1].exact_stats;
  for (std::size_t i = 0; first && i < first->report.stages.size(); ++i) {
    std::string name(first->report.stages[i].name);
    std::ranges::replace(name, '_', ' ');
    plot.curves.push_back(live_curve(runs, name, [i](const Timeline::Slot& slot) {
      return slot.exact_stats->report.stages.at(i).ms;
    }));
  }
  return plot;
}

Plot flicker_plot(const Runs& runs) {
  Plot plot = over_time(runs, "flicker", WithFiles::yes,
                        [](const Timeline::Slot& slot) { return slot.measures.flicker; });
  Curve source = live_curve(
      runs, "the source", [](const Timeline::Slot& slot) { return slot.measures.source_flicker; });
  source.is_guide = true;
  if (!source.points.empty()) plot.curves.push_back(source);
  return plot;
}

Plot terms_plot(const Runs& runs) {
  Plot plot{.x_name = "frame",
            .y_name = "Eq. 2 per cell",
            .x_max = static_cast<float>(runs.live.shot().frames())};
  const std::array labels = term_labels(runs.live.shot().preset());
  for (std::size_t i = 0; i < labels.size(); ++i) {
    plot.curves.push_back(live_curve(runs, labels[i], [i](const Timeline::Slot& slot) {
      const auto& figures = slot.exact_stats->report.figures;
      const auto term = figures.find(match_term_names[i]);
      return term != figures.end() ? std::optional(term->second) : std::nullopt;
    }));
  }
  return plot;
}

Plot panes_plot(const View* view) {
  Plot plot{"cycles per cell", "kinetic energy along y", {}, AxisScale::log};
  if (view == nullptr || !view->comparison || !view->request.options.measured) return plot;
  const auto& sides = view->comparison->sides;
  const bool have_velocities =
      !sides[0].velocity_spectrum.empty() && !sides[1].velocity_spectrum.empty();
  if (!have_velocities) plot.y_name = "the density's energy along y";
  for (std::size_t side = 0; side < sides.size(); ++side) {
    plot.curves.push_back(
        {describe_pane(*view, (*view->request.options.measured)[side]),
         have_velocities ? sides[side].velocity_spectrum : sides[side].density_spectrum,
         /*is_guide=*/false, curve_of_side(*view, side)});
  }
  return plot;
}

}  // namespace

Measure measure_for(PlotKind kind) {
  if (kind == PlotKind::flicker) return Measure::flicker;
  return kind == PlotKind::likeness ? Measure::likeness : Measure::none;
}

bool is_of_one_frame(PlotKind kind) {
  return kind == PlotKind::seam_energy || kind == PlotKind::spectra || kind == PlotKind::panes;
}

Plot make_plot(PlotKind kind, const Runs& runs, const View* view) {
  switch (kind) {
    case PlotKind::divergence:
      return over_time(runs, "mean divergence of the detail, per frame", WithFiles::no,
                       [](const Timeline::Slot& slot) { return slot.exact_stats->divergence; });
    case PlotKind::seam_energy:
      return seam_energy_plot(runs, view != nullptr ? view->frame().stats.frame : 1);
    case PlotKind::spectra:
      return spectra_plot(view);
    case PlotKind::time:
      return time_plot(runs);
    case PlotKind::flicker:
      return flicker_plot(runs);
    case PlotKind::terms:
      return terms_plot(runs);
    case PlotKind::likeness:
      return over_time(runs, "distance from the source's look", WithFiles::yes,
                       [](const Timeline::Slot& slot) { return slot.measures.distance; });
    case PlotKind::panes:
      break;
  }
  return panes_plot(view);
}

std::size_t curve_of_side(const View& view, std::size_t side) {
  const auto [first, second] = view.request.options.measured.value_or(std::array<std::size_t, 2>{});
  const std::size_t own = view.subjects.at(side == 0 ? first : second).run.curve;
  // Two parts of one run must not have one colour.
  return side == 1 && own == view.subjects.at(first).run.curve ? own + Project::most_pins : own;
}

std::string describe_pane(const View& view, std::size_t place) {
  const auto& [run, part] = view.subjects.at(place);
  if (part == PanePart::result || (view.request.runs.empty() && place < View::pinned))
    return view.name_of_pane(place);
  return fmt::format("{} of {}", view.name_of_pane(place), run.label);
}

}  // namespace billow
