#include "live/view.hpp"

#include "analysis/quality.hpp"
#include "live/field_panes.hpp"
#include "pipeline/smoke/framing.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"

namespace billow {
namespace {

std::shared_ptr<const Pane> styled_pane(const View& view, const Image& picture,
                                        const Field& density, const FaceField& velocity) {
  Slice slice = make_slice(density, velocity, 1, {}, Quantity::density, 1);
  slice.picture = shown_look(picture, view.request.frame->solids, *view.request.styled_as);
  return std::make_shared<const Pane>(Pane{density.grid(), {}, std::nullopt, std::move(slice)});
}

void put_on_the_look(const View* previous, View& view) {
  const ViewRequest& now = view.request;
  if (previous != nullptr && previous->look && !now.exact_look &&
      previous->request.frame == now.frame && previous->request.styled_as == now.styled_as) {
    view.look = previous->look;
    view.is_refined = previous->is_refined;
    view.panes[View::result] = previous->panes[View::result];
    return;
  }
  const Field density = result_density(*now.frame);
  const FaceField velocity = result_velocity(*now.frame, Stage::smoothed);
  if (now.exact_look) {
    view.panes[View::result] = styled_pane(view, *now.exact_look, density, velocity);
    return;
  }
  view.look = std::make_shared<const LookView>(
      now.styled_as, now.frame->stats.frame, density, velocity, result_channels(*now.frame),
      previous != nullptr ? previous->look.get() : nullptr);
  view.panes[View::result] = styled_pane(view, view.look->styled->picture, density, velocity);
}

void light_volumes(const View* previous, View& view) {
  const ViewRequest& now = view.request;
  const auto lit = [&](const Subject& subject) {
    return std::make_shared<const Pane>(Pane{subject.density.grid(),
                                             {subject.solids.begin(), subject.solids.end()},
                                             light_smoke(subject, now.render)});
  };
  const auto lit_result = [&](const Frame& frame) {
    std::vector<Channel> channels;
    for (const PackedChannel& packed : frame.result.smoke.channels) {
      if (is_drawn(packed.name))
        channels.push_back({packed.name, result_scalar(frame, packed.name)});
    }
    return lit({result_density(frame), channels, result_solids(frame),
                meaning_of_density(frame.shot->setup(), Role::target)});
  };
  for (std::size_t i = 0; i < now.methods.size(); ++i)
    view.panes.at(i) = lit_result(*now.methods[i]);
  if (!now.methods.empty()) return;
  if (previous != nullptr && previous->request.methods.empty() &&
      previous->request.options.mode == ViewMode::smoke && previous->request.render == now.render) {
    const ViewRequest& then = previous->request;
    const std::array same{then.frame->target == now.frame->target,
                          then.frame->source == now.frame->source,
                          then.frame == now.frame && !then.styled_as, then.pinned == now.pinned};
    for (std::size_t i = 0; i < same.size(); ++i)
      view.panes[i] = same[i] ? previous->panes[i] : nullptr;
  }
  auto& target = view.panes[View::target];
  auto& source = view.panes[View::source];
  auto& result = view.panes[View::result];
  auto& pinned = view.panes[View::pinned];
  if (!target)
    target = lit(subject_of(now.frame->target->view(), now.frame->shot->setup(), Role::target));
  if (!source)
    source = lit(subject_of(now.frame->source->view(), now.frame->shot->setup(), Role::source));
  if (now.styled_as) put_on_the_look(previous, view);
  if (!result) result = lit_result(*now.frame);
  if (!pinned && now.pinned) pinned = lit_result(*now.pinned);
}

Spectrum result_spectrum(const Frame& frame, Stage stage) {
  Field density(frame.preset().fine_grid());
  frame.result.smoke.density.unpack(density);
  return energy_spectrum(result_velocity(frame, stage), density, 1);
}

/// Relief takes long in 3D, so the figures wait until the run is paused.
std::vector<MethodFigures> figures_of_methods(const ViewRequest& request) {
  std::vector<MethodFigures> all;
  for (const std::shared_ptr<const Frame>& frame : request.methods) {
    const Field density = result_density(*frame);
    MethodFigures& figures =
        all.emplace_back(MethodFigures{shape_of(density, frame->target->density)});
    if (request.options.relief) figures.relief = measure_relief(density).by_scale[1];
    if (request.options.spectra) figures.spectrum = result_spectrum(*frame, request.options.stage);
  }
  return all;
}

}  // namespace

View make_view(const ViewRequest& request, const View* previous) {
  View view{request};
  const Preset& preset = request.frame->preset();
  const Preset* before = previous != nullptr ? &previous->request.frame->preset() : nullptr;
  const bool has_same_target = before != nullptr && before->target == preset.target &&
                               before->seed == preset.seed && before->frames == preset.frames;
  view.framing =
      has_same_target ? previous->framing : frame_the_smoke(request.frame->shot->setup());
  request.options.mode == ViewMode::smoke ? light_volumes(previous, view) : make_field_panes(view);
  view.figures = figures_of_methods(request);
  if (request.options.spectra) {
    const Frame& frame = *request.frame;
    view.spectra = {energy_spectrum(frame.target->velocity, frame.target->density,
                                    frame.preset().motion_factor()),
                    energy_spectrum(frame.source->velocity, frame.source->density, 1),
                    result_spectrum(frame, request.options.stage)};
  }
  return view;
}

View refine_view(View view) {
  const Field density = result_density(*view.request.frame);
  const FaceField velocity = result_velocity(*view.request.frame, Stage::smoothed);
  view.panes[View::result] =
      styled_pane(view, view.look->refined(density, velocity, result_channels(*view.request.frame)),
                  density, velocity);
  view.is_refined = true;
  return view;
}

}  // namespace billow
