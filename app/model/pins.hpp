#pragma once

#include <string>
#include <vector>

#include "model/live_run.hpp"

namespace billow {

/// A run set aside to compare with.
struct PinnedRun {
  SharedShot shot;
  std::vector<Timeline::Slot> slots;  ///< Only the latest pin keeps its pictures.
  int number = 0;
  std::string name;  ///< The user may give it one.
  bool is_hidden = false;
  bool is_complete = false;
};

/// The pinned runs, the oldest first. One that was pinned before its end is finished on the side,
/// so nobody has to wait to pin it.
class Pins {
 public:
  explicit Pins(std::function<void()> on_news) : on_news_(std::move(on_news)) {}

  const std::vector<PinnedRun>& all() const { return pins_; }
  bool empty() const { return pins_.empty(); }
  /// Throws `InputError` for a shot without smoke.
  void add(const SharedShot& shot, std::vector<Timeline::Slot> slots);
  void rename(std::size_t index, std::string name) { pins_[index].name = std::move(name); }
  void hide(std::size_t index, bool is_hidden) { pins_[index].is_hidden = is_hidden; }
  void remove(std::size_t index);
  void clear();

  /// Goes on with the first incomplete pin, whose frames may take `budget` bytes.
  void update(double budget);
  bool is_completing() const { return completing_.has_value(); }

  /// Its name; or what sets it apart from the other pins, or else from the `current` run.
  std::string label_of(const PinnedRun& pin, const Preset& current) const;
  /// The frame of the latest pin to show beside `own`, or null if none is to be shown.
  std::shared_ptr<const Frame> beside(const Frame& own) const;

  bool comparing = false;  ///< The result shares its view with the latest pin.
  bool peeking = false;    ///< For a moment, that pin has the whole view.

 private:
  std::function<void()> on_news_;
  std::vector<PinnedRun> pins_;
  int made_ = 0;
  std::optional<LiveRun> completing_;
};

}  // namespace billow
