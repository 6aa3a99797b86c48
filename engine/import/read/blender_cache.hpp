#pragma once

#include "formats/volumes/blender_config.hpp"
#include "import/read/sequence_header.hpp"

namespace billow {

/// The config files of a Blender cache, whichever format its grids have.
///
/// An adaptive domain stores another box in each frame, and shifts its cells as it moves. Its boxes
/// are placed on the lattice of the first frame here, so that the smoke never jumps.
class BlenderCache {
 public:
  /// Reads the config of each frame, if `data_file` has any. Throws `InputError`.
  BlenderCache(const std::filesystem::path& data_file, const std::vector<FrameNumber>& numbers);

  bool has_configs() const { return !configs_.empty(); }
  const BlenderConfig& config(int index) const { return configs_[index]; }
  /// Noise grids are finer than the config says. `size` is that of a grid in the frame `index`.
  void find_refinement(ivec3 size, int index);

  /// These two need configs. They give the cells that a frame's grids cover, and that any may.
  Box stored(int index) const;
  Box domain() const;

  /// Fills in what holds for Blender's caches. The header must have its origin and its numbers.
  void declare(SequenceHeader& header) const;

 private:
  ivec3 shift(int index) const {
    return (configs_[index].shift - configs_.front().shift) * refinement_;
  }

  std::vector<BlenderConfig> configs_;
  int refinement_ = 1;
};

}  // namespace billow
