#include "solver/mapped/sharp_colour.hpp"

namespace billow {

SharpColour::SharpColour(const Field& channel, const Field& density, const Region& region,
                         float peak_density, float pull)
    : faint_(0.01F * peak_density + 1e-30F), pull_(pull) {
  const auto of_span = [&](const Span& span) {
    float most = 0;
    for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x)
      most = density[cell] > faint_ ? std::max(most, channel[cell] / density[cell]) : most;
    return most;
  };
  brightest_ = region.fold<float>(of_span, [](float a, float b) { return std::max(a, b); });
}

void SharpColour::divide(const TileTwins& density, const TileValues& births, int count,
                         TileTwins& channel) const {
  for (int i = 0; i < count; ++i) {
    const float soft = channel.soft[i] / (std::max(density.soft[i], 0.0F) + 1e-30F);
    const float carried =
        (channel.sharp[i] + faint_ * soft) / (std::max(density.sharp[i], 0.0F) + faint_);
    const float share = std::max(glm::smoothstep(0.0F, 0.5F, births[i]), pull_);
    channel.sharp[i] = std::min(std::max(glm::mix(carried, soft, share), 0.0F), brightest_);
  }
}

}  // namespace billow
