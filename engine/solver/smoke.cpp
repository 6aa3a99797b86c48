#include "solver/smoke.hpp"

#include "solver/advection.hpp"
#include "solver/emitters.hpp"
#include "solver/units.hpp"

namespace billow {
namespace {

constexpr int tile_size = 4;
constexpr float faintest = 1e-4F;  // Far below one level of an 8-bit picture.

/// Interpolates `density` at the start of the path that ends in `cell`, from only those samples
/// that no solid separates from the cell. Returns nothing if that is all of them.
std::optional<float> sample_in_sight(const Field& density, ivec3 cell, vec3 path,
                                     std::span<const Solid> solids) {
  const Grid& grid = density.grid();
  const vec3 origin = glm::clamp(vec3(cell) - path, vec3(0), vec3(grid.size() - 1));
  const ivec3 base = glm::min(ivec3(origin), grid.size() - grid.each_axis(2, 1));
  float sum = 0;
  float weights = 0;
  bool hidden = false;
  for_each_cell({base, base + grid.each_axis(2, 1)}, [&](ivec3 corner) {
    // The sample is a step old, so it is set against where the solid was then.
    if (std::any_of(solids.begin(), solids.end(), [&](const Solid& solid) {
          return solid.blocks(position_of(cell), position_of(corner) + solid.velocity);
        })) {
      hidden = true;
      return;
    }
    const vec3 nearness = 1.0F - glm::abs(origin - vec3(corner));
    const float weight = nearness.x * nearness.y * nearness.z;
    sum += weight * density[corner];
    weights += weight;
  });
  if (!hidden) return std::nullopt;
  if (weights > 1e-3F) return sum / weights;
  // The whole path is blocked: the cell keeps its smoke, unless a solid has just swept over it.
  const bool swept = std::any_of(solids.begin(), solids.end(), [&](const Solid& solid) {
    return solid.blocks(position_of(cell), position_of(cell) + solid.velocity);
  });
  return swept ? 0 : density[cell];
}

}  // namespace

std::size_t SmokeState::bytes() const {
  std::size_t total = density.bytes();
  for (const PackedChannel& channel : channels) total += channel.values.bytes();
  return total;
}

Smoke::Smoke(const Grid& grid, Scene scene)
    : scene_(std::move(scene)),
      scalars_(make_channels(scene_.channels(), grid)),
      next_(grid),
      scratch_(grid),
      occupied_(grid, tile_size) {
  scalars_.insert(scalars_.begin(), Channel{std::string(emitted_density.name), Field(grid)});
}

void Smoke::prepare(Step step, vec3 top_speed, std::span<const Box> more) {
  const Grid& grid = next_.grid();
  step_ = step;
  longest_path_ = glm::min(top_speed * step.duration(), vec3(grid.size()));
  clear(next_, region_);
  clear(scratch_, region_);

  occupied_.turn_all_off();
  for (const Channel& scalar : scalars_) occupied_.turn_on_above(scalar.values, 0, region_);
  mark_emitters(scene_, step.frame, occupied_);
  for (const Box& cells : more) occupied_.turn_on_over(cells);
  const ivec3 reach = ivec3(glm::ceil(longest_path_));
  occupied_.cover(reach, grid.cells(), region_);
  occupied_.cover(reach + grid.each_axis(1), grid.all_samples(), faces_);
}

void Smoke::advance(const FaceField& velocity, std::span<const Solid> solids) {
  for (Channel& scalar : scalars_) advect_scalar(scalar, velocity, solids);
  remove_from(solids);
}

void Smoke::advance_to(FunctionRef<void(Field&)> place, const FaceField& velocity,
                       std::span<const Solid> solids) {
  place(next_);
  region_.for_each([this, kept = retention()](const Span& span) {
    for (float& value : std::span(&next_[span.start], span.length)) value *= kept;
  });
  emit_and_swap(scalars_.front());
  for (Channel& channel : std::span(scalars_).subspan(1)) advect_scalar(channel, velocity, solids);
  remove_from(solids);
}

void Smoke::advect_scalar(Channel& scalar, const FaceField& velocity,
                          std::span<const Solid> solids) {
  const AdvectionOptions options{.scheme = scene_.advection,
                                 .duration = step_.duration(),
                                 .open = scene_.open,
                                 .retention = retention(),
                                 .cutoff = faintest};
  advect(scalar.values, velocity, region_, options, scratch_, next_);
  stop_at(solids, scalar.values, velocity);
  emit_and_swap(scalar);
}

void Smoke::emit_and_swap(Channel& scalar) {
  emit_scalar(scene_, step_.frame, scalar.name, next_);
  std::swap(scalar.values, next_);
}

float Smoke::retention() const { return Units::retention(scene_.dissipation * step_.duration()); }

void Smoke::remove_from(const Region& cells) {
  for (Channel& scalar : scalars_) clear(scalar.values, cells);
}

void Smoke::remove_from(std::span<const Solid> solids) {
  for (const Solid& solid : solids) {
    for_cells_near(solid, 0, region_, [&](ivec3 cell, float) {
      for (Channel& scalar : scalars_) scalar.values[cell] = 0;
    });
  }
}

void Smoke::change(std::size_t scalar, FunctionRef<void(const Span&, float*)> edit) {
  region_.for_each([&](const Span& span) {
    float* values = &scalars_[scalar].values[span.start];
    edit(span, values);
    for (int x = 0; x < span.length; ++x) values[x] = values[x] < faintest ? 0 : values[x];
  });
}

void Smoke::archive(Archive& archive) {
  for (Channel& scalar : scalars_) archive(scalar.values);
  archive(region_, faces_);
}

SmokeState Smoke::save() const {
  SmokeState state{.density = {density(), region_}};
  for (const Channel& channel : channels()) {
    PackedField values(channel.values, region_);
    state.channels.push_back({channel.name, std::move(values)});
  }
  return state;
}

void Smoke::restore(const SmokeState& state) {
  remove_from(region_);
  for (Field* field : {&next_, &scratch_}) clear(*field, region_);
  region_ = state.density.region();
  state.density.unpack(scalars_.front().values);
  for (const PackedChannel& saved : state.channels) {
    const auto channel = std::ranges::find(scalars_, saved.name, &Channel::name);
    if (channel != scalars_.end()) saved.values.unpack(channel->values);
  }
}

/// Advection reads straight through solids. Near them, this redoes the cells for which it did.
void Smoke::stop_at(std::span<const Solid> solids, const Field& old, const FaceField& velocity) {
  constexpr float cell_diagonal = 1.75F;
  const float kept = retention();
  for (const Solid& solid : solids) {
    const float farthest = glm::length(longest_path_) + glm::length(solid.velocity) + cell_diagonal;
    for_cells_near(solid, farthest, region_, [&](ivec3 cell, float distance) {
      if (distance < 0 || (next_[cell] == 0 && old[cell] == 0)) return;
      vec3 path(0);
      for (const Field& u : velocity)
        path[u.stagger()] = step_.duration() * (u[cell] + u[cell + unit(u.stagger())]) / 2;
      if (distance > glm::length(path - solid.velocity) + cell_diagonal) return;
      if (const std::optional<float> seen = sample_in_sight(old, cell, path, solids)) {
        next_[cell] = *seen * kept < faintest ? 0 : *seen * kept;
      }
    });
  }
}

}  // namespace billow
