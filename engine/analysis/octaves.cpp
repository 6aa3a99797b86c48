#include "analysis/octaves.hpp"

#include "grid/filter.hpp"

namespace billow {

std::vector<double> octave_energies(const FaceField& velocity, std::span<const ivec3> cells,
                                    int count) {
  std::vector<double> energies(count);
  for (const Field& component : velocity) {
    Field low = component.clone();
    for (int octave = 0; octave < count; ++octave) {
      const Field all = low.clone();
      const int gap = 1 << octave;
      filter(low, std::array<Tap, 5>{{{-3 * gap, -1.0F / 32},
                                      {-gap, 9.0F / 32},
                                      {0, 0.5F},
                                      {gap, 9.0F / 32},
                                      {3 * gap, -1.0F / 32}}});
      for (const ivec3 cell : cells)
        energies[octave] += std::pow(all[cell] - low[cell], 2) / static_cast<double>(cells.size());
    }
  }
  return energies;
}

}  // namespace billow
