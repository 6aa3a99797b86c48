#include "methods/guided/adaptive_domain.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "grid/calculus.hpp"
#include "grid/extent.hpp"
#include "grid/filter.hpp"
#include "grid/size.hpp"
#include "import/play/smoke_extent.hpp"
#include "methods/method_info.hpp"

namespace billow {
namespace {

constexpr std::string_view box_name = "domain";
/// The smoke has this many coarse cells around it, and a frame's travel.
constexpr int least_air = 2;
/// The fine fields reach this many coarse cells past the target's smoke.
constexpr int fine_reach = 2;

/// Leaves the smoke room to grow, since moving the box takes about as long as a step. Room along
/// x takes memory, and room along the other axes does not.
Box with_room(const Box& needed, const Grid& grid) {
  const Box some = needed.empty() ? box_at(ivec3(0)) : needed;
  return some.grown(some.size() / ivec3(50, 12, 12) + least_air).clipped(grid.cells());
}

Box rows_of(const Box& box) { return {{box.lo.y, box.lo.z, 0}, {box.hi.y, box.hi.z, 1}}; }

/// `rows` and `cells_without_halo` are as in `SmokeExtent`.
Footprint footprint_in(const Box& box, const Field& rows, double cells_without_halo,
                       const SmokeSetup& run) {
  Field widened = rows.clone();
  dilate(widened, fine_reach);
  double used = 0;
  double smoke = 0;
  double near = 0;
  for_each_cell(rows_of(box), [&](ivec3 row) {
    used += widened[row] > 0 ? 1 : 0;
    smoke += rows[row];
    near += widened[row];
  });
  // The result leaves out the target's halo, and its tiles reach past it by half their side.
  const double in_tiles =
      cells_without_halo + (near - smoke) * tile_side / 2 / run.upres / fine_reach;
  const auto volume = static_cast<double>(box.volume());
  return {Grid(run.target.grid.dim(), box.size() * run.motion_factor()),
          used / static_cast<double>(rows_of(box).volume()), near / volume, in_tiles / volume};
}

/// The estimate before the run has seen only a few frames.
void require_memory(const Footprint& footprint, const SmokeSetup& run, int frame) {
  const MemoryNeed need = memory_of_method(run, footprint);
  if (share_of_limit(need) <= 1) return;
  throw InputError(fmt::format("the smoke of frame {} needs {}; lower upres",
                               run.sequence(Role::target)->number(frame - 1),
                               describe_shortage(need)));
}

}  // namespace

bool AdaptiveDomain::suits(const SmokeSetup& run) {
  constexpr std::int64_t most_cells_kept_whole = 12'000'000;
  return run.sequence(Role::target) != nullptr && !run.is_live(Role::target) &&
         run.fine_grid().cells().volume() > most_cells_kept_whole;
}

Footprint AdaptiveDomain::footprint(const SmokeSetup& run) {
  constexpr int looks = 5;
  const Sequence& files = *run.sequence(Role::target);
  const Grid& grid = run.target.grid;
  const int frames = std::min(run.frames, files.frames());

  Footprint most{Grid(grid.dim(), ivec3(0))};

  // A row stays in memory after its smoke has gone, until the box moves.
  Field used(Grid(2, {grid.size().y, grid.size().z, 1}));
  for (int look = 0; look <= looks; ++look) {
    const Sequence::MovingSmoke& smoke = files.smoke_in((frames - 1) * look / looks);
    const SmokeExtent& extent = smoke.extent;
    const Box box =
        with_room(extent.bounds.grown(ivec3(smoke.top_speed) + fine_reach + least_air), grid);
    for_each_cell(rows_of(box),
                  [&](ivec3 row) { used[row] = std::max(used[row], extent.rows[row]); });
    const Footprint now = footprint_in(box, used, extent.cells_without_halo, run);
    if (now.cells() >= most.cells()) most = now;
  }

  return most;
}

AdaptiveDomain::AdaptiveDomain(SmokeSetup run)
    : run_(std::move(run)), whole_target_velocity_(run_.target.grid) {
  start_in(with_room({}, run_.target.grid), {}, nullptr, ivec3(0));
}

void AdaptiveDomain::advance(const MethodInput& input) {
  whole_.reset();
  whole_velocity_.reset();
  const SmokeExtent extent(input.target.density, input.target.channels);
  const Box needed = box_needed(extent.bounds, input.target.velocity);
  Box box = with_room(needed, run_.target.grid);
  if (united(needed, box_) == box_ && box_.volume() < 2 * box.volume()) box = box_;
  require_memory(footprint_in(box, extent.rows, extent.cells_without_halo, run_), run_,
                 input.target.number);
  if (box != box_) {
    guided_->release_idle_fields();
    MethodState state = guided_->save_simulation();
    state.shift(origin(), run_.result_ratio());
    const StoredFlow last = std::move(target_);
    const FlowFrame before = last.view();
    start_in(box, std::move(state), before.number > 0 ? &before : nullptr, box_.lo);
  }
  target_ = StoredFlow(input.target, box);
  whole_target_velocity_ = input.target.velocity.clone();
  guided_->advance({.target = target_.view(), .source = input.source});
  report_ = guided_->report();
}

Box AdaptiveDomain::box_needed(const Box& target_smoke, const FaceField& target_velocity) const {
  const Grid& grid = run_.target.grid;
  Box box = target_smoke;
  if (const Box fine = guided_->occupied(); !fine.empty())
    box = united(
        box, Box{fine.lo / run_.motion_factor(), (fine.hi - 1) / run_.motion_factor() + 1}.shifted(
                 box_.lo));
  if (box.empty()) return {};
  const vec3 travel = glm::min(peak(target_velocity, Region(box)), vec3(grid.size()));
  return box.grown(ivec3(travel) + least_air).clipped(grid.cells());
}

void AdaptiveDomain::start_in(const Box& box, MethodState state, const FlowFrame* target,
                              ivec3 target_origin) {
  SmokeSetup part = run_;
  part.target.grid = Grid(run_.target.grid.dim(), box.size());
  part.target.scene.context.part = box;
  part.target.scene.context.whole = run_.target.grid.size();
  check_size(part.fine_grid(), "the box around the smoke", 0);
  guided_.reset();  // The old one frees its memory before the new one takes any.
  guided_ = std::make_unique<Guided>(part);
  target_ = {};
  box_ = box;
  if (target == nullptr) return;
  target_ = StoredFlow(*target, box.shifted(-target_origin));
  state.shift(-origin(), run_.result_ratio());
  const FlowFrame frame = target_.view();
  guided_->restore(state, &frame);
}

MethodState AdaptiveDomain::save() const {
  MethodState state = guided_->save();
  state.shift(origin(), run_.result_ratio());
  state.attachments.put(box_name, box_);
  return state;
}

void AdaptiveDomain::restore(const MethodState& state, const FlowFrame* target) {
  whole_.reset();
  whole_velocity_.reset();
  Box box = with_room({}, run_.target.grid);
  if (!state.attachments.get(box_name, box)) target = nullptr;
  start_in(box, state, target, ivec3(0));
  whole_target_velocity_ =
      target != nullptr ? target->velocity.clone() : FaceField(run_.target.grid);
}

void AdaptiveDomain::archive(Archive& archive, const FlowFrame& target) {
  guided_->release_idle_fields();
  Method::archive(archive, target);
}

std::span<const Solid> AdaptiveDomain::solids() const {
  whole_solids_.clear();
  for (const Solid& solid : guided_->solids())
    whole_solids_.push_back(solid.moved_to(-origin(), vec3(1)));
  return whole_solids_;
}

const AdaptiveDomain::Whole& AdaptiveDomain::whole() const {
  if (whole_) return *whole_;
  Whole made{.detail = FaceField(run_.fine_grid())};
  MethodState state = guided_->save_simulation();
  state.shift(origin(), run_.result_ratio());
  for (std::size_t i = 0; const Channel& part : smoke().scalars()) {
    made.scalars.push_back({part.name, Field(run_.result_grid())});
    state.smoke.unpack_shown(i++, made.scalars.back().values);
  }
  state.velocity.unpack(made.detail);
  return whole_.emplace(std::move(made));
}

const FaceField& AdaptiveDomain::velocity() {
  if (whole_velocity_) return *whole_velocity_;
  FaceField velocity = upsampled(whole_target_velocity_, run_.fine_grid(), run_.motion_factor());
  for (const Field& faces : guided_->velocity())
    copy_overlap(faces, -origin(), velocity[faces.stagger()]);
  return whole_velocity_.emplace(std::move(velocity));
}

FaceField AdaptiveDomain::draft_detail(const MethodInput& input) {
  FaceField draft(run_.fine_grid());
  for (const Field& faces :
       guided_->draft_detail({.target = target_.view(), .source = input.source}))
    copy_overlap(faces, -origin(), draft[faces.stagger()]);
  return draft;
}

}  // namespace billow
