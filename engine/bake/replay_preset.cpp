#include "bake/replay_preset.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "bake/bake_files.hpp"
#include "core/error.hpp"
#include "formats/volumes/placed_vdb.hpp"
#include "grid/channel.hpp"
#include "import/sequence.hpp"
#include "import/shapes/shape_series.hpp"
#include "parameters/keyed.hpp"
#include "parameters/values.hpp"
#include "pipeline/smoke/setup_with.hpp"
#include "pipeline/units.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"
#include "solver/placing.hpp"

namespace billow {
namespace {

/// A frame of a replay, by its own number and by that which its moment had in the bake.
struct Renumbered {
  FrameNumber now;
  FrameNumber then;
};

std::vector<Renumbered> renumbering(const Preset& preset, const OpenFiles& files) {
  const SmokeSetup run = setup_with(preset, files);
  const FrameClock take{files.flow(Role::target)->header().numbers};
  std::vector<Renumbered> frames;
  frames.reserve(preset.frames);
  for (int index = 0; index < preset.frames; ++index)
    frames.push_back(
        {run.number_of(index + 1),
         take.number_at(1 + (run.moments.empty() ? index : run.moments[index].index))});
  return frames;
}

/// Gives a parameter a key at each frame, other than within a stretch where it holds still.
void key_each_frame(const Parameter& parameter, const std::vector<Renumbered>& frames,
                    FunctionRef<vec3(const Renumbered&)> value_at) {
  std::vector<Keyframes::Key> keys;
  for (const Renumbered& frame : frames) {
    const vec3 value = value_at(frame);
    if (keys.size() > 1 && keys.back().value == value && keys.end()[-2].value == value)
      keys.pop_back();
    keys.push_back({frame.now, value});
  }
  set_keyframes(parameter, Keyframes{std::move(keys)});
}

/// Turns all that moves in `preset`, by the bake's `clock`, into keyframes for the replay's frames.
void retime_keyframes(const std::vector<Renumbered>& frames, const FrameClock& clock,
                      Preset& preset) {
  const ParameterTable table = parameters_of(preset);
  const auto own_frames = [&](FrameNumber number) {
    if (clock.numbers.empty()) return number;
    const auto next = std::ranges::lower_bound(clock.numbers, number);
    const auto count = static_cast<double>(next - clock.numbers.begin());
    const double gap = clock.number_at(count + 1) - clock.number_at(count);
    return count + (number - clock.number_at(count)) / gap;
  };
  const std::vector<Shape> obstacles = preset.target.scene.obstacles;
  for (const Parameter& parameter : table) {
    if (keyframes_of(parameter) == nullptr || parameter.key == "replay.speed") continue;
    key_each_frame(parameter, frames, [curve = curve_of(parameter)](const Renumbered& frame) {
      return curve.at(frame.then);
    });
  }
  for (std::size_t i = 0; i < obstacles.size(); ++i) {
    const Shape& shape = obstacles[i];
    const auto of_shape = [&](const char* name) -> const Parameter& {
      return *find_parameter(table, fmt::format("target.obstacles.{}.{}", i, name));
    };
    if (shape.is_from_files())
      key_each_frame(of_shape("frame_offset"), frames, [&](const Renumbered& frame) {
        return vec3(at_frame(shape, frame.then).frame_offset + frame.then - frame.now, 0, 0);
      });
    if (shape.velocity == vec3(0) && shape.swing == vec3(0)) continue;
    key_each_frame(of_shape("offset"), frames, [&](const Renumbered& frame) {
      return at_frame(shape, frame.then).offset +
             travel_of(shape, static_cast<float>(own_frames(frame.then)), clock);
    });
    for (const char* name : {"velocity", "swing"}) assign(of_shape(name), {0, 0, 0});
  }
}

/// Returns the clock that the obstacles of a bake went by.
FrameClock clock_of(const Preset& baked, const Sequence& frames) {
  if (!baked.target.is_imported()) return {};
  try {
    if (!baked.is_replay()) return {Sequence(baked.target.files).header().numbers};
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): its frames had the same numbers.
  }
  return {frames.header().numbers};
}

bool has_lost_its_files(const Shape& shape) {
  try {
    return shape.is_from_files() && kind_of_files(shape.path) != shape.kind;
  } catch (const InputError&) {
    return true;
  }
}

/// With `vdb.flame_temperature`, a volume's temperature is made from its flame, and the simulated
/// one is called heat. Returns the `files.channels` that undoes this, if `frames` need it.
std::string channels_as_simulated(const Preset& baked, const Sequence& frames) {
  std::vector<std::string> names = frames.channel_names();
  if (!baked.vdb.flame_temperature.is_on() || !frames.selection().density.header.sparse ||
      std::ranges::none_of(names, is_flame))
    return "";
  std::erase(names, temperature_name);
  std::ranges::replace(names, std::string(heat_name),
                       fmt::format("{}={}", temperature_name, heat_name));
  return fmt::format("{}", fmt::join(names, ","));
}

void take_looks_of(const Preset& baked, const Sequence& frames, Preset& preset,
                   std::vector<std::string>& notes) {
  preset.seed = baked.seed;
  preset.appearance = baked.appearance;
  preset.picture = baked.picture;
  preset.picture.layout = Layout::result;
  preset.render = baked.render;
  preset.camera = baked.camera;
  preset.camera.frames = 0;
  preset.vdb = baked.vdb;
  preset.movie = baked.movie;
  if (!baked.has_obstacles(Role::target)) return;
  std::vector<Shape> obstacles = baked.target.scene.obstacles;
  const bool knows_the_world = !baked.target.is_imported() || !frames.header().to_world.empty();
  const auto cannot_be_drawn = [&](const Shape& shape) {
    return (shape.space == Space::world &&
            (!knows_the_world || baked.vdb.up_axis != UpAxis::automatic)) ||
           has_lost_its_files(shape);
  };
  if (std::erase_if(obstacles, cannot_be_drawn) > 0)
    notes.emplace_back(
        "Some of the bake's obstacles are left out, as their files or their world are gone");
  preset.obstructs_files = !obstacles.empty();
  preset.target.scene.obstacles = std::move(obstacles);
}

}  // namespace

