#include "solver/stored_flow.hpp"

#include "grid/extent.hpp"

namespace billow {

StoredFlow::StoredFlow(const Grid& grid, std::span<const std::string> channel_names,
                       bool has_obstacles)
    : density(grid), velocity(grid), channels(make_channels(channel_names, grid)) {
  if (has_obstacles) obstacles.emplace(grid);
}

StoredFlow::StoredFlow(const FlowFrame& frame)
    : number(frame.number),
      density(frame.density.clone()),
      velocity(frame.velocity.clone()),
      solids(frame.solids.begin(), frame.solids.end()) {
  if (frame.obstacles != nullptr) obstacles = frame.obstacles->clone();
  for (const Channel& channel : frame.channels)
    channels.push_back({channel.name, channel.values.clone()});
}

StoredFlow::StoredFlow(const FlowFrame& frame, const Box& box)
    : number(frame.number), density(cropped(frame.density, box)), velocity(density.grid()) {
  for (Field& faces : velocity) copy_overlap(frame.velocity[faces.stagger()], box.lo, faces);
  if (frame.obstacles != nullptr) obstacles = cropped(*frame.obstacles, box);
  for (const Channel& channel : frame.channels)
    channels.push_back({channel.name, cropped(channel.values, box)});
}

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
  std::size_t total = fields * static_cast<std::size_t>(field_bytes(density.grid()));
  // A frame of a sequence of meshes keeps its own outline alive.
  for (const Solid& solid : solids) {
    if (solid.before && solid.before->outline != solid.outline)
      total += solid.outline->distances.bytes().size();
  }
  return total;
}

void StoredFlow::archive(Archive& archive) {
  archive(number, density, velocity, solids);
  for (Channel& channel : channels) archive(channel.values);
}

}  // namespace billow
