#pragma once

#include <array>
#include <memory>

#include "formats/frame_number.hpp"
#include "import/play/retimed_flow.hpp"
#include "import/sequence.hpp"
#include "methods/run_settings.hpp"
#include "solver/paced_flow.hpp"

namespace billow {

/// The settings of a run together with the open files of its flows. A method sees nothing else.
struct SmokeSetup : RunSettings {
  /// The smoke of a usual source has its billows after this many frames.
  static constexpr int frames_to_develop = 40;

  std::array<std::shared_ptr<const Sequence>, 2> sequences;  ///< They go by `index_of` a role.
  std::vector<Moment> moments;  ///< A retimed replay has one for each frame.
  /// A run that goes on from a kept state had other tunable values up to these frames.
  struct Earlier {
    int last_frame = 0;
    OptionStore method_options;
    std::vector<Zone> regions;
  };
  std::vector<Earlier> earlier;

  /// Returns it with the method's options and the regions that it has at `frame`.
  SmokeSetup at_frame(int frame) const;
  /// Whether its method needs a frame of the source at any time.
  bool needs_source() const;

  /// It is null for a built-in flow.
  const Sequence* sequence(Role role) const { return sequences[index_of(role)].get(); }
  /// Tells the scenes of the run, whose frames have these `numbers`; none count from 1.
  void set_clocks(const std::vector<FrameNumber>& numbers);
  /// The number of a frame in the run's files.
  FrameNumber number_of(int frame) const { return target.scene.context.clock.number_at(frame); }
  bool is_live(Role role) const;
  /// The names of the channels that a flow's frames have beside the density.
  std::vector<std::string> channels(Role role) const;
  /// False for files that hold only flame. Their frames have it in place of the density too, and
  /// neither pictures nor files may show that as smoke.
  bool has_smoke(Role role) const;
  bool burns(Role role) const;

  /// Starts the solver or the reader of a flow.
  std::unique_ptr<Flow> make_flow(Role role) const;
  /// The same for the target, if nothing will look at its velocity. That may then be zero.
  std::unique_ptr<Flow> make_target_to_draw() const;
  /// The same as `make_flow`, but it plays each of its own frames in turn.
  std::unique_ptr<Flow> make_unpaced_flow(Role role) const;
  /// Whether every frame of the source is the same. One that is live, or has no head start, plays
  /// on.
  bool has_still_source() const {
    return is_source_still && source_start != 0 && !is_live(Role::source);
  }
  /// Whether the target is one frame with no velocity, such as a cloud.
  bool has_still_target() const;
  /// A source develops before an imported target begins, and then keeps up with its speed.
  Pace source_pace() const;
  bool source_loops() const;

  /// The scene of the fine smoke. An imported target has none, so its fine smoke is guided by it.
  Scene fine_scene() const;
  /// The names of the channels that the result has beside the density.
  std::vector<std::string> result_channels() const;
};

}  // namespace billow
