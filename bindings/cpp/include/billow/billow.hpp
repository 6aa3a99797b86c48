// Billow's public interface: run a preset or up-res a simulation of your own, frame by frame, and
// read or draw the fields. Programs written against this header keep working with later releases.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#define BILLOW_API __attribute__((visibility("default")))

namespace billow {
inline namespace v1 {

/// A preset, a setting or an imported file is at fault; the message names it. Other failures are
/// other `std::exception`s.
class BILLOW_API BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The run was cancelled.
class BILLOW_API Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A copy of a field, laid out as in a bake's npz: x fastest, y up, and a cell's components side by
/// side. A velocity lies on the lower faces of the cells and is in cells per frame.
struct FieldData {
  std::array<int, 3> size{};  ///< nz is 1 in 2D.
  int components = 1;
  std::vector<float> values;
};

/// The fields of one frame by name. In a frame that you give to Billow, "density" is needed,
/// "velocity" and "obstacles" are what they say, and any other scalar is a channel to carry along.
struct FrameData {
  std::map<std::string, FieldData> fields;
  double number = 0;  ///< Billow sets it to the number that the frame's files have, or would have.
};

/// A liquid's textured surface, as in a bake's PLY files. All but the triangles go by vertex.
struct MeshData {
  std::vector<std::array<float, 3>> positions;
  std::vector<std::array<float, 3>> normals;
  std::vector<std::array<float, 3>> velocities;      ///< They are in units per second.
  std::vector<std::array<std::uint8_t, 3>> colours;  ///< They are sRGB.
  std::vector<float> parameter;  ///< It goes from 0 to 1, and chooses among the exemplars.
  std::vector<std::array<int, 3>> triangles;  ///< They are anticlockwise from outside.
};

struct BILLOW_API PictureData {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgba;  ///< It is sRGB with straight alpha, and has the top row first.

  /// Returns the bytes of a PNG file.
  std::string png() const;
};

/// One thing that Billow found or assumed about a simulation, as `billow info` prints it.
struct Finding {
  std::string aspect;
  std::string text;
  bool is_doubtful = false;  ///< It is a guess or a loss, of which your users should hear.
};

/// A simulation of your own, to read or to use as a target or a source. Copies share their frames.
/// Each setting is KEY=VALUE with a key under `target.files`, such as "velocity_scale=0.04".
class BILLOW_API Simulation {
 public:
  /// `path` is a folder, a pattern or one file, in any format that Billow reads. It is opened when
  /// it is first needed.
  static Simulation from_files(const std::string& path,
                               const std::vector<std::string>& settings = {});
  /// Billow detects the velocity's scale, staggering and timing and the up axis, as it does in
  /// files.
  static Simulation from_memory(std::vector<FrameData> frames,
                                const std::vector<std::string>& settings = {});
  /// The same, but `read` is asked for frames from 0 to `frames` − 1: one at a time, in any order,
  /// more than once, and on any thread.
  static Simulation from_memory(int frames, std::function<FrameData(int index)> read,
                                const std::vector<std::string>& settings = {});
  /// A simulation that is still being computed, for one run. Nothing is detected, so its frames are
  /// taken to be like `FieldData` unless `settings` say otherwise. They must have a velocity.
  static Simulation live(FrameData first, const std::vector<std::string>& settings = {});

  /// Adds a frame to a live simulation.
  void feed(FrameData next);

  int frames() const;
  /// `index` counts from 0. The fields are those that `billow convert --to npz` writes.
  FrameData frame(int index) const;
  std::vector<Finding> findings() const;
  /// Measures it beside an example or a truth, and returns what `billow compare --json` prints.
  std::string compare(const Simulation& example) const;

 private:
  friend class RunSetup;
  struct State;
  explicit Simulation(std::shared_ptr<State> state);
  std::shared_ptr<State> state_;
};

/// What a `Run` is to do. Nothing is checked until the run is made.
class BILLOW_API RunSetup {
 public:
  /// Is told what a method is preparing, such as a patch library, and how far it has come.
  using Progress = std::function<void(const std::string& activity, int done, int total)>;
  /// Is given a frame's "target_density", "target_velocity", "source_density" and
  /// "source_velocity", and as "density" the fine smoke of the frame before. It returns the detail:
  /// a velocity of that last size, which is added to the target's. Its `number` counts from 1.
  using DetailFunction = std::function<FieldData(const FrameData& inputs)>;

  /// As `billow bake`: `preset` is a shipped name or a JSON file.
  static RunSetup preset(const std::string& preset);
  /// As `billow upres`: an empty `style` is the default one.
  static RunSetup upres(const Simulation& target, int factor = 4, const std::string& style = "");
  /// As `billow render`; or with the setting `replay.speed`, as `billow retime`.
  static RunSetup replay(const Simulation& frames);
  ~RunSetup();
  RunSetup(const RunSetup& other);
  RunSetup& operator=(const RunSetup& other);

  /// `setting` is KEY=VALUE as for `--set`.
  RunSetup& set(const std::string& setting);
  /// The run lasts as long as this target, unless a setting says `frames`.
  RunSetup& target(const Simulation& simulation);
  RunSetup& source(const Simulation& simulation);
  /// Makes a function of your own the method. It is called once for each frame, on any thread.
  RunSetup& method(DetailFunction detail);
  /// Chooses the fields of `Run::data`, as `--fields` does.
  RunSetup& fields(const std::vector<std::string>& names);
  /// 0 is all cores.
  RunSetup& threads(int count);
  RunSetup& on_progress(Progress progress);
  /// Setting `flag` is the same as `Run::cancel`, and also works while the run is being made.
  RunSetup& cancel_on(std::shared_ptr<std::atomic<bool>> flag);

  /// Writes the folder that `billow bake` does, with the formats of `--export`. The progress hears
  /// of each "frame". Returns the sentences that the command would have warned with.
  std::vector<std::string> bake(const std::string& folder, const std::vector<std::string>& formats,
                                bool overwrite = false) const;

 private:
  friend class Run;
  struct State;
  RunSetup();
  std::unique_ptr<State> state_;
};

/// Computes the frames of a preset, with the arrays or the meshes of `billow bake`.
/// One thread at a time may use it, and any may cancel it.
class BILLOW_API Run {
 public:
  /// `preset` is a shipped name or a JSON file, and each setting is KEY=VALUE as for `--set`.
  /// `threads` is 0 for all cores.
  explicit Run(const std::string& preset, const std::vector<std::string>& settings = {},
               int threads = 0);
  explicit Run(const RunSetup& setup);
  ~Run();
  Run(Run&& other) noexcept;
  Run& operator=(Run&& other) noexcept;

  /// Computes the next frame. Returns false, and does nothing, after the last or while a live
  /// simulation has not been fed the next. Once it has thrown, the run is over.
  bool step();
  /// Makes the call in progress, and every later one that computes, throw `Interrupted`.
  void cancel();
  /// Changes keys from the next frame on: the method's tunable options such as `transfer.gamma`,
  /// those of pictures, and `frames`. Any other is refused, and then none is changed.
  void set(const std::vector<std::string>& settings);

  int frames() const;
  /// How many frames have been computed.
  int frame() const;

  /// By a name of `--fields`, such as "density". The source's need a method that has a source.
  FieldData field(const std::string& name);
  /// Lists every name that `field` takes.
  std::vector<std::string> field_names() const;
  /// Returns the density, the velocity and the channels, or else what `RunSetup::fields` chose.
  FrameData data();
  /// A preset with a surface has this in place of fields. For any other it is empty.
  MeshData mesh() const;
  /// Returns the frame's row of stats.csv by column, without `export_ms`.
  std::map<std::string, double> statistics() const;
  /// Draws the frame as `billow bake` does.
  PictureData picture();
  /// Tells of the files that it reads. Each aspect begins with "target", "source" or "surface".
  std::vector<Finding> findings() const;
  /// Has a sentence for the keys that the setup, or else the last `set`, changed but that cannot
  /// act, with the reason.
  std::vector<std::string> notes() const;
  /// Every key, as JSON.
  std::string preset() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Draws the density and the channels of any frame. The settings' keys are those under `render`,
/// `camera` and `picture`.
BILLOW_API PictureData draw(const FrameData& frame, const std::vector<std::string>& settings = {});

/// Lists the shipped presets of smoke. A `Run` also takes those of surfaces, "foam" and "lava".
BILLOW_API std::vector<std::string> preset_names();
BILLOW_API std::string version();

}  // namespace v1
}  // namespace billow
