#include "live/view.hpp"

#include "core/progress.hpp"
#include "grid/calculus.hpp"
#include "methods/transfer/bands.hpp"
#include "methods/transfer/options.hpp"
#include "methods/transfer/transfer_method.hpp"
#include "pipeline/framing.hpp"
#include "pipeline/pictures.hpp"

namespace billow {
namespace {

Field result_density(const Frame& frame) {
  Field density(frame.preset->fine_grid());
  frame.result.smoke.density.unpack(density);
  return density;
}

SourceBands bands_of(const Frame& frame, float gain) {
  SourceBands bands(frame.preset->source.grid,
                    std::min(frame.preset->upres, frame.preset->source.grid.shortest_side()));
  TransferOptions options = transfer_options(*frame.preset);
  options.strength = gain;
  bands.update(
      frame.source->view(), options,
      speed_in_smoke(frame.target->density, frame.target->velocity, options.mask_threshold));
  return bands;
}

FaceField result_detail(const Frame& frame, Stage stage) {
  const Preset& preset = *frame.preset;
  if (stage == Stage::copied && preset.method_info().has_draft) {
    const std::unique_ptr<Method> method = preset.method_info().make(preset, ignore_progress);
    rewind(*method, &frame);
    const FlowFrame source = frame.source->view();
    return method->draft_detail({.target = frame.target->view(), .source = &source});
  }
  FaceField detail(preset.fine_grid());
  if (stage != Stage::upsampled && !frame.result.has_whole_velocity)
    frame.result.velocity.unpack(detail);
  return detail;
}

FaceField result_velocity(const Frame& frame, Stage stage) {
  const Preset& preset = *frame.preset;
  FaceField velocity = result_detail(frame, stage);
  if (frame.result.has_whole_velocity) {
    frame.result.velocity.unpack(velocity);
    return velocity;
  }
  VelocityUpsampler upsampler(preset.target.grid, preset.fine_grid(), preset.upres);
  upsampler.load(frame.target->velocity);
  upsampler.write(Region(preset.fine_grid().all_samples()), velocity, &velocity);
  return velocity;
}

/// A few times the RMS of the quantity in the source's smoke.
float colour_range(ViewMode mode, const SourceBands& bands) {
  if (mode == ViewMode::lattice) return 1;
  if (mode == ViewMode::speed) return std::max(2.5F * std::sqrt(bands.mean_square_speed()), 0.01F);
  double squares = 0;
  double cells = 1;
  for (const Span& span : bands.mask().region().spans()) {
    for (ivec3 cell = span.start; cell.x < span.end(); cell.x += 3) {
      if (bands.mask().fine()[cell] == 0) continue;
      ++cells;
      if (mode != ViewMode::detail) {
        squares += std::pow(vorticity_at(bands.high(), cell, axis_pairs[0]), 2);
        continue;
      }
      for (const Field& u : bands.high()) squares += u[cell] * u[cell];
    }
  }
  const double times = mode == ViewMode::divergence ? 0.75 : 3;
  return static_cast<float>(std::max(times * std::sqrt(squares / cells), 1e-3));
}

std::shared_ptr<const Pane> styled_pane(const View& view, const Image& picture,
                                        const Field& density, const FaceField& velocity) {
  Slice slice = make_slice(density, velocity, 1, {}, Quantity::density, 1);
  slice.picture = view.look->shown(picture);
  return std::make_shared<const Pane>(
      Pane{density.grid(), view.request.frame->solids, std::nullopt, std::move(slice)});
}

void put_on_the_look(const View* previous, View& view) {
  const ViewRequest& now = view.request;
  if (previous != nullptr && previous->look && previous->request.frame == now.frame &&
      previous->request.styled_as == now.styled_as) {
    view.look = previous->look;
    view.is_refined = previous->is_refined;
    view.panes[View::result] = previous->panes[View::result];
    return;
  }
  const Field density = result_density(*now.frame);
  const FaceField velocity = result_velocity(*now.frame, Stage::smoothed);
  view.look =
      std::make_shared<const LookView>(now.styled_as, now.frame->stats.frame, density, velocity,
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
      if (!is_drawn(packed.name)) continue;
      channels.push_back({packed.name, Field(frame.preset->fine_grid())});
      packed.values.unpack(channels.back().values);
    }
    return lit(
        {result_density(frame), channels, frame.solids, meaning_of_density(frame.preset->target)});
  };
  for (std::size_t i = 0; i < now.methods.size(); ++i)
    view.panes.at(i) = lit_result(*now.methods[i]);
  if (!now.methods.empty()) return;
  if (previous != nullptr && previous->request.methods.empty() &&
      previous->request.options.mode == ViewMode::smoke && previous->request.render == now.render) {
    const ViewRequest& then = previous->request;
    const std::array same{then.frame->target == now.frame->target,
                          then.frame->source == now.frame->source,
                          then.frame == now.frame && !previous->look, then.pinned == now.pinned};
    for (std::size_t i = 0; i < same.size(); ++i)
      view.panes[i] = same[i] ? previous->panes[i] : nullptr;
  }
  auto& target = view.panes[View::target];
  auto& source = view.panes[View::source];
  auto& result = view.panes[View::result];
  auto& pinned = view.panes[View::pinned];
  if (!target) target = lit(subject_of(now.frame->target->view(), now.frame->preset->target));
  if (!source) source = lit(subject_of(now.frame->source->view(), now.frame->preset->source));
  if (now.styled_as) put_on_the_look(previous, view);
  if (!result) result = lit_result(*now.frame);
  if (!pinned && now.pinned) pinned = lit_result(*now.pinned);
}

void cut_slices(View& view) {
  constexpr std::array quantities{Quantity::density,    Quantity::speed, Quantity::vorticity,
                                  Quantity::divergence, Quantity::speed, Quantity::density};
  const ViewOptions& options = view.request.options;
  const Frame& frame = *view.request.frame;
  const SourceBands bands = bands_of(frame, 1);
  view.quantity = quantities[static_cast<int>(options.mode)];
  view.range = colour_range(options.mode, bands);

  const auto cut = [&](const Field& density, const FaceField& velocity,
                       const std::vector<Solid>& solids, int cell_size) {
    const Plane plane = density.grid().dim() == 3 ? options.plane : Plane{};
    return std::make_shared<const Pane>(
        Pane{density.grid(), solids, std::nullopt,
             make_slice(density, velocity, cell_size, plane, view.quantity, view.range)});
  };
  const bool detail_only = options.mode == ViewMode::detail;
  const auto cut_result = [&](const Frame& of) {
    return cut(result_density(of),
               detail_only ? result_detail(of, options.stage) : result_velocity(of, options.stage),
               of.solids, 1);
  };
  const StoredFlow& target = *frame.target;
  const FaceField no_detail(target.density.grid());
  view.panes = {cut(target.density, detail_only ? no_detail : target.velocity, target.solids,
                    frame.preset->upres),
                cut(frame.source->density, detail_only ? bands.high() : frame.source->velocity,
                    frame.source->solids, 1),
                cut_result(frame),
                view.request.pinned ? cut_result(*view.request.pinned) : nullptr};
}

}  // namespace

View make_view(const ViewRequest& request, const View* previous) {
  View view{request};
  const Preset& preset = *request.frame->preset;
  const Preset* before = previous != nullptr ? previous->request.frame->preset.get() : nullptr;
  const bool has_same_target = before != nullptr && before->target == preset.target &&
                               before->seed == preset.seed && before->frames == preset.frames;
  view.framing = has_same_target ? previous->framing : frame_the_smoke(preset);
  request.options.mode == ViewMode::smoke ? light_volumes(previous, view) : cut_slices(view);
  if (request.options.spectra) {
    const Frame& frame = *request.frame;
    view.spectra = {
        energy_spectrum(frame.target->velocity, frame.target->density, frame.preset->upres),
        energy_spectrum(frame.source->velocity, frame.source->density, 1),
        energy_spectrum(result_velocity(frame, request.options.stage), result_density(frame), 1)};
  }
  return view;
}

View refine_view(View view) {
  const Field density = result_density(*view.request.frame);
  const FaceField velocity = result_velocity(*view.request.frame, Stage::smoothed);
  view.panes[View::result] =
      styled_pane(view, view.look->refined(density, velocity), density, velocity);
  view.is_refined = true;
  return view;
}

}  // namespace billow
