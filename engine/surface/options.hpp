#pragma once

#include <string>

#include "formats/volumes/placement.hpp"

namespace billow {

/// Where a liquid's surface comes from. docs/parameters.md explains each field.
struct SurfaceFileOptions {
  std::string path;  ///< If this is empty, the preset is one of smoke.
  std::string velocity;
  UpAxis up_axis = UpAxis::automatic;
  float fps = 0;

  bool operator==(const SurfaceFileOptions&) const = default;
};

struct SurfaceOptions {
  SurfaceFileOptions files;
  int samples = 100'000;
  float size = 0;

  bool operator==(const SurfaceOptions&) const = default;
};

}  // namespace billow
