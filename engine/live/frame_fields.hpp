#pragma once

#include "live/frame.hpp"

// These unpack the result of a stored frame onto its whole grid.

namespace billow {

/// How far the result's velocity has come: U_t, U_t + U_h*, or U_t + U_h.
enum class Stage : std::uint8_t { upsampled, copied, smoothed };

Field result_density(const Frame& frame);
/// A name that is no channel of the result gives zeros, other than "density".
Field result_scalar(const Frame& frame, std::string_view name);
std::vector<Channel> result_channels(const Frame& frame);
std::vector<Solid> result_solids(const Frame& frame);

// These two lie on the fine grid, even if the result is finer.
FaceField result_detail(const Frame& frame, Stage stage);
FaceField result_velocity(const Frame& frame, Stage stage);

}  // namespace billow