std::optional<Preset> preset_beside(const Sequence& frames) {
  if (frames.selection().held) return std::nullopt;
  const std::filesystem::path folder =
      frames.selection().density.series->first_file().parent_path().parent_path();
  if (!exists(folder / preset_name) || !exists(folder / stats_name)) return std::nullopt;
  return load_preset((folder / preset_name).string());
}

Preset replay_preset(const ReplayRequest& request, OpenFiles& files,
                     std::vector<std::string>& notes) {
  if (request.frames.path.empty()) throw InputError("the path of the simulation is empty");
  Preset preset;
  const auto apply_those_of = [&](std::initializer_list<std::string_view> prefixes) {
    for (const std::string& setting : request.settings) {
      const auto begins = [&](std::string_view prefix) {
        return tidied_setting(setting).starts_with(prefix);
      };
      if (std::ranges::any_of(prefixes, begins)) apply_setting(preset, setting);
    }
  };
  preset.method = replay_name;
  preset.frames = most_frames;
  preset.target.files = request.frames;
  apply_those_of({"target.files", "replay", "frames=", "look"});
  if (preset.replay.speed == 0)
    throw InputError("replay.speed must be above 0, at least at one of its keys");
  const int frames_asked_for = preset.frames;
  ImportOptions& options = preset.target.files;
  if (request.exports && options.velocity.empty() && !preset.replay.is_retimed()) {
    // A bake's look needs the velocity too, and the bake is only known once its frames are found.
    Preset first_look = preset;
    first_look.target.files.velocity = "none";
    open_files(first_look, files);
    const std::optional<Preset> baked = preset_beside(*files.flow(Role::target));
    if (!request.exports->needs_velocity(preset) && !(baked && baked->appearance.is_on()))
      options.velocity = "none";
  }
  open_files(preset, files);

  const Sequence& frames = *files.flow(Role::target);
  const std::optional<Preset> baked = preset_beside(frames);
  // Billow's own velocity reaches as far as its smoke can get, and so needs no extension.
  if (frames.is_clipped() && options.extend == Toggle::automatic &&
      (baked || !preset.replay.is_retimed()))
    options.extend = Toggle::off;
  if (baked) {
    take_looks_of(*baked, frames, preset, notes);
    if (options.density_unit == 1) options.density_unit = baked->target.files.density_unit;
    if (options.channels.empty()) options.channels = channels_as_simulated(*baked, frames);
    const auto travels = [](const Shape& shape) {
      return shape.velocity != vec3(0) || shape.swing != vec3(0);
    };
    const bool has_travellers = std::ranges::any_of(preset.target.scene.obstacles, travels);
    if (preset.replay.is_retimed() || has_travellers)
      retime_keyframes(renumbering(preset, files),
                       has_travellers ? clock_of(*baked, frames) : FrameClock{}, preset);
  } else {
    fit_units(preset, files, request.settings);
  }
  preset.source = idle_source(preset.target.grid.dim());
  preset.frames = frames_asked_for;
  apply_those_of({""});
  if (!baked || !baked->has_obstacles(Role::target))
    preset.obstructs_files = !preset.target.scene.obstacles.empty();
  return preset;
}

}  // namespace billow
