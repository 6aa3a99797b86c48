#pragma once

namespace billow {

/// Blender's fluid domain gives its material a temperature that it makes from the flame, and calls
/// the simulated one heat. A VDB file can hold the same two grids.
struct FlameTemperature {
  float min = 1.5F;  ///< It is that of the faintest flame,
  float max = 0;     ///< and this that of a flame of 1. At 0 the file keeps its own temperature.

  bool is_on() const { return max > 0; }
  float operator()(float flame) const { return flame > 0.01F ? min + flame * (max - min) : 0; }
  bool operator==(const FlameTemperature&) const = default;
};

}  // namespace billow
