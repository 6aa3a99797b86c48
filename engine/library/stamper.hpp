#pragma once

#include "grid/tiles.hpp"
#include "grid/upsample.hpp"
#include "library/library_file.hpp"
#include "library/tracker.hpp"
#include "method/weighting.hpp"

namespace billow {

/// Makes fine smoke from a frame's patches and the coarse density: the rendering stage of §5.2.
class Stamper {
 public:
  Stamper(const Grid& coarse, int factor, LibraryOptions options);

  /// Takes the frame's coarse density, and returns the fine cells that may get smoke.
  std::span<const Box> begin_frame(const Field& coarse);
  /// Writes those cells of `fine`, which is zero. `frame` picks each patch's content.
  void stamp(const Library& library, std::span<const TrackedPatch> patches, int frame,
             const Weighting& weighting, Field& fine);

 private:
  struct Stamp;

  Stamp prepare(const Library& library, const TrackedPatch& patch, int frame) const;
  void blend(const Box& tile, std::span<const Stamp> stamps, Field& fine) const;
  void follow(Field& fine);

  int factor_;
  LibraryOptions options_;
  TileMap tiles_;
  std::vector<Box> active_;
  Field coarse_;
  Field densest_;
  Upsampler plain_;  ///< The coarse density, where no patch is.
  Upsampler mask_;
  Upsampler gain_;
  Upsampler fill_;
};

}  // namespace billow
