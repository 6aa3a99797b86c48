#pragma once

#include <cstdint>
#include <string>

#include "core/animation.hpp"

namespace billow {

enum class DescriptorKind : std::uint8_t { learned, plain };

/// How stamped patches are brought to the target's mass.
enum class StampFit : std::uint8_t { scale, carve };

/// The parameters of Chu and Thuerey 2017. docs/parameters.md explains each.
struct LibraryOptions {
  static constexpr int most_resolution = 256;  ///< Fine cells along a side of a patch.

  std::string path;
  std::string weights;
  DescriptorKind descriptor = DescriptorKind::learned;
  int frames = 0;           ///< 0 depends on the dimension.
  int patch = 6;            ///< s_p, in coarse cells.
  int fade = 20;            ///< t_f.
  float stiffness = 0.03F;  ///< λ₀.
  float deformation = 0.15F;
  float mismatch = 1.1F;
  float motion_weight = 0.6F;  ///< w_m.
  int sharpness = 6;
  float strength = 1;
  float follow = 1;
  StampFit fit = StampFit::scale;
  Animation animation;

  bool operator==(const LibraryOptions&) const = default;
};

}  // namespace billow
