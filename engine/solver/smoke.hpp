#pragma once

#include "grid/channel.hpp"
#include "grid/tiles.hpp"
#include "solver/solid.hpp"

namespace billow {

/// A copy of the density and the channels, where they are not zero.
struct SmokeState {
  PackedField density;
  std::vector<PackedChannel> channels;

  std::size_t bytes() const;
  void archive(Archive& archive) { archive(density, channels); }
};

/// A scene's smoke on one grid: emitted, advected, faded and kept out of obstacles, and its
/// channels with it. Only the tiles that hold smoke cost anything. The solver and the up-res
/// methods both move smoke with it.
class Smoke {
 public:
  /// How many fields it allocates, before any channel.
  static constexpr int fields = 3;

  Smoke(const Grid& grid, Scene scene);

  const Field& density() const { return scalars_.front().values; }
  std::span<const Channel> channels() const { return std::span(scalars_).subspan(1); }
  /// The density is scalar 0, and the channels follow it.
  std::span<const Channel> scalars() const { return scalars_; }
  /// Every scalar is zero outside these cells.
  const Region& region() const { return region_; }
  /// This region holds all the faces of those cells.
  const Region& faces() const { return faces_; }

  /// Begins `step`, in which no velocity component exceeds `top_speed`, by growing the regions
  /// to wherever the smoke can get. They will also hold the cells of `more`.
  void prepare(Step step, vec3 top_speed, std::span<const Box> more = {});
  /// Finishes the step. It reads `velocity` on `faces()` only.
  void advance(const FaceField& velocity, std::span<const Solid> solids);
  /// Finishes the step of a density that moves by other means: `place` writes it onto zeros. Only
  /// the channels are advected by `velocity`.
  void advance_to(FunctionRef<void(Field&)> place, const FaceField& velocity,
                  std::span<const Solid> solids);

  /// Calls `edit(span, values)` for each span of `region()` in one scalar, in parallel.
  void change(std::size_t scalar, FunctionRef<void(const Span&, float*)> edit);
  void remove_from(const Region& cells);
  void remove_from(std::span<const Solid> solids);

  void archive(Archive& archive);
  SmokeState save() const;
  /// Channels that `state` lacks become zero.
  void restore(const SmokeState& state);

 private:
  void advect_scalar(Channel& scalar, const FaceField& velocity, std::span<const Solid> solids);
  void stop_at(std::span<const Solid> solids, const Field& old, const FaceField& velocity);
  void emit_and_swap(Channel& scalar);
  float retention() const;

  Scene scene_;
  Step step_;
  vec3 longest_path_{0};
  std::vector<Channel> scalars_;
  Field next_;  ///< Like the scalars, `next_` and `scratch_` are zero outside `region_`.
  Field scratch_;
  TileMap occupied_;
  Region region_;
  Region faces_;
};

}  // namespace billow
