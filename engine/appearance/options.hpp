#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/embedded.hpp"

namespace billow {

enum class Feature : std::uint8_t {
  density,
  curvature,
  divergence,
  stretch,
  squeeze,
  vorticity,
  age
};
inline constexpr std::array<std::string_view, 7> feature_names{
    "density", "curvature", "divergence", "stretch", "squeeze", "vorticity", "age"};

/// One term of a sum of features. Its name is that of a `Feature` or of a channel.
struct FeatureTerm {
  std::string name = "density";
  float weight = 1;

  bool operator==(const FeatureTerm&) const = default;
};

/// The files of a look: its exemplars, and optionally its guide. docs/parameters.md explains
/// each field.
struct LookFileOptions {
  struct Other {
    std::string exemplar;
    bool operator==(const Other&) const = default;
  };

  std::string exemplar;  ///< An empty path turns appearance transfer off.
  std::vector<Other> others;
  std::string parameter_map;
  std::string mask;
  int columns = 1;
  int rows = 1;
  int first = 1;
  int last = 0;
  std::string alpha;
  std::string motion;

  bool operator==(const LookFileOptions&) const = default;
};

struct AppearanceOptions {
  LookFileOptions files;
  float size = 0.22F;
  float opaque_density = 0.3F;
  int patch = 5;
  int iterations = 3;
  float coherence = 0.2F;  ///< The weight λ of temporal coherence.
  float boundary = 3;      ///< The weight η of the blurred alpha.
  float blur = 3;          ///< The radius r of the alpha's blur.
  bool uniform = true;
  bool rotate = true;
  bool orient = false;
  bool remove_motion = true;
  float motion_blur = 0;
  Feature feature = Feature::density;
  std::vector<FeatureTerm> features;  ///< If there are any, their sum replaces `feature`.
  float feature_scale = 0;
  float feature_rise = 100;  ///< The rate k at which the parameter rises.
  float feature_life = 1;    ///< The time τ over which the parameter decays.
  float feature_weight = 1;

  std::vector<FeatureTerm> terms() const {
    if (!features.empty()) return features;
    return {FeatureTerm{std::string(feature_names[static_cast<int>(feature)])}};
  }
  bool is_on() const { return !files.exemplar.empty(); }
  bool operator==(const AppearanceOptions&) const = default;
};

}  // namespace billow
