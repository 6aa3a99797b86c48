#include "support/fields.hpp"

#include <hwy/targets.h>

#include "grid/calculus.hpp"

namespace billow {
namespace {

float worse(float a, float b) { return std::isnan(a) || a > b ? a : b; }

}  // namespace

void on_each_instruction_set(FunctionRef<void()> body) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

Field Dice::field(const Grid& grid, float least, float most, int stagger) {
  return field_of(grid, [&](vec3) { return real(least, most); }, stagger);
}

FaceField Dice::faces(const Grid& grid, float magnitude) {
  return faces_of(grid, [&](vec3) { return vec3(real(-magnitude, magnitude)); });
}

Region Dice::region(const Grid& grid, float chance) {
  const Field draws = field(grid, 0, 1);
  Region region;
  for_each_row(grid.cells(), [&](ivec3 start) {
    region.add_runs_above({start, grid.size().x}, &draws[start], 1 - chance);
  });
  return region;
}

FaceField Dice::divergence_free(const Grid& grid) {
  FaceField u(grid);
  for (int pair = 0; pair < pair_count(grid.dim()); ++pair) {
    const int a = axis_pairs[pair].a;
    const int b = axis_pairs[pair].b;
    const Field potential = field(Grid(grid.dim(), grid.size() + 1), -1, 1);
    for_each_cell(u[a].samples(),
                  [&](ivec3 p) { u[a][p] += potential[p + unit(b)] - potential[p]; });
    for_each_cell(u[b].samples(),
                  [&](ivec3 p) { u[b][p] -= potential[p + unit(a)] - potential[p]; });
  }
  return u;
}

Field field_of(const Grid& grid, FunctionRef<float(vec3)> value, int stagger) {
  Field field(grid, stagger);
  for_each_cell(field.samples(), [&](ivec3 p) { field[p] = value(position_of(p, stagger)); });
  return field;
}

FaceField faces_of(const Grid& grid, FunctionRef<vec3(vec3)> value) {
  FaceField field(grid);
  for (int axis = 0; axis < grid.dim(); ++axis) {
    field[axis] = field_of(grid, [&](vec3 position) { return value(position)[axis]; }, axis);
  }
  return field;
}

FaceField copy_of(const FaceField& field) {
  FaceField copy;
  for (const Field& component : field) copy[component.stagger()] = component.clone();
  return copy;
}

float largest_difference(const Field& a, const Field& b) {
  float most = 0;
  for_each_cell(a.samples(), [&](ivec3 p) { most = worse(most, std::abs(a[p] - b[p])); });
  return most;
}

float largest_difference(const FaceField& a, const FaceField& b) {
  float most = 0;
  for (int axis = 0; axis < a.dim(); ++axis)
    most = worse(most, largest_difference(a[axis], b[axis]));
  return most;
}

float largest_divergence(const FaceField& u) {
  float most = 0;
  for_each_cell(u.grid().cells(),
                [&](ivec3 p) { most = worse(most, std::abs(divergence_at(u, p))); });
  return most;
}

double total(const Field& field) {
  double sum = 0;
  for_each_cell(field.samples(), [&](ivec3 p) { sum += field[p]; });
  return sum;
}

vec3 centre_of_mass(const Field& density) {
  glm::dvec3 moment(0);
  for_each_cell(density.samples(), [&](ivec3 p) { moment += density[p] * position_of(p); });
  return vec3(moment / total(density)) / vec3(density.grid().size());
}

}  // namespace billow

void glm::PrintTo(const ivec3& v, std::ostream* out) { *out << v.x << ", " << v.y << ", " << v.z; }
