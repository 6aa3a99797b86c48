#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "solver/flow.hpp"

namespace billow {

struct StageTime {
  std::string_view name;
  double ms = 0;
};

/// What a method has to say about its latest frame.
struct MethodReport {
  std::int64_t active_cells = 0;    ///< The fine cells it worked on.
  std::vector<StageTime> stages;    ///< The same stages, in the same order, every frame.
  std::vector<double> seam_energy;  ///< Before the first seam solve, then after each.
};

/// A way to turn the frames of a coarse target into fine ones.
class Method {
 public:
  virtual ~Method() = default;

  /// `source` is null for a method that needs none.
  virtual void advance(const FlowFrame& target, const FlowFrame* source) = 0;

  virtual const Field& density() const = 0;
  virtual std::span<const Solid> solids() const = 0;
  /// The velocity on the whole fine grid. Only the part near the smoke exists until this is called.
  virtual const FaceField& velocity() = 0;
  /// The part of the velocity that the method added to the target's, if it has such a part.
  virtual const FaceField* detail() const { return nullptr; }

  const MethodReport& report() const { return report_; }

 protected:
  MethodReport report_;
};

}  // namespace billow
