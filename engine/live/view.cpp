#include "live/view.hpp"

#include "analysis/quality.hpp"
#include "live/field_panes.hpp"
#include "pipeline/invalidation.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"

namespace billow {
namespace {

std::array<PaneSubject, View::places> subjects_of(const ViewRequest& request) {
  std::array<PaneSubject, View::places> subjects;
  const std::size_t runs = request.runs.size();
  for (std::size_t i = 0; i < runs; ++i) {
    const ViewedRun& run = request.runs[i];
    subjects.at(i) = {run, PanePart::result};
    if (!request.with_sources) continue;
    const bool has_source = run.frame && run.frame->preset().uses_source();
    subjects.at(runs + i) = {has_source ? run : ViewedRun{}, PanePart::source};
  }
  if (request.with_target)
    subjects.at(runs * (request.with_sources ? 2 : 1)) = {request.live, PanePart::target};
  if (runs > 0) return subjects;

  subjects = {{{request.live, PanePart::target},
               {request.live, PanePart::source},
               {request.live, PanePart::result}}};
  const ViewedRun& pin = request.pinned;
  if (!pin.frame) return subjects;
  subjects[View::pinned] = {pin, PanePart::result};
  const Invalidation other = invalidation_between(*request.live.frame->shot, *pin.frame->shot);
  if (other.source != Invalidation::none && pin.frame->preset().uses_source())
    subjects[View::pinned + 1] = {pin, PanePart::source};
  if (other.target != Invalidation::none && !pin.frame->preset().is_replay())
    subjects[View::pinned + 2] = {pin, PanePart::target};
  return subjects;
}

std::shared_ptr<const Pane> styled_pane(const Frame& frame, const Image& picture,
                                        const SmokeShot& styled_as) {
  const Field density = result_density(frame);
  Slice slice =
      make_slice(density, result_velocity(frame, Stage::smoothed), 1, {}, Quantity::density, 1);
  slice.picture =
      shown_look(picture, frame.solids, styled_as, std::min(frame.stats.frame, styled_as.frames()));
  return std::make_shared<const Pane>(Pane{density.grid(), {}, std::nullopt, std::move(slice)});
}

void preview_the_look(const View* previous, View& view) {
  const ViewRequest& now = view.request;
  const Frame& frame = view.frame();
  if (previous != nullptr && previous->look && &previous->frame() == &frame &&
      previous->request.styled_as == now.styled_as) {
    view.look = previous->look;
    view.is_refined = previous->is_refined;
    view.panes[View::result] = previous->panes[View::result];
    return;
  }
  view.look = std::make_shared<const LookView>(
      now.styled_as, frame.stats.frame, result_density(frame),
      result_velocity(frame, Stage::smoothed), result_channels(frame),
      previous != nullptr ? previous->look.get() : nullptr);
  view.panes[View::result] = styled_pane(frame, view.look->styled->picture, *now.styled_as);
}

std::shared_ptr<const Pane> lit_pane(const PaneSubject& subject) {
  const Frame& frame = *subject.run.frame;
  const SmokeSetup& run = frame.shot->setup();
  const auto lit = [&](const Subject& smoke) {
    return std::make_shared<const Pane>(Pane{smoke.density.grid(),
                                             {smoke.solids.begin(), smoke.solids.end()},
                                             light_smoke(smoke, subject.run.render)});
  };
  if (const StoredFlow* flow = subject.flow()) {
    const Role role = subject.part == PanePart::source ? Role::source : Role::target;
    return lit(subject_of(flow->view(), run, role));
  }
  std::vector<Channel> channels;
  for (const PackedChannel& packed : frame.result.smoke.channels) {
    if (is_drawn(packed.name)) channels.push_back({packed.name, result_scalar(frame, packed.name)});
  }
  return lit({result_density(frame), channels, result_solids(frame),
              meaning_of_density(run, Role::target)});
}

bool have_same_smoke(const PaneSubject& a, const PaneSubject& b) {
  if (a.flow() == b.flow() && a.result() == b.result()) return true;
  // A still source is one moment in all the frames of a shot.
  return a.part == PanePart::source && b.part == PanePart::source && a.run.frame && b.run.frame &&
         a.run.frame->shot == b.run.frame->shot && a.run.frame->shot->setup().has_still_source();
}

/// Returns the volume that `previous` has lit for the same smoke in the same light, or null.
std::shared_ptr<const Pane> already_lit(const PaneSubject& subject, const View* previous) {
  if (previous == nullptr || previous->request.options.mode != ViewMode::smoke) return nullptr;
  for (std::size_t place = 0; place < View::places; ++place) {
    const PaneSubject& then = previous->subjects[place];
    const std::shared_ptr<const Pane>& pane = previous->panes[place];
    if (pane && pane->volume && have_same_smoke(then, subject) &&
        then.run.render == subject.run.render)
      return pane;
  }
  return nullptr;
}

void make_smoke_panes(const View* previous, View& view) {
  const ViewRequest& request = view.request;
  for (std::size_t place = 0; place < View::places; ++place) {
    const PaneSubject& subject = view.subjects[place];
    const Frame* result = subject.result();
    const bool is_styled = result == &view.frame() && request.styled_as;
    std::shared_ptr<const Pane>& pane = view.panes[place];
    if (result != nullptr && subject.run.look) {
      pane =
          styled_pane(*result, *subject.run.look, is_styled ? *request.styled_as : *result->shot);
    } else if (is_styled && request.runs.empty() && place == View::result) {
      preview_the_look(previous, view);
    } else if (subject.run.frame) {
      pane = already_lit(subject, previous);
      if (!pane) pane = lit_pane(subject);
    }
  }
}

Spectrum result_spectrum(const Frame& frame, Stage stage) {
  Field density(frame.preset().fine_grid());
  frame.result.smoke.density.unpack(density);
  return energy_spectrum(result_velocity(frame, stage), density, 1);
}

/// Relief takes long in 3D, so it waits until the run is paused.
std::vector<RunFigures> figures_of_runs(const ViewRequest& request) {
  std::vector<RunFigures> all;
  for (const ViewedRun& run : request.runs) {
    RunFigures& figures = all.emplace_back();
    if (!run.frame) continue;
    if (request.options.spectra)
      figures.spectrum = result_spectrum(*run.frame, request.options.stage);
    if (!request.with_figures) continue;
    const Field density = result_density(*run.frame);
    figures.shape = shape_of(density, run.frame->target->density);
    if (request.options.relief) figures.relief = measure_relief(density).by_scale[1];
  }
  return all;
}

std::shared_ptr<const Comparison> compare_panes(const View& view) {
  std::array<SmokeSample, 2> samples;
  for (std::size_t side = 0; side < samples.size(); ++side) {
    const auto& [run, part] = view.subjects.at((*view.request.options.measured)[side]);
    if (!run.frame) return nullptr;
    const Frame* earlier = run.history.empty() ? nullptr : run.history.back().get();
    const bool follows = earlier != nullptr && earlier->stats.frame + 1 == run.frame->stats.frame &&
                         earlier->shot->size() == run.frame->shot->size();
    samples[side] = sample_of(*run.frame, follows ? earlier : nullptr, part);
  }
  Comparison both = compare_smoke(samples[0], samples[1]);
  both.sides[0].frames = {view.frame().shot->number_of(view.frame().stats.frame)};
  return std::make_shared<const Comparison>(std::move(both));
}

}  // namespace

const StoredFlow* PaneSubject::flow() const {
  if (!run.frame || part == PanePart::result) return nullptr;
  return part == PanePart::source ? run.frame->source.get() : run.frame->target.get();
}

std::string View::name_of_pane(std::size_t place) const {
  const auto& [run, part] = subjects[place];
  const bool is_detail = request.options.mode == ViewMode::detail;
  if (part == PanePart::target) return is_detail ? "Target: no detail" : "Target";
  if (part == PanePart::result)
    return place == result && request.runs.empty() ? "Result" : run.label;
  if (!run.frame) return subjects[place - request.runs.size()].run.frame ? "No source" : "";
  const std::string name = run.frame->shot->setup().has_still_source() ? "Still source" : "Source";
  return is_detail ? name + ": high band" : name;
}

View make_view(const ViewRequest& request, const View* previous) {
  View view{request, subjects_of(request)};
  const Frame& frame = view.frame();
  const Preset& preset = frame.preset();
  const Preset* before = previous != nullptr ? &previous->frame().preset() : nullptr;
  const bool has_same_target = before != nullptr && before->target == preset.target &&
                               before->seed == preset.seed &&
                               before->framed_frames() == preset.framed_frames();
  view.framing = has_same_target ? previous->framing : frame.shot->smoke_framing();
  request.options.mode == ViewMode::smoke ? make_smoke_panes(previous, view)
                                          : make_field_panes(view);
  view.figures = figures_of_runs(request);
  if (request.options.spectra) {
    view.spectra = {
        energy_spectrum(frame.target->velocity, frame.target->density, preset.motion_factor()),
        energy_spectrum(frame.source->velocity, frame.source->density, 1),
        result_spectrum(frame, request.options.stage)};
  }
  if (previous != nullptr && previous->request.options.measured == request.options.measured)
    view.comparison = previous->comparison;
  return view;
}

View refine_view(View view) {
  if (!view.shows_a_preview()) {
    view.comparison = compare_panes(view);
    view.is_measured = true;
    return view;
  }
  const Frame& frame = view.frame();
  const Image picture = view.look->refined(
      result_density(frame), result_velocity(frame, Stage::smoothed), result_channels(frame));
  view.panes[View::result] = styled_pane(frame, picture, *view.request.styled_as);
  view.is_refined = true;
  return view;
}

}  // namespace billow
