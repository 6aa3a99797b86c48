#include "model/pins.hpp"

#include <fmt/format.h>

#include <ranges>

#include "core/error.hpp"
#include "core/platform.hpp"
#include "live/stored_run.hpp"
#include "live/view.hpp"
#include "model/labels.hpp"

namespace billow {
namespace {

bool is_exact(const Timeline::Slot& slot) { return slot.status() == FrameStatus::exact; }

void keep_only_figures(Timeline::Slot& slot) {
  slot = {.exact_stats = slot.exact_stats,
          .needs_texture = slot.needs_texture,
          .measures = slot.measures};
}

void stop_run(PinnedRun& pin) {
  if (pin.run) pin.kept = std::exchange(pin.run, nullptr)->overview().slots;
}

bool lacks_curves(const PinnedRun& pin, Measure measure) {
  if (measure != Measure::none) return pin.complete_with != measure;
  // Files have no figures of their own, such as a divergence.
  return !pin.complete_with && pin.saved.preset;
}

std::vector<const Preset*> settings_among(std::span<const PinnedRun* const> pins) {
  std::vector<const Preset*> all;
  for (const PinnedRun* pin : pins) {
    if (pin->settings) all.push_back(&*pin->settings);
  }
  return all;
}

std::string with_difference(const std::string& title, const std::string& difference) {
  return difference.empty() || difference == title ? title
                                                   : fmt::format("{}: {}", title, difference);
}

}  // namespace

int PinnedRun::frame_beside(const Shot& live, int frame) const {
  if (!shot || shot->preset().target.grid.dim() != live.preset().target.grid.dim()) return 0;
  const bool goes_by_number = shot->preset().is_replay() &&
                              shot->number_of(1) <= live.number_of(live.frames()) &&
                              live.number_of(1) <= shot->number_of(shot->frames());
  if (!goes_by_number) return frame <= shot->frames() ? frame : 0;
  const std::vector<FrameNumber> numbers = shot->numbers_from(1);
  const auto same = std::ranges::equal_range(numbers, live.number_of(frame));
  return same.empty() ? 0 : static_cast<int>(same.begin() - numbers.begin()) + 1;
}

std::vector<Pin> Pins::saved() const {
  std::vector<Pin> all;
  std::ranges::transform(pins_, std::back_inserter(all), &PinnedRun::saved);
  return all;
}

void Pins::require_room() const {
  if (pins_.size() == Project::most_pins)
    throw InputError(fmt::format("there are {} pins, and no room for more; remove one under Pins…",
                                 pins_.size()));
}

PinnedRun& Pins::append(const Pin& pin) {
  require_room();
  ++version_;
  return pins_.emplace_back(PinnedRun{.saved = pin, .number = ++made_, .settings = pin.preset});
}

void Pins::add(const SharedShot& shot, std::vector<Timeline::Slot> slots, std::string name) {
  shot->require_smoke("a pin");
  PinnedRun& pin = append({.preset = shot->preset(), .name = std::move(name)});
  for (Timeline::Slot& slot : slots) {
    if (slot.frame_status != FrameStatus::exact) keep_only_figures(slot);
  }
  pin.shot = shot;
  pin.kept = std::move(slots);
  pin.kept.resize(shot->frames() + 1);
  if (pin.kept.back().exact_stats) pin.complete_with = Measure::none;
  if (display == PinDisplay::none) display = PinDisplay::wipe;
}

void Pins::add_files(const std::string& path) {
  append({.path = std::filesystem::absolute(path).lexically_normal().string()});
  display = PinDisplay::side_by_side;
}

void Pins::assign(const std::vector<Pin>& pins) {
  pins_.clear();
  made_ = 0;
  ++version_;
  for (const Pin& pin : pins) append(pin);
  columns = {};
  display =
      std::ranges::all_of(pins, &Pin::is_hidden) ? PinDisplay::none : PinDisplay::side_by_side;
}

void Pins::copy_from(const Pins& other) {
  pins_ = other.pins_;
  ++version_;
  for (PinnedRun& pin : pins_) {
    stop_run(pin);
    pin.opening.reset();
  }
}

void Pins::rename(std::size_t index, std::string name) {
  pins_[index].saved.name = std::move(name);
  ++version_;
}

void Pins::hide(std::size_t index, bool is_hidden) {
  pins_[index].saved.is_hidden = is_hidden;
  ++version_;
}

void Pins::hide_all() {
  for (std::size_t index = 0; index < pins_.size(); ++index) hide(index, true);
}

void Pins::remove(std::size_t index) {
  pins_.erase(pins_.begin() + static_cast<std::ptrdiff_t>(index));
  ++version_;
}

std::vector<const PinnedRun*> Pins::on_show() const {
  std::size_t room = display == PinDisplay::wipe || peeking ? 1 : 0;
  if (display == PinDisplay::side_by_side)
    room = View::most_runs_with_sources - (columns.live ? 1 : 0);
  std::vector<const PinnedRun*> shown;
  for (auto pin = pins_.rbegin(); pin != pins_.rend() && shown.size() < room; ++pin) {
    if (!pin->saved.is_hidden) shown.insert(shown.begin(), &*pin);
  }
  return shown;
}

bool Pins::is_working() const {
  return std::ranges::any_of(pins_, [&](const PinnedRun& pin) {
    if (pin.saved.is_hidden || !pin.error.empty()) return false;
    return !pin.shot || (pin.run ? !pin.run->overview().idle : lacks_curves(pin, measure_));
  });
}

/// The pins on show share twice the budget, and none takes more than half of that.
double Pins::share_of(double budget) const {
  return 2 * budget / static_cast<double>(std::max<std::size_t>(on_show().size(), 2));
}

void Pins::open(PinnedRun& pin, const SharedShot& live) {
  if (pin.opening) {
    if (pin.opening->is_done()) std::exchange(pin.opening, nullptr)->finish();
    return;
  }
  const auto work = [this, live, saved = pin.saved, number = pin.number](const Execution&) {
    const StoredRun opened =
        saved.preset ? StoredRun{open_to_watch(*saved.preset, live->files()), saved.preset}
                     : open_stored_run(saved.path);
    opened.shot->require_smoke("a pin");
    Worker::check(*opened.shot);
    return [this, number, opened] {
      PinnedRun& own = *std::ranges::find(pins_, number, &PinnedRun::number);
      std::tie(own.shot, own.settings, own.note) = std::tie(opened.shot, opened.baked, opened.note);
      own.kept.resize(own.shot->frames() + 1);
      labelled_ = {};
    };
  };
  pin.opening = std::make_shared<Task>("Opening a pin", work, on_news_);
}

/// `wanted` is the frame that is on show, or 0.
void Pins::work_on(PinnedRun& pin, int wanted, double budget, Measure measure) {
  if (!pin.run) {
    if (!lacks_curves(pin, measure) && (wanted == 0 || is_exact(pin.kept[wanted]))) return;
    const auto runs =
        static_cast<double>(2 + std::ranges::count_if(pins_, [](const PinnedRun& each) {
                              return each.run != nullptr;
                            }));
    if (runs * Worker::bytes_to_watch(*pin.shot) + 2 * budget >= memory_limit())
      throw InputError("there is not the memory to compute it beside the other runs");
    pin.budget = share_of(budget);
    pin.run = std::make_shared<LiveRun>(pin.shot, pin.budget, on_news_, pin.kept);
    pin.kept.clear();
  }
  pin.run->update(wanted > 0 ? wanted : pin.shot->frames(), measure);
  const Worker::Overview& done = pin.run->overview();
  if (!done.error.empty()) throw std::runtime_error(done.error);
  if (!done.idle) return;
  if (done.slots.back().exact_stats) pin.complete_with = measure;
  // A run that is on show goes on if its frames do not all fit, as any may be wanted next.
  if (wanted == 0 || std::all_of(done.slots.begin() + 1, done.slots.end(), is_exact)) stop_run(pin);
}

/// A pin on show that is too large is computed again within its share. The others keep their frames
/// as far as there is room, the latest first.
void Pins::trim(double budget) {
  const std::vector<const PinnedRun*> shown = on_show();
  const double share = share_of(budget);
  double room = 2 * budget - share * static_cast<double>(shown.size());
  for (PinnedRun& pin : std::views::reverse(pins_)) {
    double bytes = 0;
    for (const Timeline::Slot& slot : pin.kept) bytes += slot.bytes();
    const bool is_shown = std::ranges::count(shown, &pin) > 0;
    if (is_shown && pin.run && pin.budget > share) pin.run->set_budget(pin.budget = share);
    if (is_shown ? bytes > share && pin.budget > share : bytes > room) {
      std::ranges::for_each(pin.kept, keep_only_figures);
    } else if (!is_shown) {
      room -= bytes;
    }
  }
}

std::string Pins::update(const SharedShot& live, int frame, double budget, Measure measure) {
  std::string news;
  const std::vector<const PinnedRun*> shown = on_show();
  bool is_finishing_one = false;
  const std::tuple subject(live, version_, shown, columns);
  const bool has_changed = std::exchange(labelled_, subject) != subject;
  bool has_more_frames = false;
  measure_ = measure;
  for (PinnedRun& pin : pins_) {
    const int wanted = std::ranges::count(shown, &pin) > 0 ? pin.frame_beside(*live, frame) : 0;
    const bool was_running = pin.run != nullptr;
    try {
      if (!pin.error.empty() || pin.saved.is_hidden) {
        stop_run(pin);
      } else if (!pin.shot) {
        open(pin, live);
      } else if (wanted > 0 || pin.run || !is_finishing_one) {
        work_on(pin, wanted, budget, measure);
        is_finishing_one = is_finishing_one || (pin.run && wanted == 0);
      }
    } catch (const std::exception& fault) {
      pin.error = fault.what();
      news = fmt::format("Pin {}: {}", pin.number, pin.error);
    }
    has_more_frames = has_more_frames || (was_running && !pin.run);
  }
  if (has_changed || has_more_frames) trim(budget);
  if (labelled_ != subject || has_changed) relabel(*live);
  return news;
}

void Pins::relabel(const Shot& live) {
  std::vector<const PinnedRun*> every;
  every.reserve(pins_.size());
  for (const PinnedRun& pin : pins_) every.push_back(&pin);
  const std::vector<const Preset*> of_pins = settings_among(every);
  std::erase_if(every, [](const PinnedRun* pin) { return pin->saved.is_hidden; });
  const bool is_printed_plot = has_plain_labels && display == PinDisplay::none;
  std::vector<const Preset*> of_columns = settings_among(is_printed_plot ? every : on_show());
  if (columns.live || display != PinDisplay::side_by_side) of_columns.push_back(&live.preset());

  for (PinnedRun& pin : pins_) {
    const bool is_files = !pin.saved.preset;
    const std::string title =
        is_files ? name_of_folder(pin.saved.path) : fmt::format("pin {}", pin.number);
    const auto apart_from = [&](const std::vector<const Preset*>& others) {
      return pin.settings ? distinguish(*pin.settings, others) : "";
    };
    const std::string among_pins = apart_from(of_pins);
    pin.label =
        with_difference(title, among_pins.empty() ? apart_from({&live.preset()}) : among_pins);
    pin.column_label = apart_from(of_columns);
    if (is_files || pin.column_label.empty())
      pin.column_label = with_difference(title, pin.column_label);
    if (!pin.saved.name.empty()) pin.label = pin.column_label = pin.saved.name;
    if (has_plain_labels) pin.label = pin.column_label;
  }
  live_label_ = with_difference("now", distinguish(live.preset(), settings_among(every)));
  live_column_label_ = distinguish(live.preset(), of_columns);
  if (live_column_label_.empty())
    live_column_label_ = has_plain_labels ? live.preset().method : "now";
  if (!columns.live_name.empty()) live_column_label_ = columns.live_name;
  if (has_plain_labels || !columns.live_name.empty()) live_label_ = live_column_label_;
}

}  // namespace billow
