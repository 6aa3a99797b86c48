#include "import/read/held_flow.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "grid/size.hpp"

namespace billow {

HeldFlow::HeldFlow(int frames, std::function<HeldFrame(int)> read)
    : read_(std::move(read)), frames_(frames) {
  if (frames < 1 || !read_) throw InputError("a simulation needs at least one frame");
  HeldFrame first = read_(0);
  describe_by(first);
  kept_.push_back(checked(std::move(first), 0));
}

HeldFlow::HeldFlow(HeldFrame first) {
  describe_by(first);
  if (!first.contains("velocity"))
    throw InputError(
        "a live simulation needs a velocity, as it has no frames to estimate one from");
  feed(std::move(first));
}

HeldFlow::HeldFlow(const StyleFile& file)
    : HeldFlow(1, [file](int /*index*/) {
        return HeldFrame{{"density", file.density}, {"velocity", file.velocity}};
      }) {
  is_style_ = true;
}

void HeldFlow::describe_by(const HeldFrame& first) {
  if (!first.contains("density")) throw InputError("the first frame has no field named density");
  grid_ = first.at("density").grid;
  for (const auto& [name, array] : first) components_[name] = name == "velocity" ? grid_.dim() : 1;
}

std::shared_ptr<const HeldFrame> HeldFlow::checked(HeldFrame frame, int index) const {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("frame {}: {}", index + 1, cause));
  };
  for (const auto& [name, count] : components_) {
    if (!frame.contains(name)) refuse(fmt::format("it has no {}, which the first has", name));
  }
  for (const auto& [name, array] : frame) {
    if (!components_.contains(name))
      refuse(fmt::format("it has {}, which the first has not", name));
    if (array.grid != grid_)
      refuse(fmt::format("{} has {} cells, and the first density {}", name, describe(array.grid),
                         describe(grid_)));
    if (array.channels != components_.at(name))
      refuse(fmt::format("{} has {} component(s), and needs {} in {}D", name, array.channels,
                         components_.at(name), grid_.dim()));
  }
  return std::make_shared<const HeldFrame>(std::move(frame));
}

void HeldFlow::feed(HeldFrame next) {
  if (!is_live()) throw InputError("only a live simulation can be fed");
  const std::scoped_lock lock(mutex_);
  kept_.push_back(checked(std::move(next), frames_));
  ++frames_;
}

int HeldFlow::frames() const {
  const std::scoped_lock lock(mutex_);
  return frames_;
}

std::shared_ptr<const HeldFrame> HeldFlow::frame(int index) const {
  const std::scoped_lock lock(mutex_);
  if (!is_live() && index != first_kept_) {
    kept_.front() = checked(read_(index), index);
    first_kept_ = index;
  }
  if (index >= frames_) throw InputError(fmt::format("frame {} has not been fed", index + 1));
  if (index < first_kept_)
    throw InputError(
        fmt::format("frame {} is gone, as a live simulation serves only one run", index + 1));
  // The frame before stays, since its velocity may be the one that leads here.
  for (; first_kept_ < index - 1; ++first_kept_) kept_.pop_front();
  return kept_[index - first_kept_];
}

}  // namespace billow
