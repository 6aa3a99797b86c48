#include "live/measures.hpp"

#include "live/frame_fields.hpp"
#include "live/stored_run.hpp"

namespace billow {

SmokeSample sample_of(const Frame& frame, const Frame* earlier, PanePart part) {
  const auto flow_of = [part](const Frame& each) -> const StoredFlow& {
    return part == PanePart::source ? *each.source : *each.target;
  };
  const auto velocity_of = [&](const Frame& each) {
    return part == PanePart::result ? result_velocity(each, Stage::smoothed)
                                    : flow_of(each).velocity.clone();
  };
  SmokeSample sample{part == PanePart::result ? result_density(frame)
                                              : flow_of(frame).density.clone()};
  // A motion that was estimated says nothing about the files that it came from.
  const SmokeSetup& run = frame.shot->setup();
  const Sequence* files = run.sequence(part == PanePart::source ? Role::source : Role::target);
  const bool is_as_read = part != PanePart::result || run.is_replay();
  if (is_as_read && files != nullptr && !files->has_velocity()) return sample;
  sample.velocity = velocity_of(frame);
  if (earlier != nullptr && (part != PanePart::source || run.source_pace().rate == 1))
    sample.earlier_velocity = velocity_of(*earlier);
  return sample;
}

Measures with_measure(Measures known, Measure measure, const Frame& frame, const Frame* earlier) {
  const bool has_source = frame.preset().uses_source();
  known.latest = measure;
  if (measure == Measure::flicker) {
    known.flicker = flicker_in(sample_of(frame, earlier, PanePart::result));
    if (has_source) known.source_flicker = flicker_in(sample_of(frame, earlier, PanePart::source));
  } else if (frame.preset().source != idle_source(frame.preset().source.grid.dim())) {
    known.distance = distance_between(describe_look(result_density(frame)),
                                      describe_look(frame.source->density));
  }
  return known;
}

}  // namespace billow
