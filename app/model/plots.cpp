#include "model/plots.hpp"

#include "methods/patches/options.hpp"

namespace billow {
namespace {

using Slots = std::span<const Timeline::Slot>;

std::vector<Curve> curve_for_each_run(const Session& session,
                                      FunctionRef<void(Slots, Curve&)> fill) {
  std::vector<Curve> curves;
  for (const PlottedRun& run : session.plotted_runs())
    fill(run.slots, curves.emplace_back(Curve{run.label}));
  return curves;
}

std::vector<Curve> curves_of(const Session& session, double FrameStats::* figure) {
  return curve_for_each_run(session, [figure](Slots slots, Curve& curve) {
    for (const Timeline::Slot& slot : slots) {
      if (slot.exact_stats)
        curve.points.emplace_back(slot.exact_stats->frame, (*slot.exact_stats).*figure);
    }
  });
}

Plot over_frames(const Session& session, std::string y_name, std::vector<Curve> curves) {
  return {"frame",
          std::move(y_name),
          std::move(curves),
          AxisScale::linear,
          static_cast<float>(session.preset().frames),
          session.playhead.frame()};
}

}  // namespace

Plot divergence_plot(const Session& session) {
  return over_frames(session, "mean divergence of the detail",
                     curves_of(session, &FrameStats::divergence));
}

Plot seam_energy_plot(const Session& session) {
  const int frame = session.viewer.view() ? session.viewer.view()->request.frame->stats.frame : 1;
  return {"iteration", "energy of Eq. 3",
          curve_for_each_run(session, [frame](Slots slots, Curve& curve) {
            if (frame >= std::ssize(slots)) return;
            const Timeline::Slot& slot = slots[frame];
            const FrameStats* stats = slot.status() == FrameStatus::provisional
                                          ? &slot.frame->stats
                                          : slot.exact_stats.get();
            if (stats == nullptr) return;
            for (const double energy : stats->report.energy(seam_energy_name))
              curve.points.emplace_back(curve.points.size(), energy);
          })};
}

Plot spectra_plot(const Session& session) {
  Plot plot{"cycles per fine cell", "energy along y", {}, AxisScale::log};
  if (!session.viewer.view()) return plot;
  const View& view = *session.viewer.view();
  const Spectrum& source = view.spectra[View::source];
  if (view.figures.empty())
    plot.curves = {{"result", view.spectra[View::result]},
                   {"source", source},
                   {"target", view.spectra[View::target]}};
  for (std::size_t i = 0; i < view.figures.size(); ++i)
    plot.curves.push_back({view.request.methods[i]->preset().method, view.figures[i].spectrum});
  if (source.size() < 4) return plot;
  Curve& guide = plot.curves.emplace_back(Curve{.name = "slope −5/3", .is_guide = true});
  for (const glm::vec2 point : {source[1], source.back()}) {
    guide.points.emplace_back(point.x,
                              3 * source[3].y * std::pow(point.x / source[3].x, -5.0F / 3));
  }
  return plot;
}

Plot time_plot(const Session& session) {
  if (session.compares_methods())
    return over_frames(session, "milliseconds", curves_of(session, &FrameStats::synthesis_ms));
  std::vector<Curve> curves{{"synthesis"}, {"source"}, {"target"}};
  for (const Timeline::Slot& slot : session.run().overview().slots) {
    if (!slot.exact_stats) continue;
    const FrameStats& stats = *slot.exact_stats;
    curves[0].points.emplace_back(stats.frame, stats.synthesis_ms);
    curves[1].points.emplace_back(stats.frame, stats.source_ms);
    curves[2].points.emplace_back(stats.frame, stats.target_ms);
    for (std::size_t i = 3; const StageTime& stage : stats.report.stages) {
      if (i == curves.size()) {
        std::string& name = curves.emplace_back().name = stage.name;
        std::replace(name.begin(), name.end(), '_', ' ');
      }
      curves[i++].points.emplace_back(stats.frame, stage.ms);
    }
  }
  return over_frames(session, "milliseconds", std::move(curves));
}

}  // namespace billow
