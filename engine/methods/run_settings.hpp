#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "formats/frame_number.hpp"
#include "import/flow_settings.hpp"
#include "methods/option_store.hpp"
#include "solver/paced_flow.hpp"

namespace billow {

struct MethodInfo;

/// A preset names this method to show its target as it is.
inline constexpr std::string_view replay_name = "replay";

enum class TransportChoice : std::uint8_t { automatic, advected, mapped };

enum class Role : std::uint8_t { target, source };

constexpr std::string_view name_of(Role role) { return role == Role::target ? "target" : "source"; }
constexpr std::size_t index_of(Role role) { return static_cast<std::size_t>(role); }

FlowSettings default_target();
FlowSettings default_source();
/// Returns a flow that costs next to nothing, for a run whose method needs no source.
FlowSettings idle_source(int dim);

/// How a run whose target is a finished result plays that.
struct Replay {
  float speed = 1;
  Animation animation;
  /// The result was made with a source at this pace, which is shown beside it. No file holds this.
  std::optional<Pace> source_pace;

  bool is_retimed() const { return speed != 1 || !animation.empty(); }
  Keyframes speeds() const {
    const Keyframes* keyframes = animation.find(this, &speed);
    return keyframes != nullptr ? *keyframes : Keyframes{{{0, {speed, 0, 0}}}};
  }

  bool operator==(const Replay&) const = default;
};

/// The part of a preset that decides the arrays of smoke. The values here are the defaults of keys
/// that a file leaves out, so changing one changes what users' files mean.
struct RunSettings {
  int frames = 200;
  int seed = 1;
  int upres = 8;
  int motion_upres = 0;  ///< 0 follows `upres`.
  TransportChoice transport = TransportChoice::automatic;
  std::string method = "transfer";
  std::optional<int> substeps;  ///< None is automatic, here and for `source_start`.
  FlowSettings target = default_target();
  FlowSettings source = default_source();
  std::optional<int> source_start;
  bool is_source_still = false;
  float imported_follow = 0.25F;
  bool obstructs_files = false;  ///< The scene's obstacles also act on a target from files.
  bool deflects_files = true;    ///< Its smoke goes around them, where it would else be cut off.
  OptionStore method_options;
  std::vector<Zone> regions;
  Replay replay;
  std::vector<FrameNumber> kept_frames;  ///< A bake keeps its state after these.
  std::string starting_state;            ///< The run goes on from the state at this path.

  /// The options of a method, such as `options<WaveletOptions>()`.
  template <class Options>
  Options& options() {
    return method_options.get<Options>();
  }
  template <class Options>
  const Options& options() const {
    return method_options.get<Options>();
  }

  const MethodInfo& method_info() const;
  bool is_replay() const { return method == replay_name; }
  bool has_obstacles(Role role) const;
  /// Whether the method needs a frame of the source for each frame of its own.
  bool needs_source() const;
  /// Whether the source has any part in the result.
  bool uses_source() const;

  FlowSettings& flow(Role role) { return role == Role::target ? target : source; }
  const FlowSettings& flow(Role role) const { return role == Role::target ? target : source; }
  /// Calls `visit(key, shape)` for the regions, and for the emitters and obstacles that take part.
  void for_each_shape(FunctionRef<void(const std::string&, Shape&)> visit);
  /// The two flows have different gusts, even if their emitters are alike.
  std::uint32_t seed_of(Role role) const { return 2U * seed + static_cast<unsigned>(role); }
  /// The result has this many cells along one of the target.
  int factor() const { return is_replay() ? 1 : upres; }
  /// The motion has this many fine cells along a coarse one. Methods work on that grid.
  int motion_factor() const { return motion_upres > 0 && !is_replay() ? motion_upres : factor(); }
  Grid fine_grid() const { return target.grid.refined(motion_factor()); }
  /// The result has this many cells along a fine one.
  int result_ratio() const { return std::max(factor() / motion_factor(), 1); }
  Grid result_grid() const { return target.grid.refined(factor()); }
  bool is_mapped() const;
  /// Throws `InputError` unless the result can be so much finer than its motion.
  void check_motion() const;

  bool operator==(const RunSettings&) const = default;
};

}  // namespace billow
