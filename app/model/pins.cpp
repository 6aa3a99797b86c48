#include "model/pins.hpp"

#include <fmt/format.h>

#include "core/platform.hpp"
#include "model/labels.hpp"

namespace billow {
namespace {

enum class Keep : std::uint8_t { statistics, frames };

/// Empties the slots of all but the statistics of exact frames and, if asked, those frames.
void keep_exact(std::vector<Timeline::Slot>& slots, Keep keep) {
  for (Timeline::Slot& slot : slots) {
    if (keep == Keep::statistics || slot.frame_status != FrameStatus::exact)
      slot = {.exact_stats = slot.exact_stats};
    slot.texture = {};
    slot.needs_texture = false;
  }
}

}  // namespace

void Pins::add(const SharedShot& shot, std::vector<Timeline::Slot> slots) {
  constexpr std::size_t most_pins = 7;
  shot->require_smoke("a pin");
  if (pins_.size() == most_pins) {
    if (!pins_.front().is_complete) completing_.reset();
    pins_.erase(pins_.begin());
  }
  for (PinnedRun& pin : pins_) keep_exact(pin.slots, Keep::statistics);
  PinnedRun& pin = pins_.emplace_back(PinnedRun{shot, std::move(slots), ++made_});
  keep_exact(pin.slots, Keep::frames);
  pin.is_complete = pin.slots.back().exact_stats != nullptr;
  comparing = true;
}

void Pins::remove(std::size_t index) {
  completing_.reset();
  pins_.erase(pins_.begin() + static_cast<std::ptrdiff_t>(index));
  // The pin that is now the latest needs its frames again.
  if (index == pins_.size() && !pins_.empty()) pins_.back().is_complete = false;
}

void Pins::clear() {
  completing_.reset();
  pins_.clear();
  made_ = 0;
}

void Pins::update(double budget) {
  const auto pin = std::ranges::find(pins_, false, &PinnedRun::is_complete);
  if (pin == pins_.end()) return;
  if (!completing_) {
    const SharedShot shot = pin->shot->smoke()->without_look();
    // Without the memory for two runs, it stays as far as it has come.
    pin->is_complete = 2 * (Worker::bytes_to_watch(*shot) + budget) >= memory_limit();
    if (pin->is_complete) return;
    completing_.emplace(shot, budget, on_news_);
  }
  completing_->update(pin->shot->frames());
  if (!completing_->overview().idle) return;
  pin->slots = completing_->overview().slots;
  keep_exact(pin->slots, pin + 1 == pins_.end() ? Keep::frames : Keep::statistics);
  pin->is_complete = true;
  completing_.reset();
}

std::string Pins::label_of(const PinnedRun& pin, const Preset& current) const {
  if (!pin.name.empty()) return pin.name;
  std::vector<const Preset*> others;
  others.reserve(pins_.size());
  for (const PinnedRun& other : pins_) others.push_back(&other.shot->preset());
  std::string difference = distinguish(pin.shot->preset(), others);
  if (difference.empty()) difference = distinguish(pin.shot->preset(), {&current});
  return fmt::format("pin {}{}{}", pin.number, difference.empty() ? "" : ": ", difference);
}

std::shared_ptr<const Frame> Pins::beside(const Frame& own) const {
  if (!(comparing || peeking) || pins_.empty()) return nullptr;
  const PinnedRun& pin = pins_.back();
  const bool suits = own.stats.frame < std::ssize(pin.slots) &&
                     pin.shot->preset().target.grid.dim() == own.preset().target.grid.dim();
  return suits && !pin.is_hidden ? pin.slots[own.stats.frame].frame : nullptr;
}

}  // namespace billow
