#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>

#include "core/memory.hpp"
#include "core/progress.hpp"
#include "formats/frame_number.hpp"
#include "parameters/idle_keys.hpp"
#include "pipeline/named_fields.hpp"
#include "pipeline/open_files.hpp"
#include "render/rays.hpp"
#include "solver/flow.hpp"

namespace billow {

class Shot;
class SmokeShot;
using SharedShot = std::shared_ptr<const Shot>;

/// Whether a run has a source even if its method needs none, to show it or to judge by it.
enum class WithSource : std::uint8_t { if_needed, always };

struct StartOptions {
  WithSource with_source = WithSource::if_needed;
  /// This hears of any long preparation, such as building a patch library.
  std::function<void(std::string_view, int, int)> preparing = ignore_progress;
  /// If it is set, this makes the flows in place of the solver or the files.
  std::function<std::unique_ptr<Flow>(Role)> make_flow;
  bool needs_velocity = true;  ///< If not, that of a replay may be zero.
};

/// When each of some paths last changed.
using ChangeTimes = std::map<std::string, std::filesystem::file_time_type>;

/// Something that a run reads from files, such as its target or its exemplars. It is valid for as
/// long as its shot.
struct RunInput {
  std::string role;  ///< It is a word such as "target".
  std::string path;
  /// The run reads this many parts of it: frames, or else one for the whole.
  int parts = 0;
  /// Returns what a part holds. It only reads the part if that has not been done yet.
  std::function<std::string(int)> checksum;
  /// Reads a part again, and throws if that fails or finds something else than before.
  std::function<void(int)> read = [](int) {};
  int parts_at_once = 1;  ///< There is memory for reading this many side by side.
  std::function<ChangeTimes()> changes = [] { return ChangeTimes{}; };

  /// Reads every part, and throws the error of the first that fails.
  void read_all() const;
};

/// Leaves out the files that are missing.
ChangeTimes change_times(std::span<const std::filesystem::path> files);
ChangeTimes change_times(std::span<const RunInput> inputs);

/// A preset with its files open. It tells bakes, sweeps, the window and the library all that they
/// need to know before the first frame, and starts the `Pipeline` that computes the frames.
///
/// Each kind of run derives from it, and `open_shot` chooses the kind. It never changes, so any
/// thread may share it. Frames count from 1.
class Shot : public std::enable_shared_from_this<Shot> {
 public:
  virtual ~Shot() = default;
  Shot(const Shot&) = delete;
  Shot& operator=(const Shot&) = delete;

  const Preset& preset() const { return preset_; }
  const OpenFiles& files() const { return files_; }
  int frames() const { return preset_.frames; }
  /// Its first frame of its own: the one after the state that it goes on from, or else 1.
  int first_frame() const;
  /// Opens `edited`, and shares the files that both have. Throws `InputError`.
  SharedShot with(Preset edited) const;
  /// The same, but it takes these files whatever `edited` says, and so opens none.
  SharedShot with_same_files(Preset edited) const;

  /// It is null unless the frames are smoke that a method makes of a target and a source.
  virtual std::shared_ptr<const SmokeShot> smoke() const { return nullptr; }
  /// The same, but in place of null it throws an `InputError` that says `use` needs smoke.
  const SmokeShot& require_smoke(std::string_view use) const;

  /// Throws `InputError` if values that are each in range do not fit together.
  virtual void check(WithSource with_source) const = 0;
  /// The most memory that its pipeline takes. Nothing large is allocated to find it.
  virtual MemoryNeed memory(WithSource with_source) const = 0;
  /// Finds the keys that change neither the frames nor their pictures.
  IdleKeys idle_keys(WithSource with_source) const;
  /// Returns what the user should hear about its files, as sentences without full stops.
  virtual std::vector<std::string> notes() const;
  virtual std::vector<RunInput> inputs() const;
  /// Throws what `check_runnable` does, and `InputError` for files that only a pipeline reads.
  virtual std::unique_ptr<Pipeline> start(const StartOptions& options) const = 0;

  /// The cells of a frame along each axis. A surface has the number of its samples as x.
  virtual ivec3 size() const = 0;
  /// Completes a phrase such as "12 frames of …".
  virtual std::string description() const = 0;
  /// The number that files give to a frame.
  virtual FrameNumber number_of(int frame) const = 0;
  /// Those of the frames from `first` to the last.
  std::vector<FrameNumber> numbers_from(int first) const;
  /// Where and when a frame is in the world.
  virtual Placement placement(int frame) const = 0;
  /// Lists the fields that its frames have, in the order of an exported file.
  virtual std::vector<NamedField> fields() const { return {}; }
  /// Whether its frames have a `Pipeline::mesh`.
  virtual bool has_meshes() const { return false; }

  /// The light of a frame, by its keyframes.
  RenderOptions render_at(int frame) const { return at_frame(preset_.render, number_of(frame)); }
  /// The size of its pictures, with all their panels.
  virtual glm::ivec2 picture_size() const = 0;
  /// The memory that drawing one takes, apart from the picture itself.
  virtual double bytes_to_draw() const = 0;
  /// Whether its pictures show nothing but an exemplar's look. They are then RGBA.
  virtual bool is_look_alone() const { return false; }
  Alpha picture_alpha() const;
  /// Finds the part of the domain that the camera frames. That may take a simulation of the target.
  virtual Framing framing() const { return {}; }

 protected:
  Shot(Preset preset, OpenFiles files) : preset_(std::move(preset)), files_(std::move(files)) {}

  /// Marks the keys that this kind of run leaves idle, other than those of the look's files.
  virtual void mark_idle_keys(const ParameterTable& table, WithSource with_source,
                              IdleKeys& idle) const = 0;
  /// Throws `InputError` if the look is steered by a feature that is not among `known`.
  void check_features(const std::vector<std::string>& known) const;

 private:
  Preset preset_;
  OpenFiles files_;
};

/// Opens the files of `preset`, other than those that `files` has open. Throws `InputError`.
SharedShot open_shot(Preset preset, OpenFiles files = {});

}  // namespace billow
