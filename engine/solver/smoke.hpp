#pragma once

#include <span>

#include "grid/packed.hpp"
#include "grid/tiles.hpp"
#include "solver/solid.hpp"

namespace billow {

/// A scene's smoke on one grid: emitted, carried, faded and kept out of obstacles. Only the tiles
/// that hold smoke cost anything. The solver and the up-res methods both move smoke with it.
class Smoke {
 public:
  Smoke(const Grid& grid, Scene scene);

  const Field& density() const { return density_; }
  /// Holds all the smoke.
  const Region& region() const { return region_; }
  /// Holds all the faces of those cells.
  const Region& faces() const { return faces_; }

  /// Begins `frame`, in which no velocity component exceeds `top_speed`, by growing the regions
  /// to wherever the smoke can get. They will also hold the cells of `more`.
  void prepare(int frame, vec3 top_speed, std::span<const Box> more = {});
  /// Finishes the frame. Reads `velocity` on `faces()` only.
  void advance(const FaceField& velocity, std::span<const Solid> solids);

  /// The same for smoke that moves by other means: `place` writes its density onto zeros.
  void advance_to(FunctionRef<void(Field&)> place, std::span<const Solid> solids);

  /// Calls `edit(span, density)` for each span of `region()`, in parallel.
  void change(FunctionRef<void(const Span&, float*)> edit);
  void remove_from(const Region& cells) { clear(density_, cells); }
  void remove_from(std::span<const Solid> solids);

  void archive(Archive& archive) { archive(density_, region_, faces_); }
  PackedField save() const { return {density_, region_}; }
  void restore(const PackedField& density);

 private:
  void finish_frame(std::span<const Solid> solids);
  void stop_at(std::span<const Solid> solids, const FaceField& velocity);

  Scene scene_;
  int frame_ = 0;
  vec3 top_speed_{0};
  Field density_;  ///< These three are zero outside `region_`.
  Field next_;
  Field scratch_;
  TileMap occupied_;
  Region region_;
  Region faces_;
};

}  // namespace billow
