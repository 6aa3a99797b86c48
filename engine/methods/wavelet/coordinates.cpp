#include "methods/wavelet/coordinates.hpp"

#include <Eigen/Eigenvalues>

#include "grid/interpolation.hpp"
#include "solver/advection.hpp"

namespace billow {

Coordinates::Coordinates(const Grid& grid, Random random) {
  for (int axis = 0; axis < grid.dim(); ++axis) shift_[axis] = Field(grid);
  regenerate(random);
}

vec3 Coordinates::at(vec3 position) const {
  vec3 c = origin_ + position;
  for (int axis = 0; axis < grid().dim(); ++axis) c[axis] += interpolate(shift_[axis], position);
  return c;
}

glm::mat3 Coordinates::jacobian(ivec3 cell) const {
  glm::mat3 result(1);
  for (int along = 0; along < grid().dim(); ++along) {
    const ivec3 below = grid().cells().nearest(cell - unit(along));
    const ivec3 above = grid().cells().nearest(cell + unit(along));
    for (int axis = 0; axis < grid().dim(); ++axis) {
      result[along][axis] +=
          (shift_[axis][above] - shift_[axis][below]) / static_cast<float>((above - below)[along]);
    }
  }
  return result;
}

void Coordinates::advect_by(const FaceField& velocity) {
  const Region cells(grid().cells());
  for (int axis = 0; axis < grid().dim(); ++axis) {
    Field moved(grid());
    advect(shift_[axis], velocity, cells, {.scheme = Advection::semi_lagrangian}, moved, moved);
    for_each_cell(grid().cells(), [&](ivec3 cell) {
      moved[cell] -= (velocity[axis][cell] + velocity[axis][cell + unit(axis)]) / 2;
    });
    shift_[axis] = std::move(moved);
  }
}

void Coordinates::regenerate(Random random) {
  constexpr float widest_tile = 128;
  for (int axis = 0; axis < grid().dim(); ++axis) {
    shift_[axis].fill(0);
    origin_[axis] = widest_tile * random.uniform();
  }
}

void Coordinates::regenerate_where_stretched() {
  for (bool changed = true; changed;) {
    std::vector<ivec3> stretched;
    for_each_cell(grid().cells(), [&](ivec3 cell) {
      if (stretch_of(jacobian(cell)) >= most_stretch) stretched.push_back(cell);
    });
    changed = false;
    for (const ivec3 cell : stretched) {
      for_each_cell(box_at(cell).grown(ivec3(1)).clipped(grid().cells()), [&](ivec3 near) {
        for (int axis = 0; axis < grid().dim(); ++axis)
          changed |= std::exchange(shift_[axis][near], 0.0F) != 0;
      });
    }
  }
}

void Coordinates::archive(Archive& archive) {
  archive(origin_);
  for (int axis = 0; axis < grid().dim(); ++axis) archive(shift_[axis]);
}

float stretch_of(const glm::mat3& jacobian) {
  const glm::mat3 squared = glm::transpose(jacobian) * jacobian;
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3f> solver;
  const Eigen::Vector3f values =
      solver.computeDirect(Eigen::Matrix3f(&squared[0][0]), Eigen::EigenvaluesOnly).eigenvalues();
  return std::sqrt(std::max(values[2], 1 / std::max(values[0], 1e-6F)));
}

}  // namespace billow
