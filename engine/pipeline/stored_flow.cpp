#include "pipeline/stored_flow.hpp"

namespace billow {

StoredFlow::StoredFlow(const TimedFrame& timed) : number(timed.frame.number), ms(timed.ms) {
  const FlowFrame& frame = timed.frame;
  density = frame.density.clone();
  velocity = frame.velocity.clone();
  solids.assign(frame.solids.begin(), frame.solids.end());
  if (frame.obstacles != nullptr) obstacles = frame.obstacles->clone();
  for (const Channel& channel : frame.channels)
    channels.push_back({channel.name, channel.values.clone()});
}

StoredFlow::StoredFlow(const FlowSettings& settings)
    : density(settings.grid),
      velocity(settings.grid),
      channels(make_channels(settings.channels(), settings.grid)) {}

FlowFrame StoredFlow::view() const {
  return {.number = number,
          .density = density,
          .velocity = velocity,
          .solids = solids,
          .obstacles = obstacles ? &*obstacles : nullptr,
          .channels = channels};
}

std::size_t StoredFlow::bytes() const {
  const std::size_t fields = 1 + velocity.dim() + (obstacles ? 1 : 0) + channels.size();
  return fields * static_cast<std::size_t>(field_bytes(density.grid()));
}

void StoredFlow::archive(Archive& archive) {
  archive(number, density, velocity, solids);
  for (Channel& channel : channels) archive(channel.values);
}

}  // namespace billow
