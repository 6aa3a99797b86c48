#include "surface/samples.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "appearance/feature_laws.hpp"
#include "core/error.hpp"

namespace billow {
namespace {

/// Gives each vertex the mean, by area, of `of_triangle` over its triangles.
template <class Value, class OfTriangle>
std::vector<Value> mean_around(const Mesh& mesh, const OfTriangle& of_triangle) {
  std::vector<Value> sums(mesh.positions.size(), Value(0));
  std::vector<float> areas(sums.size(), 1e-30F);
  for (const ivec3 triangle : mesh.triangles) {
    const float area = glm::length(mesh.area_vector(triangle));
    if (area < 1e-18F) continue;
    const Value weighted = of_triangle(triangle) * area;
    for (int corner = 0; corner < 3; ++corner) {
      sums[triangle[corner]] += weighted;
      areas[triangle[corner]] += area;
    }
  }
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] /= areas[i];
  return sums;
}

/// Marching cubes leave slivers and steps, which this evens out.
template <class Value>
std::vector<Value> evened(const Mesh& mesh, std::vector<Value> values, int rounds) {
  for (int round = 0; round < rounds; ++round)
    values = mean_around<Value>(
        mesh, [&](ivec3 t) { return (values[t.x] + values[t.y] + values[t.z]) / 3.0F; });
  return values;
}

/// Returns the derivative, within a triangle, of a vector that is linear across it.
glm::mat3 derivative_on(const Mesh& mesh, ivec3 t, const std::vector<vec3>& vectors) {
  const vec3 area = mesh.area_vector(t);
  const vec3 normal_over_area = area / glm::length(area) / glm::length(area);
  const vec3 corner = mesh.positions[t.x];
  return (glm::outerProduct(vectors[t.y] - vectors[t.x],
                            glm::cross(mesh.positions[t.z] - corner, normal_over_area)) +
          glm::outerProduct(vectors[t.z] - vectors[t.x],
                            glm::cross(normal_over_area, mesh.positions[t.y] - corner))) /
         2.0F;
}

/// Moving a vertex along its normal changes the surface's area by twice the mean curvature, times
/// the area of its Voronoi cell. Both are evened out before they are divided.
std::vector<float> mean_curvatures(const Mesh& mesh, const std::vector<vec3>& normals) {
  // Each vertex sums the growth of the area, its cell and its plain share of the area.
  std::vector<vec3> sums(normals.size(), vec3(0));
  for (const ivec3 t : mesh.triangles) {
    const float area = glm::length(mesh.area_vector(t));
    for (int i = 0; i < 3 && area >= 1e-18F; ++i) {
      const int from = t[(i + 1) % 3];
      const int to = t[(i + 2) % 3];
      const vec3 corner = mesh.positions[t[i]];
      const vec3 edge = mesh.positions[to] - mesh.positions[from];
      // A sliver's cotangents have no bound.
      const float cotangent = std::clamp(
          glm::dot(mesh.positions[from] - corner, mesh.positions[to] - corner) / (2 * area), -50.0F,
          50.0F);
      const float cell = cotangent * glm::dot(edge, edge) / 8;
      sums[from] += vec3(-cotangent * glm::dot(edge, normals[from]) / 2, cell, area / 6);
      sums[to] += vec3(cotangent * glm::dot(edge, normals[to]) / 2, cell, area / 6);
    }
  }
  std::vector<float> curvatures;
  for (const vec3 sum : evened(mesh, sums, 2))
    curvatures.push_back(sum.x / (2 * std::max(sum.y, sum.z / 2) + 1e-30F));
  return curvatures;
}

vec3 unit_or(vec3 vector, vec3 otherwise) {
  return glm::length(vector) > 1e-4F ? glm::normalize(vector) : otherwise;
}

Sample halfway(const Sample& a, const Sample& b) {
  return {(a.position + b.position) / 2.0F, unit_or(a.normal + b.normal, a.normal),
          (a.velocity + b.velocity) / 2.0F, (a.jacobian + b.jacobian) / 2.0F,
          (a.curvature + b.curvature) / 2,  (a.off_walls + b.off_walls) / 2};
}

}  // namespace

Tangents::Tangents(vec3 normal, vec3 way)
    : up(unit_or(
          way - glm::dot(way, normal) * normal,
          glm::normalize(glm::cross(normal, vec3(unit(std::abs(normal.x) < 0.7F ? 0 : 1)))))),
      right(glm::cross(up, normal)) {}

float Sample::feature(Feature kind, float seconds, float age) const {
  if (kind == Feature::age) return age;
  if (kind == Feature::curvature) return off_walls * std::max(curvature, 0.0F);
  return rate_of(kind, Tangents(normal, vec3(0)).flat(jacobian)) / seconds;
}

SampledSurface measure_surface(const SurfaceFrame& frame) {
  const Mesh& mesh = frame.mesh;
  const std::vector<vec3> exact = mesh.normals();
  std::vector<vec3> normals = evened(mesh, exact, 1);
  for (std::size_t i = 0; i < normals.size(); ++i) normals[i] = unit_or(normals[i], exact[i]);
  const auto jacobians =
      evened(mesh,
             mean_around<glm::mat3>(
                 mesh, [&](ivec3 t) { return derivative_on(mesh, t, mesh.velocities); }),
             1);
  const std::vector<float> curvatures = mean_curvatures(mesh, exact);

  SampledSurface surface{.triangles = mesh.triangles};
  for (std::size_t i = 0; i < normals.size(); ++i)
    surface.samples.push_back({mesh.positions[i], normals[i], mesh.velocities[i], jacobians[i],
                               curvatures[i], frame.off_walls[i]});
  return surface;
}

// A triangle is cut across its longest edge. Its neighbour there cuts the same edge sooner or
// later, since that is too long for it too, so no crack is left.
void refine_surface(SampledSurface& surface, float longest) {
  std::vector<Sample>& samples = surface.samples;
  std::unordered_map<std::uint64_t, int> middles;
  const auto middle_of = [&](int a, int b) {
    const auto edge = static_cast<std::uint64_t>(std::min(a, b)) << 32U |
                      static_cast<std::uint64_t>(std::max(a, b));
    const auto [found, is_new] = middles.try_emplace(edge, static_cast<int>(samples.size()));
    if (is_new) samples.push_back(halfway(samples[a], samples[b]));
    return found->second;
  };
  const auto length_of = [&](int a, int b) {
    return glm::distance(samples[a].position, samples[b].position);
  };

  std::vector<ivec3> waiting(surface.triangles.rbegin(), surface.triangles.rend());
  surface.triangles.clear();
  while (!waiting.empty()) {
    ivec3 t = waiting.back();
    waiting.pop_back();
    const vec3 lengths(length_of(t.x, t.y), length_of(t.y, t.z), length_of(t.z, t.x));
    if (std::max({lengths.x, lengths.y, lengths.z}) <= longest) {
      surface.triangles.push_back(t);
      continue;
    }
    if (lengths.y > lengths.x && lengths.y >= lengths.z) t = {t.y, t.z, t.x};
    if (lengths.z > lengths.x && lengths.z > lengths.y) t = {t.z, t.x, t.y};
    const int middle = middle_of(t.x, t.y);
    waiting.insert(waiting.end(), {{middle, t.y, t.z}, {t.x, middle, t.z}});
    if (std::ssize(samples) > Mesh::most_vertices ||
        std::ssize(waiting) + std::ssize(surface.triangles) > Mesh::most_triangles)
      throw InputError(fmt::format("it would need more than {} samples; lower surface.samples",
                                   Mesh::most_vertices));
  }
}

}  // namespace billow
