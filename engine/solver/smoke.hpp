#pragma once

#include "grid/channel.hpp"
#include "grid/scratch.hpp"
#include "grid/tiles.hpp"
#include "grid/travel.hpp"
#include "solver/emitters.hpp"
#include "solver/step.hpp"
#include "solver/transport.hpp"

namespace billow {

/// A scene's smoke on one grid: emitted, burnt, advected, faded and kept out of obstacles, and its
/// channels with it. Only the tiles that hold smoke cost anything. The solver and the up-res
/// methods both move smoke with it.
class Smoke {
 public:
  /// How many fields a step takes from the pool.
  static int scratch_fields(const Scene& scene, int dim);

  Smoke(const Grid& grid, Scene scene, ScratchPool pool = {});
  /// Replaces the advection of the scene.
  void set_transport(std::unique_ptr<Transport> transport) { transport_ = std::move(transport); }

  const Grid& grid() const { return density().grid(); }

  const Field& density() const { return scalars_.front().values; }
  std::span<const Channel> channels() const { return std::span(scalars_).subspan(1); }
  /// The density is scalar 0, and the channels follow it.
  std::span<const Channel> scalars() const { return scalars_; }
  /// If its transport is mapped, these are shown in place of the scalars.
  std::span<const TiledField> sharp() const { return transport_->sharp(); }
  /// The scalars as they are shown. Sharp ones are copied to dense fields when this is called.
  std::span<const Channel> shown() const;
  /// The scalar is zero outside these cells.
  const Region& region(std::size_t scalar = 0) const { return regions_[scalar]; }
  /// This region holds all the faces of the cells of every scalar.
  const Region& faces() const { return faces_; }
  /// Returns the means of a scalar on a grid that is `factor` times coarser.
  Field downsampled(std::size_t scalar, int factor) const;
  bool burns() const { return fire_.has_value(); }
  /// Writes the divergence of the gas that will burn in the next frame, onto zeros.
  void write_expansion(Field& divergence) const;

  /// Values far below `peak` become zero in this scalar. The default suits a peak of about 1.
  void set_scale(std::size_t scalar, float peak);
  /// Mapped smoke is drawn this far toward advected smoke, from 0 to 1.
  void set_softness(float softness) { softness_ = softness; }
  /// Flow that enters through an open side brings zero, or else the scalar's value at that side.
  void set_has_background(std::size_t scalar, bool has_background) {
    has_background_[scalar] = has_background;
  }

  /// Begins `step`, in which no velocity component exceeds `top_speed`, by growing the regions
  /// to wherever the smoke can get. They will also hold the cells that `more` has for each scalar.
  /// With `speed_in`, each part of the smoke only gets as far as its own speed takes it.
  void prepare(Step step, vec3 top_speed, std::span<const std::vector<Box>> more = {},
               const SpeedIn* speed_in = nullptr);
  /// Makes the step. It reads `velocity` on `faces()` only.
  void advance(const FaceField& velocity, std::span<const Solid> solids);
  /// The same along a trace, which must cover those.
  void advance(const Trace& trace, std::span<const Solid> solids);
  /// Makes the step of a density that moves by other means: `place` writes it onto zeros. Only
  /// the channels are advected by `velocity`.
  void advance_to(FunctionRef<void(Field&)> place, const FaceField& velocity,
                  std::span<const Solid> solids);
  /// Call it once nothing more is done to the smoke in this step. Obstacles also fill `blocked`.
  void finish_step(std::span<const Solid> solids, const Region& blocked = {});

  /// Says that `change` is going to be called, which the sharp scalars must then follow.
  void expect_changes() { is_edited_ = true; }
  /// An `edit` that emits calls this with how surely, from 0 to 1, its cells lie in the emitter.
  void note_births(const Span& span, const float* shares) { transport_->note_births(span, shares); }
  /// Calls `edit(span, values)` for each span of one scalar's region, in parallel.
  void change(std::size_t scalar, FunctionRef<void(const Span&, float*)> edit);
  /// The same, for only the part that lies in `box`.
  void change(std::size_t scalar, const Box& box, FunctionRef<void(const Span&, float*)> edit);
  void remove_from(const Region& cells);
  void remove_from(std::span<const Solid> solids);

  void archive(Archive& archive);
  SmokeState save() const;
  /// Channels that `state` lacks become zero.
  void restore(const SmokeState& state);

 private:
  /// The scalars that take part in burning, beside the density.
  struct FireScalars {
    std::size_t fuel;
    std::size_t temperature;
    std::size_t flame;
  };

  bool must_cover(std::size_t scalar, std::size_t other) const;
  void advance_scalars(FunctionRef<void()> move_density, const TransportStep& step);
  void carry_scalar(std::size_t scalar, const TransportStep& step);
  void emit_and_swap(std::size_t scalar, Field& next);
  void note_emitters();
  float retention(std::size_t scalar) const;

  Scene scene_;
  Step step_;
  std::vector<PlacedEmitter> emitters_;
  vec3 longest_path_{0};
  std::vector<Channel> scalars_;
  /// Each scalar has its own, as a flame is far smaller than its smoke.
  std::vector<Region> regions_;
  std::vector<float> cutoffs_;
  std::vector<bool> has_background_;
  std::optional<FireScalars> fire_;
  ScratchPool pool_;
  std::unique_ptr<Transport> transport_;
  TileMap occupied_;
  TileMap occupied_by_any_;
  Region faces_;
  bool is_edited_ = false;
  float softness_ = 0;
  mutable std::vector<Channel> shown_;
  mutable std::vector<TiledField> in_shown_;  ///< `shown_` holds these, unless it is up to date.
  mutable bool is_shown_stale_ = true;
};

}  // namespace billow
