#include "pipeline/frame.hpp"

namespace billow {

StoredFlow::StoredFlow(const FlowFrame& frame, double step_ms)
    : number(frame.number),
      density(frame.density.clone()),
      solids(frame.solids.begin(), frame.solids.end()),
      ms(step_ms) {
  for (const Field& component : frame.velocity) velocity[component.stagger()] = component.clone();
  if (frame.obstacles != nullptr) obstacles = frame.obstacles->clone();
}

std::size_t StoredFlow::bytes() const {
  return (velocity.dim() + (obstacles ? 2 : 1)) *
         Storage::footprint(density.grid().storage() * sizeof(float));
}

std::size_t Frame::bytes() const {
  return result.density.bytes() + result.velocity.bytes() + result.extras.size() +
         result.matches.size() * sizeof(result.matches.front());
}

}  // namespace billow
