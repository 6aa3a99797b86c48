#pragma once

#include "grid/upsample.hpp"
#include "methods/guided/look.hpp"
#include "methods/guided/pyramid.hpp"
#include "solver/forces.hpp"

namespace billow {

/// Vorticity confinement in each octave of a detail. On the fine grid alone it only keeps the
/// smallest eddies alive, which show as grain; on coarser ones it makes the large ones roll.
///
/// The octaves next to the target's own also confine the target's vorticity. That thins its blurred
/// shear layers until they roll up, as those of a fine simulation do.
class OctaveConfinement {
 public:
  OctaveConfinement(const Grid& fine, int factor, ScratchPool pool);

  /// Moves it to the faces on which this frame's detail is not zero.
  void begin_frame(const Region& fine, const FaceField& target_velocity);
  /// Adds the force of each octave to `velocity`. Its ε, in fine cells, is `travel` times that of
  /// each block in `strengths`. Octaves wider than those take the widest's.
  void apply(const ByRelief<Field>& strengths, float travel, FaceField& velocity);

 private:
  static constexpr float least_cell_for_target = 0.3F;

  /// An octave above the finest.
  struct Level {
    Level(const Grid& its_grid, const Grid& finer, float coarse_cells);

    void load_target(const FaceField& target_velocity, const Region& region);
    /// Returns the velocity whose vorticity is confined.
    const FaceField& confined(const FaceField& detail, const Region& region);

    Grid grid;
    float cell_size;  ///< In cells of the target.
    /// These two exist only if it confines the target too, and reach two cells past the region.
    FaceField target;
    FaceField whole;
    VelocityUpsampler upsampler;  ///< It holds the force of this octave and all coarser ones.

    bool has_target() const { return cell_size > least_cell_for_target; }
  };

  ScratchPool pool_;
  VelocityPyramid pyramid_;
  std::vector<Level> levels_;
};

}  // namespace billow
