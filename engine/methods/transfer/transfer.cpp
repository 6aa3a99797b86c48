#include "methods/transfer/transfer.hpp"

#include "grid/calculus.hpp"
#include "methods/transfer/blend/potential_blending.hpp"
#include "methods/transfer/seams/seam_smoothing.hpp"

namespace billow {
namespace {

std::unique_ptr<Stitching> make_stitching(const FineSmoke& smoke, const Grid& source, int factor,
                                          const TransferOptions& options) {
  if (options.seams == Seams::blend)
    return std::make_unique<PotentialBlending>(smoke, source, factor, options);
  return std::make_unique<SeamSmoothing>(smoke, options);
}

}  // namespace

Transfer::Transfer(const Grid& coarse, int factor, const Scene& scene, const Grid& source,
                   const TransferOptions& options)
    : FineSmokeMethod(coarse, factor, scene),
      synthesis_(fine_smoke_, source, factor, options,
                 make_stitching(fine_smoke_, source, factor, options)) {}

void Transfer::advance(const MethodInput& input) {
  StageTimer timer(report_, {"split", "search", "seam_search", "seam_solve", "smoke"});
  fine_smoke_.begin_frame(input.target);
  timer.finish("smoke");
  synthesis_.advance(input, report_, timer);
  fine_smoke_.advect(detail(), peak(*detail(), synthesis_.region()));
  timer.finish("smoke");
}

MethodState Transfer::save() const {
  MethodState state = FineSmokeMethod::save();
  synthesis_.save_to(state);
  return state;
}

void Transfer::restore(const MethodState& state, const FlowFrame* target) {
  FineSmokeMethod::restore(state, target);
  synthesis_.restore(state, target);
}

}  // namespace billow
