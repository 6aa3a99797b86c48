#include "solver/obstructed_flow.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "grid/calculus.hpp"
#include "solver/advection.hpp"
#include "solver/placing.hpp"
#include "solver/transport.hpp"

namespace billow {
namespace {

StoredFlow empty_like(const FlowFrame& frame) {
  std::vector<std::string> names;
  for (const Channel& channel : frame.channels) names.push_back(channel.name);
  return {frame.density.grid(), names};
}

}  // namespace

ObstructedFlow::ObstructedFlow(std::unique_ptr<Flow> flow, Scene scene, bool deflects)
    : flow_(std::move(flow)),
      scene_(std::move(scene)),
      deflects_(deflects),
      own_(empty_like(flow_->frame())),
      last_free_(empty_like(flow_->frame())),
      pressure_(own_.density.grid(), all_sides_open, pool_) {
  const Grid& grid = own_.density.grid();
  pool_.reserve(grid, PressureSolver::scratch_fields);
  MemoryLedger::expect((2 * grid.dim() + 2) * field_bytes(grid));
}

FlowFrame ObstructedFlow::frame() const {
  FlowFrame frame = own_.view();
  frame.obstacles = flow_->frame().obstacles;
  return frame;
}

void ObstructedFlow::archive(Archive& archive) {
  archive(*flow_, own_, last_free_, pressure_);
  if (archive.is_loading())
    place_solids(scene_, own_.density.grid(), {.frame = own_.number}, own_.solids);
}

void ObstructedFlow::advance() {
  flow_->advance();
  const FlowFrame free = flow_->frame();
  if (!deflects_) own_ = StoredFlow(free);
  own_.number = free.number;
  place_solids(scene_, free.density.grid(), {.frame = free.number}, own_.solids);
  if (deflects_) deflect(free);
  const auto obstruct = [&](const Field& unobstructed, Field& last_free, Field& own) {
    if (deflects_) carry(unobstructed, free.velocity, last_free, own);
    for (const Solid& solid : own_.solids)
      for_cells_near(solid, 0, Region(own.samples()), [&](ivec3 cell, float) { own[cell] = 0; });
  };
  obstruct(free.density, last_free_.density, own_.density);
  for (std::size_t i = 0; i < free.channels.size(); ++i)
    obstruct(free.channels[i].values, last_free_.channels[i].values, own_.channels[i].values);
}

/// The change of the velocity drifts downstream as a wake, and fades there.
void ObstructedFlow::deflect(const FlowFrame& free) {
  const Grid& grid = free.density.grid();
  const Region faces(grid.all_samples());
  FaceField change(grid);
  for (Field& component : change) {
    const int axis = component.stagger();
    for_each_cell(Region(component.samples()), [&](ivec3 face) {
      component[face] = own_.velocity[axis][face] - last_free_.velocity[axis][face];
    });
  }
  constexpr float kept_per_frame = 0.9F;
  FaceField velocity(grid);
  advect(
      change, own_.velocity, faces,
      {.scheme = Advection::semi_lagrangian, .open = all_sides_open, .retention = kept_per_frame},
      velocity, velocity);
  for (Field& component : velocity) {
    for_each_cell(Region(component.samples()),
                  [&](ivec3 face) { component[face] += free.velocity[component.stagger()][face]; });
  }

  // The flow keeps the divergence that it has, such as that of a fire.
  Field divergence(grid);
  Region(grid.cells()).for_each([&](const Span& row) {
    divergence_row(free.velocity, row, &divergence[row.start]);
  });
  for (const Solid& solid : own_.solids)
    for_cells_near(solid, 1, Region(grid.cells()),
                   [&](ivec3 cell, float) { divergence[cell] = 0; });
  pressure_.project(velocity, own_.solids, scene_.pressure_tolerance, &divergence);
  own_.velocity = std::move(velocity);
  last_free_.velocity = free.velocity.clone();
}

/// Whatever the free scalar has gained or lost beyond being carried, its own one does too.
void ObstructedFlow::carry(const Field& free, const FaceField& free_velocity, Field& last_free,
                           Field& own) const {
  const Grid& grid = free.grid();
  const Region cells(grid.cells());
  const auto carried = [&](const Field& values, const FaceField& velocity,
                           std::span<const Solid> solids) {
    Field next(grid);
    Transport(Advection::maccormack, pool_)
        .carry({&velocity, nullptr, solids, 1, peak(velocity, Region(grid.all_samples()))},
               {.index = 0,
                .values = values,
                .region = cells,
                .open = {},
                .retention = 1,
                .cutoff = 0},
               next);
    return next;
  };
  const Field expected = carried(last_free, free_velocity, {});
  own = carried(own, own_.velocity, own_.solids);
  const float ceiling = std::max(peak(free), peak(last_free));
  for_each_cell(cells, [&](ivec3 cell) {
    // A small gain is the error of advection, and so a share of what is there. A large one is a
    // source. Adding both alike would leave a ghost of the free smoke behind the obstacles.
    const float gain = free[cell] - expected[cell];
    const float present =
        expected[cell] > 0 ? std::clamp(own[cell] / expected[cell], 0.0F, 1.0F) : 1;
    const float emitted = std::max(gain - expected[cell], 0.0F);
    own[cell] = std::min(own[cell] + emitted + present * (gain - emitted), ceiling);
  });
  last_free = free.clone();
}

}  // namespace billow
