#pragma once

#include <glm/vec4.hpp>
#include <span>
#include <vector>

#include "core/random.hpp"
#include "methods/fine_smoke/fine_smoke.hpp"

namespace billow {

/// Smoke as particles, which keep detail of any size. The fine grid only shows their density, and
/// is where smoke is emitted, faded and removed; the particles then take on those changes.
class Particles {
 public:
  static constexpr std::size_t most = 50'000'000;

  /// A cell at the highest density emitted so far holds `per_cell` of them.
  Particles(const Grid& fine, int per_cell, std::uint32_t seed);

  /// x, y and z in fine cells, and the mass: density times cells.
  std::span<const glm::vec4> all() const { return particles_; }
  /// Finishes the frame of `fine_smoke`. `velocity` is in fine cells per frame. The channels stay
  /// on the grid, where `detail` moves them.
  void advance(FineSmoke& fine_smoke, const FaceField& detail, FunctionRef<vec3(vec3)> velocity);

  void archive(Archive& archive) { archive(particles_, peak_, random_); }

 private:
  vec3 move(std::span<const Step> steps, FunctionRef<vec3(vec3)> velocity);
  void splat(Field& density) const;
  void take_on_changes(const Smoke& smoke);

  float per_cell_;
  Random random_;
  std::vector<glm::vec4> particles_;
  float peak_ = 0;
  Field shown_;  ///< The density of the particles, before the grid changed it.
};

}  // namespace billow
