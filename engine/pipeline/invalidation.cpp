#include "pipeline/invalidation.hpp"

#include <algorithm>

#include "methods/method_info.hpp"
#include "parameters/keyed.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

/// Neither a keyframe nor a stroke changes the past.
int first_frame_affected(const ParameterChange& change, const Shot& shot) {
  if (change.after.takes_keyframes()) {
    const FrameNumber number = first_difference(curve_of(change.before), curve_of(change.after));
    int frame = 1;
    while (frame <= shot.frames() && shot.number_of(frame) < number) ++frame;
    return frame;
  }
  const auto* strokes = std::get_if<std::vector<Stroke>*>(&change.before.binding);
  if (strokes == nullptr) return 1;
  const std::vector<Stroke>& before = **strokes;
  const std::vector<Stroke>& after = *std::get<std::vector<Stroke>*>(change.after.binding);
  const auto [old_rest, new_rest] = std::ranges::mismatch(before, after);
  int first = Invalidation::none;
  for (const auto rest : {std::span(old_rest, before.end()), std::span(new_rest, after.end())}) {
    for (const Stroke& stroke : rest) first = std::min(first, stroke.frame);
  }
  return first;
}

Invalidation invalidation_of_smoke(const SmokeShot& old_shot, const SmokeShot& new_shot) {
  Preset before = old_shot.preset();
  Preset after = new_shot.preset();
  const MethodInfo& method = after.method_info();
  const ParameterTable old_table = parameters_of(before);
  const ParameterTable new_table = parameters_of(after);
  Invalidation invalid;
  for (const ParameterChange& change : changes_between(old_table, new_table)) {
    if (!method.reads(change.after.section)) {
      if (invalid.unread_key.empty()) invalid.unread_key = change.after.key;
      continue;
    }
    switch (change.after.invalidates) {
      case Invalidates::everything:
        return Invalidation::everything();
      case Invalidates::target:
        invalid.target = std::min(invalid.target, first_frame_affected(change, new_shot));
        break;
      case Invalidates::source:
        invalid.source = std::min(invalid.source, first_frame_affected(change, new_shot));
        break;
      case Invalidates::result:
        invalid.result = 1;
        break;
      case Invalidates::detail:
        invalid.detail = std::min(invalid.detail, first_frame_affected(change, new_shot));
        break;
      case Invalidates::length:
      case Invalidates::nothing:
        break;
    }
  }

  // Files that have been opened again may hold another take, and a channel that is first emitted
  // late is there from the start.
  const SmokeSetup& then = old_shot.setup();
  const SmokeSetup& now = new_shot.setup();
  for (const Role role : {Role::target, Role::source}) {
    if (then.sequence(role) != now.sequence(role) || then.channels(role) != now.channels(role))
      (role == Role::target ? invalid.target : invalid.source) = 1;
  }
  if (old_shot.files().has_reopened_a_shape(new_shot.files())) return Invalidation::everything();
  if (then.is_replay() != now.is_replay()) invalid.target = 1;
  if (then.source_pace() != now.source_pace() || then.source_loops() != now.source_loops())
    invalid.source = 1;

  // A result is invalid from its flows' first invalid frame on, less the method's look-ahead.
  if (const int flows = std::min(invalid.target, invalid.source); flows != Invalidation::none)
    invalid.result = std::min(invalid.result, std::max(flows - method.look_ahead(after), 1));
  const bool has_lost_its_example =
      invalid.source != Invalidation::none && method.source_use(after) == SourceUse::in_advance;
  if (has_lost_its_example || (invalid.detail != Invalidation::none && !method.can_rewind))
    invalid.result = 1;
  invalid.has_other_look = new_shot.has_look() && old_shot.look_grid() != new_shot.look_grid();
  return invalid;
}

}  // namespace

Invalidation invalidation_between(const Shot& before, const Shot& after) {
  const Preset& then = before.preset();
  const Preset& now = after.preset();
  Invalidation invalid;
  if (before.smoke() && after.smoke()) {
    invalid = invalidation_of_smoke(*before.smoke(), *after.smoke());
  } else if (before.files().meshes != after.files().meshes || then.seed != now.seed) {
    invalid = Invalidation::everything();
  }
  invalid.has_other_look = invalid.has_other_look || then.appearance != now.appearance ||
                           then.surface != now.surface || before.files().look != after.files().look;
  return invalid;
}

}  // namespace billow
