#pragma once

#include <optional>
#include <span>

#include "grid/field.hpp"

namespace billow {

/// Returns `detail`, moved on by one frame of `flow`.
FaceField carried_by(const FaceField& flow, const FaceField& detail);

/// The RMS difference between `detail` and that of the frame before, `carried` here, over its RMS.
double flicker_of(const FaceField& detail, const FaceField& carried, std::span<const ivec3> cells);

/// The flicker of any flow, whose detail is taken to be all that is finer than four cells. There is
/// none without smoke.
std::optional<double> flicker_between(const FaceField& earlier, const FaceField& velocity,
                                      const Field& density);

}  // namespace billow
