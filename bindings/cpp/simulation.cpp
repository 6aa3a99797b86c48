#include <fmt/format.h>

#include "analysis/comparison.hpp"
#include "preset/preset_file.hpp"
#include "states.hpp"
#include "translation.hpp"

namespace billow {
inline namespace v1 {
namespace {

HeldFrame to_held_frame(FrameData frame) {
  HeldFrame held;
  for (auto& [name, field] : frame.fields) held[name] = to_engine_array(std::move(field), name);
  return held;
}

ImportOptions options_in_memory(const std::vector<std::string>& settings) {
  ImportOptions options = preset_for_reading("memory", settings).target.files;
  options.path = "the simulation in memory";
  return options;
}

}  // namespace

const Sequence& Simulation::State::sequence() {
  const std::scoped_lock lock(mutex);
  if (!opened) opened.emplace(options, held);
  return *opened;
}

Simulation::Simulation(std::shared_ptr<State> state) : state_(std::move(state)) {}

Simulation Simulation::from_files(const std::string& path,
                                  const std::vector<std::string>& settings) {
  const auto state = std::make_shared<State>();
  with_public_errors([&] { state->options = preset_for_reading(path, settings).target.files; });
  return Simulation(state);
}

Simulation Simulation::from_memory(std::vector<FrameData> frames,
                                   const std::vector<std::string>& settings) {
  const auto count = static_cast<int>(frames.size());
  return from_memory(count, [all = std::move(frames)](int index) { return all[index]; }, settings);
}

Simulation Simulation::from_memory(int frames, std::function<FrameData(int)> read,
                                   const std::vector<std::string>& settings) {
  const auto state = std::make_shared<State>();
  with_public_errors([&] {
    if (frames > most_frames)
      throw InputError(fmt::format("{} frames are more than the limit of {}", frames, most_frames));
    state->held = std::make_shared<HeldFlow>(
        frames, [own = std::move(read)](int index) { return to_held_frame(own(index)); });
    state->options = options_in_memory(settings);
  });
  return Simulation(state);
}

Simulation Simulation::live(FrameData first, const std::vector<std::string>& settings) {
  const auto state = std::make_shared<State>();
  with_public_errors([&] {
    state->held = std::make_shared<HeldFlow>(to_held_frame(std::move(first)));
    state->options = options_in_memory(settings);
  });
  return Simulation(state);
}

void Simulation::feed(FrameData next) {
  if (!state_->held) throw BadInput("only a live simulation can be fed");
  with_public_errors([&] { state_->held->feed(to_held_frame(std::move(next))); });
}

int Simulation::frames() const {
  if (state_->held) return state_->held->frames();
  return with_public_errors([&] { return state_->sequence().frames(); });
}

FrameData Simulation::frame(int index) const {
  if (index < 0 || index >= frames())
    throw BadInput(
        fmt::format("there is no frame {}; they count from 0 to {}", index, frames() - 1));
  return with_public_errors([&] {
    const Sequence& sequence = state_->sequence();
    FrameData frame{.number = sequence.number(index)};
    for (NamedArray& named : sequence.named_arrays(index))
      frame.fields[named.name] = to_field_data(std::move(named.array));
    return frame;
  });
}

std::string Simulation::compare(const Simulation& example) const {
  return with_public_errors([&] {
    if (state_->sequence().is_live() || example.state_->sequence().is_live())
      throw InputError("a live simulation keeps no frames to compare");
    return compare_smoke(state_->sequence(), example.state_->sequence()).to_json();
  });
}

std::vector<Finding> Simulation::findings() const {
  return with_public_errors([&] { return findings_of(state_->sequence().findings(), ""); });
}

}  // namespace v1
}  // namespace billow
