#include "methods/custom/custom_method.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "grid/calculus.hpp"
#include "grid/size.hpp"
#include "methods/fine_smoke/fine_smoke.hpp"
#include "methods/method_list.hpp"

namespace billow {
namespace {

class Custom final : public FineSmokeMethod {
 public:
  explicit Custom(const SmokeSetup& run)
      : FineSmokeMethod(run.target.grid, run.motion_factor(), run.fine_scene()),
        function_(run.options<CustomOptions>().function),
        detail_(run.fine_grid()) {}

  void advance(const MethodInput& input) override {
    const Grid& grid = detail_.grid();
    const Array detail = (*function_)(input, smoke().density());
    const int frame = input.target.number;
    if (detail.grid != grid || detail.channels != grid.dim())
      throw InputError(fmt::format(
          "the detail of frame {} has {} cells of {} component(s), and needs {} cells of {}", frame,
          describe(detail.grid), detail.channels, describe(grid), grid.dim()));
    // Anything faster would cross the domain within a frame.
    const auto fastest = static_cast<float>(grid.shortest_side());
    if (!std::ranges::all_of(detail.values, [&](float u) { return std::abs(u) <= fastest; }))
      throw InputError(
          fmt::format("the detail of frame {} is not finite, or is faster than {} cells a frame",
                      frame, fastest));
    copy_to(detail, detail_);

    fine_smoke_.begin_frame(input.target);
    fine_smoke_.advect(&detail_, peak(detail_, Region(grid.all_samples())));
    report_.active_cells = smoke().region().cells();
  }
  const FaceField* detail() const override { return &detail_; }

 private:
  std::shared_ptr<const CustomOptions::Function> function_;
  FaceField detail_;
};

void require_a_function(const RunSettings& run) {
  if (!run.options<CustomOptions>().function)
    throw InputError(
        "method=custom is a function of your own, which only a program can give, as in "
        "billow.bake(..., method=function)");
}

}  // namespace

const MethodInfo& custom_method() {
  static const MethodInfo info{
      .name = custom_name,
      .summary = "takes its detail from a function in Python or C++",
      .also_reads = {},
      .make = make_from_settings<Custom>,
      .check = require_a_function,
      .source_use = [](const RunSettings&) { return SourceUse::each_frame; }};
  return info;
}

}  // namespace billow
