#pragma once

#include "grid/tiles.hpp"
#include "methods/fine_smoke/zone_weights.hpp"
#include "methods/library/library_file.hpp"
#include "methods/library/stamp_fitter.hpp"
#include "methods/library/tracker.hpp"

namespace billow {

/// Makes fine smoke from a frame's patches and the coarse density: the rendering stage of §5.2.
class Stamper {
 public:
  Stamper(const Grid& coarse, int factor, LibraryOptions options);

  /// Takes the frame's coarse density, and returns the fine cells that may get smoke.
  std::span<const Box> begin_frame(const Field& coarse);
  /// Writes the cells that `begin_frame` returned into `fine`, which must be zero. `frame` picks
  /// each patch's content.
  void stamp(const Library& library, std::span<const TrackedPatch> patches, int frame,
             const ZoneWeights& zone_weights, Field& fine);

 private:
  struct Stamp;

  Stamp prepare(const Library& library, const TrackedPatch& patch, int frame) const;
  void blend(const Box& tile, std::span<const Stamp> stamps, Field& fine) const;

  int factor_;
  LibraryOptions options_;
  TileMap tiles_;
  StampTarget target_;
  Upsampler mask_;
  StampFitter fitter_;
};

}  // namespace billow
