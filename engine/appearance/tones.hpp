#pragma once

#include <array>
#include <vector>

#include "appearance/atlas.hpp"

namespace billow {

/// Keeps the exemplar's range of tones in every part of the fluid.
///
/// Uniform use only holds for a picture as a whole. Old fluid keeps the bright patches that it has,
/// and an emitter, whose fluid comes in through its dull rim, would never get any. So each frame
/// starts from the last with its histogram matched to the exemplar's, neighbourhood by
/// neighbourhood.
class Tones {
 public:
  explicit Tones(const Atlas& atlas);

  /// Changes the present and the past colours of the interior in `layers`.
  void restore(Layers& layers, const Motion& motion) const;

 private:
  static constexpr int bins = 24;

  /// The interior of one class, in bins of rising brightness that hold equally many pixels.
  struct Ladder {
    /// A rank runs from 0 to `bins`.
    float rank_of(float brightness) const;
    glm::vec4 colour_at(float rank) const;

    std::array<float, bins + 1> edges{};
    std::vector<glm::vec4> colours;  ///< It has each bin's mean, or is empty if the class is.
  };

  const Ladder* ladder_for(const Layers& layers, ivec3 pixel) const;

  float extent_;
  std::vector<Ladder> ladders_;
};

}  // namespace billow
