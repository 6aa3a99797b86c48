#include "methods/baselines/baselines.hpp"
#include "methods/fine_smoke/fine_smoke.hpp"

namespace billow {
namespace {

class Upsampling final : public FineSmokeMethod {
 public:
  explicit Upsampling(const SmokeSetup& run)
      : FineSmokeMethod(run.target.grid, run.motion_factor(), run.fine_scene()) {}

  void advance(const MethodInput& input) override {
    fine_smoke_.begin_frame(input.target);
    fine_smoke_.advect(nullptr, vec3(0));
    report_.active_cells = fine_smoke_.smoke().region().cells();
  }
};

}  // namespace

const MethodInfo& upsampling_method() {
  static const MethodInfo info{
      .name = "none",
      .summary = "only upsamples the target",
      .rank = 0,
      .also_reads = {},
      .make = make_from_settings<Upsampling>,
  };
  return info;
}

}  // namespace billow
