#include "grid/mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/geometric.hpp>
#include <numeric>

#include "core/error.hpp"

namespace billow {
namespace {

/// Returns for each vertex the first that has its position.
std::vector<int> first_twins(const std::vector<vec3>& positions) {
  std::vector<int> order(positions.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int i) {
    return std::tuple(positions[i].x, positions[i].y, positions[i].z, i);
  });
  std::vector<int> first(positions.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const bool repeats = i > 0 && positions[order[i]] == positions[order[i - 1]];
    first[order[i]] = repeats ? first[order[i - 1]] : order[i];
  }
  return first;
}

bool is_closed_and_inside_out(const Mesh& mesh) {
  glm::dvec3 opening(0);
  double volume = 0;
  for (const ivec3 triangle : mesh.triangles) {
    opening += mesh.area_vector(triangle);
    volume +=
        glm::dot(mesh.area_vector(triangle), mesh.positions[triangle.x] - mesh.positions.front());
  }
  return volume < 0 && glm::length(opening) < 1e-4 * mesh.area();
}

}  // namespace

vec3 Mesh::area_vector(ivec3 triangle) const {
  const vec3 corner = positions[triangle.x];
  return glm::cross(positions[triangle.y] - corner, positions[triangle.z] - corner) / 2.0F;
}

double Mesh::area() const {
  double sum = 0;
  for (const ivec3 triangle : triangles) sum += glm::length(glm::dvec3(area_vector(triangle)));
  return sum;
}

std::vector<vec3> Mesh::normals() const {
  std::vector<vec3> sums(positions.size(), vec3(0));
  for (const ivec3 triangle : triangles) {
    for (int corner = 0; corner < 3; ++corner) sums[triangle[corner]] += area_vector(triangle);
  }
  for (vec3& sum : sums)
    sum = sum == vec3(0) ? vec3(0, 1, 0) : vec3(glm::normalize(glm::dvec3(sum)));
  return sums;
}

void check_mesh_size(double vertices, double triangles) {
  if (vertices >= 0 && vertices <= Mesh::most_vertices && triangles >= 0 &&
      triangles <= Mesh::most_triangles)
    return;
  throw InputError(
      fmt::format("it claims {:.0f} vertices and {:.0f} faces, and the limits are {} and {}",
                  vertices, triangles, Mesh::most_vertices, Mesh::most_triangles));
}

void add_polygon(std::span<const int> corners, Mesh& mesh) {
  if (corners.size() < 3) return;
  check_mesh_size(static_cast<double>(mesh.positions.size()),
                  static_cast<double>(mesh.triangles.size() + corners.size() - 2));
  for (std::size_t i = 2; i < corners.size(); ++i)
    mesh.triangles.emplace_back(corners[0], corners[i - 1], corners[i]);
}

void check_mesh(const Mesh& mesh) {
  constexpr float largest = 1e9F;
  for (const std::vector<vec3>* vectors : {&mesh.positions, &mesh.velocities}) {
    const auto bad = std::ranges::find_if_not(
        *vectors, [](vec3 v) { return glm::all(glm::lessThan(glm::abs(v), vec3(largest))); });
    if (bad != vectors->end())
      throw InputError(fmt::format("vertex {} has a number that is not finite, or is beyond 1e9",
                                   bad - vectors->begin()));
  }
  const Box valid{ivec3(0), ivec3(static_cast<int>(mesh.positions.size()))};
  if (!std::ranges::all_of(mesh.triangles,
                           [&](ivec3 triangle) { return valid.contains(triangle); }))
    throw InputError(
        fmt::format("a face names a vertex that is not among its {}", mesh.positions.size()));
}

bool is_closed(const Mesh& mesh) {
  std::vector<std::pair<int, int>> forth;
  std::vector<std::pair<int, int>> back;
  for (const ivec3 t : mesh.triangles) {
    for (const auto& [from, to] : {std::pair{t.x, t.y}, {t.y, t.z}, {t.z, t.x}})
      (from < to ? forth : back).emplace_back(std::min(from, to), std::max(from, to));
  }
  std::ranges::sort(forth);
  std::ranges::sort(back);
  return forth == back;
}

Mesh tidied(const Mesh& mesh) {
  const std::vector<int> first = first_twins(mesh.positions);
  Mesh made;
  std::vector<int> place(mesh.positions.size(), -1);
  for (const ivec3 corners : mesh.triangles) {
    const ivec3 t(first[corners.x], first[corners.y], first[corners.z]);
    if (t.x == t.y || t.y == t.z || t.z == t.x) continue;
    made.triangles.push_back(t);
    place[t.x] = place[t.y] = place[t.z] = 0;
  }
  for (std::size_t i = 0; i < place.size(); ++i) {
    if (place[i] < 0) continue;
    place[i] = static_cast<int>(made.positions.size());
    made.positions.push_back(mesh.positions[i]);
    if (!mesh.velocities.empty()) made.velocities.push_back(mesh.velocities[i]);
  }
  for (ivec3& t : made.triangles) t = {place[t.x], place[t.y], place[t.z]};
  if (is_closed_and_inside_out(made)) {
    for (ivec3& t : made.triangles) std::swap(t.y, t.z);
  }
  return made;
}

}  // namespace billow
