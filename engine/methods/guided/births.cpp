#include "methods/guided/births.hpp"

#include "grid/calculus.hpp"

namespace billow {

Field find_emitters(const TargetScalar& target) {
  // A gain below the first of these shares of the peak may be no more than the difference between
  // the target's advection and Billow's. One above the second is surely emission.
  constexpr float doubtful = 0.05F;
  constexpr float certain = 0.15F;
  // Nor is smoke new that has only got a little farther than Billow expects.
  constexpr float farther = 1.5F;

  const Field& now = target.after();
  const float top = peak(now, target.cells()) + 1e-30F;
  const Field carried = target.carried(1);
  const Field carried_farther = target.carried(farther);
  Field births(now.grid());
  for_each_cell(target.cells(), [&](ivec3 cell) {
    const float gained = now[cell] - std::max(carried[cell], carried_farther[cell]);
    births[cell] = glm::smoothstep(doubtful, certain, gained / top);
  });
  return births;
}

}  // namespace billow
