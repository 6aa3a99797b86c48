#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/task.hpp"
#include "model/live_run.hpp"
#include "preset/project.hpp"

namespace billow {

/// A run set aside to compare with, and as much of it as is in memory.
struct PinnedRun {
  std::span<const Timeline::Slot> slots() const { return run ? run->overview().slots : kept; }
  /// Returns its own frame that goes with that of `live`, or 0 if it has none. Files go by their
  /// numbers, unless they share none with the live run.
  int frame_beside(const Shot& live, int frame) const;

  Pin saved;
  int number = 0;
  SharedShot shot;                 ///< It is null until its files are open.
  std::optional<Preset> settings;  ///< It was made with these, unless it is another tool's.
  std::string label;               ///< Its name, or else what sets it apart from the other pins.
  std::string column_label;        ///< The same among the runs that stand side by side.
  std::string error;               ///< This is why it cannot be shown, or has stopped.
  std::string note;

  std::vector<Timeline::Slot> kept;  ///< These are its slots while it has no run.
  std::shared_ptr<LiveRun> run;
  /// Its frames were computed to fit this many bytes.
  double budget = std::numeric_limits<double>::infinity();
  std::shared_ptr<Task> opening;
  /// Its curves are as whole as they can be, with this measure.
  std::optional<Measure> complete_with;
};

/// What stands side by side with the pins.
struct Columns {
  bool live = true;
  bool sources = true;
  bool target = false;
  std::string live_name;  ///< Without one, the live run is labelled by its settings.

  bool operator==(const Columns&) const = default;
};

enum class PinDisplay : std::uint8_t { none, wipe, side_by_side };

/// The pinned runs, the oldest first. Whatever one lacks is computed on the side, so nobody has to
/// wait to pin it.
class Pins {
 public:
  explicit Pins(std::function<void()> on_news) : on_news_(std::move(on_news)) {}
  Pins(const Pins&) = delete;
  Pins& operator=(const Pins&) = delete;

  const std::vector<PinnedRun>& all() const { return pins_; }
  bool empty() const { return pins_.empty(); }
  std::vector<Pin> saved() const;
  /// It grows whenever `saved` changes.
  int version() const { return version_; }

  /// These three throw `InputError` if there is no room for another, or the shot has no smoke.
  void require_room() const;
  void add(const SharedShot& shot, std::vector<Timeline::Slot> slots, std::string name = "");
  void add_files(const std::string& path);
  void assign(const std::vector<Pin>& pins);
  /// Takes the pins of `other` with the frames that they have, for use on another thread.
  void copy_from(const Pins& other);
  void rename(std::size_t index, std::string name);
  void hide(std::size_t index, bool is_hidden);
  void hide_all();
  void remove(std::size_t index);

  /// Goes on with what the pins lack, beside that `frame` of `live`. Their frames may take about
  /// twice `budget` bytes. Returns what has newly gone wrong, or nothing.
  std::string update(const SharedShot& live, int frame, double budget, Measure measure);
  /// Whether a pin is still to get something that the last `update` asked for.
  bool is_working() const;

  /// The pins that the views show, the oldest first.
  std::vector<const PinnedRun*> on_show() const;
  /// These two tell what sets the live run apart: from the pins of the plots, and from those on
  /// show.
  const std::string& live_label() const { return live_label_; }
  const std::string& live_column_label() const { return live_column_label_; }

  PinDisplay display = PinDisplay::none;
  Columns columns;
  bool has_plain_labels = false;  ///< A figure tells runs by their settings, not as pins and "now".
  bool peeking = false;           ///< For a moment, the latest pin has the whole view.

 private:
  PinnedRun& append(const Pin& pin);
  void open(PinnedRun& pin, const SharedShot& live);
  void work_on(PinnedRun& pin, int wanted, double budget, Measure measure);
  double share_of(double budget) const;
  void trim(double budget);
  void relabel(const Shot& live);

  std::function<void()> on_news_;
  std::vector<PinnedRun> pins_;
  Measure measure_ = Measure::none;
  int made_ = 0;
  int version_ = 0;
  std::string live_label_;
  std::string live_column_label_;
  /// The labels are for this shot and version, with these on show.
  std::tuple<SharedShot, int, std::vector<const PinnedRun*>, Columns> labelled_;
};

}  // namespace billow
