#include "model/runs.hpp"

#include <fmt/format.h>

namespace billow {
namespace {

using Slots = std::span<const Timeline::Slot>;

/// Adds the frames before that of `run`, as far back as `options` need them.
ViewedRun with_history(ViewedRun run, Slots slots, const ViewOptions& options) {
  const int frame =
      run.frame ? std::min(run.frame->stats.frame, static_cast<int>(slots.size())) : 0;
  int first = options.measured ? frame - 1 : frame;
  if (options.shows_patches_by(PatchColours::use)) first = 1;
  for (int earlier = std::max(first, 1); earlier < frame; ++earlier) {
    if (slots[earlier].frame_status >= FrameStatus::provisional)
      run.history.push_back(slots[earlier].frame);
  }
  return run;
}

/// A pin has the curve after those of the live run and of the pins before it.
std::size_t curve_of(const PinnedRun& pin, const Pins& pins) {
  return 1 + (&pin - pins.all().data());
}

}  // namespace

std::vector<PlottedRun> Runs::plotted() const {
  if (methods != nullptr) return methods->plotted_runs(live);
  std::vector<PlottedRun> all{{pins.live_label(), live.overview().slots}};
  const Shot& own = live.shot();
  for (const PinnedRun& pin : pins.all()) {
    if (pin.saved.is_hidden || !pin.shot) continue;
    PlottedRun& run = all.emplace_back(PlottedRun{pin.label, pin.slots(), curve_of(pin, pins)});
    run.is_from_files = !pin.saved.preset;
    for (int frame = 1; run.is_from_files && frame <= own.frames() && run.shift == 0; ++frame) {
      if (const int beside = pin.frame_beside(own, frame); beside > 0) run.shift = frame - beside;
    }
  }
  // A figure has the live run last, as its panes do.
  if (pins.has_plain_labels) std::ranges::rotate(all, all.begin() + 1);
  return all;
}

bool Runs::awaits_a_pin(int frame) const {
  return methods == nullptr && std::ranges::any_of(pins.on_show(), [&](const PinnedRun* pin) {
           if (!pin->error.empty()) return false;
           const int own = pin->frame_beside(live.shot(), frame);
           return !pin->shot || (own > 0 && pin->slots()[own].status() != FrameStatus::exact);
         });
}

std::optional<ViewRequest> Runs::request_for(const std::shared_ptr<const Frame>& frame,
                                             const ViewOptions& options) const {
  const int number = frame->stats.frame;
  const Slots slots = live.overview().slots;
  const FrameNumber in_files = frame->shot->number_of(number);
  const RenderOptions render = at_frame(live.shot().preset().render, in_files);
  ViewRequest request{.options = options};
  request.live = with_history({frame, pins.live_column_label(), 0, render}, slots, options);
  if (live.status_of(*frame) == FrameStatus::exact) request.live.look = slots[number].texture.look;

  if (methods != nullptr) {
    const std::vector<PlottedRun> all = methods->plotted_runs(live);
    for (const std::shared_ptr<const Frame>& each : methods->beside(frame)) {
      const PlottedRun& run = *std::ranges::find(all, each->preset().method, &PlottedRun::label);
      request.runs.push_back(
          with_history({each, run.label, run.curve, render}, run.slots, options));
    }
    request.with_figures = true;
    return request.runs.empty() ? std::nullopt : std::optional(request);
  }

  const std::vector<const PinnedRun*> shown = pins.on_show();
  const bool has_columns = pins.display == PinDisplay::side_by_side && !shown.empty();
  request.with_sources = has_columns && pins.columns.sources;
  request.with_target = has_columns && pins.columns.target;
  for (const PinnedRun* pin : shown) {
    // Another tool's result has no light of its own.
    ViewedRun run{nullptr, pin->column_label, curve_of(*pin, pins),
                  pin->settings ? at_frame(pin->settings->render, in_files) : render};
    run.render.background = render.background;
    if (const int own =
            number <= live.shot().frames() ? pin->frame_beside(live.shot(), number) : 0) {
      run.frame = pin->slots()[own].frame;
      run.look = pin->slots()[own].texture.look;
    } else if (pin->shot) {
      run.label += fmt::format(", only {}D frames {} to {}", pin->shot->preset().target.grid.dim(),
                               pin->shot->number_of(1), pin->shot->number_of(pin->shot->frames()));
    }
    (has_columns ? request.runs.emplace_back() : request.pinned) =
        with_history(run, pin->slots(), options);
  }
  if (has_columns && pins.columns.live) request.runs.push_back(request.live);
  return request;
}

}  // namespace billow
