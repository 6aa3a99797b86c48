#include "methods/transfer/transfer.hpp"

#include "grid/calculus.hpp"

namespace billow {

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
  synthesis_.restore(state);
}

}  // namespace billow
