#pragma once

#include "methods/fine_smoke/following_guide.hpp"
#include "methods/fine_smoke/sharp_births.hpp"

#include <cstdint>

namespace billow {

/// How a flame from files is burnt into tongues.
enum class Burning : std::uint8_t {
  steady,
  sparing  ///< Less burns while there is less flame than in the target.
};

/// Guides a channel of an imported target, such as its flame or its temperature.
///
/// Billow does not know the laws by which the channel is born and decays, and they may be fast. So
/// each frame makes up the whole difference from the target on scales above a coarse cell. That is
/// shared out in proportion to the fine values, which keeps their detail. They may have any sign.
class ChannelGuide final : public FollowingGuide {
 public:
  ChannelGuide(const Grid& coarse, int factor, std::size_t scalar, Burning burning);

  void pull(Step step, Smoke& smoke) override;

 private:
  void find_new_cells(const Smoke& smoke, std::vector<Box>& cells) override;
  void burn_into_tongues(const Field& want, Smoke& smoke);
  void follow(const Field& want, Smoke& smoke);

  Burning burning_;
  SharpBirths births_;
};

}  // namespace billow
