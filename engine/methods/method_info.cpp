#include "methods/method_info.hpp"

namespace billow {

MemoryNeed memory_of_method(SmokeSetup run, const Footprint& footprint) {
  run.target.grid = footprint.box.coarsened(run.motion_factor());
  const double coarse_field = field_bytes(run.target.grid);
  MemoryLedger ledger;
  ledger.set_sparse_above(2 * coarse_field, footprint.share_of_rows);
  ledger.set_share_of_smoke(footprint.share_of_tiles);
  const MethodInfo& method = run.method_info();
  if (method.measure != nullptr) {
    method.measure(run);
  } else {
    method.make(run, ignore_progress);
  }
  // Stages make and drop fields of the coarse grid as they go.
  constexpr int passing_coarse_fields = 12;
  MemoryLedger::expect(passing_coarse_fields * coarse_field);
  return ledger.total();
}

}  // namespace billow
