#include "pipeline/smoke/smoke_fields.hpp"

#include <fmt/format.h>
#include <set>

#include "core/error.hpp"
#include "grid/travel.hpp"

namespace billow {
namespace {

using Owner = NamedField::Owner;

void copy_detail(Pipeline& pipeline, Array& array) {
  if (const FaceField* detail = pipeline.method().detail()) {
    copy_to(*detail, array);
  } else {
    const Grid fine = pipeline.preset().fine_grid();
    array = Array(fine, fine.dim());
  }
}

GridReader zeros(const Grid& grid, int components) {
  return {grid, std::vector<RowReader>(components,
                                       [](ivec3 row, float* /*out*/) { return Span{row, 0}; })};
}

GridReader read_density(Pipeline& pipeline) {
  const auto [part, origin] = pipeline.method().part_with_smoke();
  const Grid fine = pipeline.preset().fine_grid();
  return pipeline.preset().target.has_smoke() ? read_part(part.density(), fine, origin)
                                              : zeros(fine, 1);
}

/// A renderer blurs smoke and flame by the velocity where they were and will be, so that is where a
/// sparse format stores it.
TileMap tiles_for_motion_blur(Method& method) {
  std::vector<const Field*> seen{&method.density()};
  if (const Field* flame = find_flame(method.channels())) seen.push_back(flame);
  return tiles_in_reach(
      seen, [&](const Region& cells) -> const FaceField& { return method.velocity_on(cells); });
}

GridReader read_velocity(Pipeline& pipeline) {
  const auto [part, origin] = pipeline.method().part_with_smoke();
  TileMap tiles = tiles_for_motion_blur(part);
  const FaceField& velocity = part.velocity_on(cells_of(tiles));
  return read_part(velocity, std::move(tiles), pipeline.preset().fine_grid(), origin);
}

GridReader read_detail(Pipeline& pipeline) {
  const auto [part, origin] = pipeline.method().part_with_smoke();
  const Grid fine = pipeline.preset().fine_grid();
  if (part.detail() == nullptr) return zeros(fine, fine.dim());
  return read_part(*part.detail(), tiles_for_motion_blur(part), fine, origin);
}

void add_result_fields(const RunSettings& run, std::vector<NamedField>& fields) {
  const auto copy_density = [](Pipeline& p, Array& a) {
    copy_to(p.method().density(), a);
    if (!p.preset().target.has_smoke()) std::ranges::fill(a.values, 0.0F);
  };
  fields.push_back(
      {.name = "density", .is_default = true, .copy = copy_density, .read = read_density});
  fields.push_back({.name = "velocity",
                    .is_vector = true,
                    .is_default = true,
                    .copy = [](Pipeline& p, Array& a) { copy_to(p.method().velocity(), a); },
                    .read = read_velocity});
  for (std::size_t index = 0; const std::string& name : run.result_channels()) {
    const auto copy = [index](Pipeline& p, Array& a) {
      copy_to(p.method().channels()[index].values, a);
    };
    const auto read = [index](Pipeline& p) {
      const auto [part, origin] = p.method().part_with_smoke();
      return read_part(part.channels()[index].values, p.preset().fine_grid(), origin);
    };
    fields.push_back({.name = name, .is_default = true, .copy = copy, .read = read});
    ++index;
  }
  fields.push_back({.name = "detail", .is_vector = true, .copy = copy_detail, .read = read_detail});
}

void add_flow_fields(const RunSettings& run, Role role, std::vector<NamedField>& fields) {
  const Owner owner = role == Role::target ? Owner::target : Owner::source;
  const auto frame_of = [role](const Pipeline& p) {
    return role == Role::target ? p.target() : p.source().value();
  };
  const auto add_scalar = [&](std::string_view name, std::size_t index) {
    const auto copy = [=](Pipeline& p, Array& a) {
      copy_to(frame_of(p).scalar(index), a);
      if (index == 0 && !p.preset().flow(role).has_smoke()) std::ranges::fill(a.values, 0.0F);
    };
    fields.push_back(
        {.name = fmt::format("{}_{}", name_of(role), name), .owner = owner, .copy = copy});
  };
  const auto copy_velocity = [=](Pipeline& p, Array& a) {
    copy_to(frame_of(p).velocity, a);
    if (role == Role::target) return;
    for (float& speed : a.values) speed *= p.stats().report.source_scale;
  };
  add_scalar("density", 0);
  fields.push_back({.name = fmt::format("{}_velocity", name_of(role)),
                    .owner = owner,
                    .is_vector = true,
                    .copy = copy_velocity});
  for (std::size_t index = 1; const std::string& name : run.flow(role).channels())
    add_scalar(name, index++);
}

const NamedField& field_named(const std::vector<NamedField>& fields, std::string_view name) {
  std::string known;
  for (const NamedField& field : fields) {
    if (field.name == name) return field;
    known += field.name + ", ";
  }
  throw InputError(fmt::format("unknown field \"{}\"; there are {}and all", name, known));
}

}  // namespace

std::vector<NamedField> all_fields(const RunSettings& run) {
  std::vector<NamedField> fields;
  add_result_fields(run, fields);
  for (const Role role : {Role::target, Role::source}) add_flow_fields(run, role, fields);
  // A channel from files keeps its name, even one such as target_density.
  std::set<std::string> seen;
  std::erase_if(fields, [&](const NamedField& field) { return !seen.insert(field.name).second; });
  return fields;
}

std::vector<NamedField> select_fields(const RunSettings& run, std::span<const std::string> names) {
  std::vector<NamedField> fields = all_fields(run);
  for (const std::string& name : names) {
    if (name != "all") field_named(fields, name);
  }
  std::erase_if(fields, [&](const NamedField& field) {
    if (names.empty()) return !field.is_default;
    return std::ranges::count(names, "all") + std::ranges::count(names, field.name) == 0;
  });
  return fields;
}

void copy_field(Pipeline& pipeline, const std::string& name, Array& array) {
  const NamedField field = field_named(all_fields(pipeline.preset()), name);
  if (field.owner == Owner::source && !pipeline.source())
    throw InputError(fmt::format("there is no {}, as the method has no source", name));
  field.copy(pipeline, array);
}

}  // namespace billow
