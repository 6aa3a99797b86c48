// The part of `SmokeShot` that lists its fields.

#include <fmt/format.h>

#include <set>

#include "grid/travel.hpp"
#include "grid/upsample.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"

namespace billow {
namespace {

using Owner = NamedField::Owner;

Method& method_of(Pipeline& pipeline) { return pipeline.smoke()->method(); }

GridReader zeros(const Grid& grid, int components) {
  return {grid, std::vector<RowReader>(components,
                                       [](ivec3 row, float* /*out*/) { return Span{row, 0}; })};
}

/// A renderer blurs smoke and flame by the velocity where they were and will be, so that is where a
/// sparse format stores it.
TileMap tiles_for_motion_blur(Method& method) {
  const Smoke& smoke = method.smoke();
  std::vector<const Field*> seen{&smoke.density()};
  Region region = smoke.region();
  for (std::size_t scalar = 1; scalar < smoke.scalars().size(); ++scalar) {
    if (!is_flame(smoke.scalars()[scalar].name)) continue;
    seen.push_back(&smoke.scalars()[scalar].values);
    region = united(region, smoke.region(scalar));
  }
  return tiles_in_reach(seen, region, [&](const Region& cells) -> const FaceField& {
    return method.velocity_on(cells);
  });
}

GridReader read_velocity(Pipeline& pipeline) {
  const auto [part, origin] = method_of(pipeline).part_with_smoke();
  TileMap tiles = tiles_for_motion_blur(part);
  const FaceField& velocity = part.velocity_on(cells_of(tiles));
  return read_part(velocity, std::move(tiles), pipeline.preset().fine_grid(), origin);
}

/// An array has a velocity on the grid of the result, even if its motion is coarser.
void copy_velocity(const FaceField& velocity, const Preset& preset, Array& array) {
  if (preset.result_ratio() == 1) {
    copy_to(velocity, array);
  } else {
    copy_to(upsampled(velocity, preset.result_grid(), preset.result_ratio()), array);
  }
}

void copy_detail(Pipeline& pipeline, Array& array) {
  if (const FaceField* detail = method_of(pipeline).detail()) {
    copy_velocity(*detail, pipeline.preset(), array);
  } else {
    const Grid grid = pipeline.preset().result_grid();
    array = Array(grid, grid.dim());
  }
}

GridReader read_detail(Pipeline& pipeline) {
  const auto [part, origin] = method_of(pipeline).part_with_smoke();
  const Grid fine = pipeline.preset().fine_grid();
  if (part.detail() == nullptr) return zeros(fine, fine.dim());
  return read_part(*part.detail(), tiles_for_motion_blur(part), fine, origin);
}

/// The density is scalar 0, and the channels follow it.
NamedField result_scalar_field(std::string name, std::size_t index, bool is_hidden) {
  const auto read = [=](Pipeline& p) {
    const Preset& preset = p.preset();
    const auto [part, origin] = method_of(p).part_with_smoke();
    const Smoke& smoke = part.smoke();
    if (is_hidden) return zeros(preset.result_grid(), 1);
    if (smoke.sharp().empty())
      return read_part(smoke.scalars()[index].values, preset.fine_grid(), origin);
    return read_part(smoke.sharp()[index], preset.result_grid(), origin * preset.result_ratio());
  };
  const auto copy = [=](Pipeline& p, Array& array) { array = read_whole(read(p)); };
  return {.name = std::move(name), .is_default = true, .copy = copy, .read = read};
}

/// Smoke leaves in the unit that its files have.
NamedField in_stored_unit(NamedField field, std::string_view scalar, const FlowSettings& flow) {
  const float unit = flow.files.density_unit;
  if (!flow.is_imported() || unit == 1 || (scalar != "density" && !is_colour(scalar))) return field;
  field.copy = [copy = field.copy, unit](Pipeline& pipeline, Array& array) {
    copy(pipeline, array);
    for (float& value : array.values) value *= unit;
  };
  if (!field.read) return field;
  field.read = [read = field.read, unit](Pipeline& pipeline) {
    GridReader reader = read(pipeline);
    reader.components.front() = [rows = reader.components.front(), unit](ivec3 row, float* out) {
      const Span span = rows(row, out);
      for (int x = span.start.x; x < span.end(); ++x) out[x] *= unit;
      return span;
    };
    return reader;
  };
  return field;
}

void add_result_fields(const SmokeSetup& run, std::vector<NamedField>& fields) {
  fields.push_back(in_stored_unit(result_scalar_field("density", 0, !run.has_smoke(Role::target)),
                                  "density", run.target));
  fields.push_back(
      {.name = "velocity",
       .is_vector = true,
       .is_default = true,
       .copy = [](Pipeline& p, Array& a) { copy_velocity(method_of(p).velocity(), p.preset(), a); },
       .read = read_velocity});
  for (std::size_t index = 1; const std::string& name : run.result_channels())
    fields.push_back(
        in_stored_unit(result_scalar_field(name, index++, /*is_hidden=*/false), name, run.target));
  fields.push_back({.name = "detail", .is_vector = true, .copy = copy_detail, .read = read_detail});
}

void add_flow_fields(const SmokeSetup& run, Role role, std::vector<NamedField>& fields) {
  const Owner owner = role == Role::target ? Owner::target : Owner::source;
  const auto frame_of = [role](Pipeline& p) {
    return role == Role::target ? p.smoke()->target() : p.smoke()->source().value();
  };
  const auto add_scalar = [&](std::string_view name, std::size_t index) {
    const bool is_hidden = index == 0 && !run.has_smoke(role);
    const auto copy = [=](Pipeline& p, Array& a) {
      copy_to(frame_of(p).scalar(index), a);
      if (is_hidden) std::ranges::fill(a.values, 0.0F);
    };
    fields.push_back(in_stored_unit(
        {.name = fmt::format("{}_{}", name_of(role), name), .owner = owner, .copy = copy}, name,
        run.flow(role)));
  };
  const auto copy_its_velocity = [=](Pipeline& p, Array& a) {
    copy_to(frame_of(p).velocity, a);
    if (role == Role::target) return;
    for (float& speed : a.values) speed *= p.stats().report.source_scale;
  };
  add_scalar("density", 0);
  fields.push_back({.name = fmt::format("{}_velocity", name_of(role)),
                    .owner = owner,
                    .is_vector = true,
                    .copy = copy_its_velocity});
  for (std::size_t index = 1; const std::string& name : run.channels(role))
    add_scalar(name, index++);
}

}  // namespace

std::vector<NamedField> SmokeShot::fields() const {
  std::vector<NamedField> fields;
  add_result_fields(setup_, fields);
  for (const Role role : {Role::target, Role::source}) add_flow_fields(setup_, role, fields);
  // A channel from files keeps its name, even one such as target_density.
  std::set<std::string> seen;
  std::erase_if(fields, [&](const NamedField& field) { return !seen.insert(field.name).second; });
  for (NamedField& field : fields) {
    const bool is_result = field.owner == Owner::result;
    const bool is_target = field.owner == Owner::target;
    field.grid =
        is_result ? setup_.result_grid() : (is_target ? setup_.target : setup_.source).grid;
    field.refinement = is_result ? setup_.factor() : (is_target ? 1 : setup_.motion_factor());
    field.ratio = is_result ? setup_.result_ratio() : 1;
    field.footprint = is_result ? footprint() : Footprint{field.grid};
  }
  return fields;
}

}  // namespace billow
