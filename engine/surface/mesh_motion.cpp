#include "surface/mesh_motion.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <glm/matrix.hpp>
#include <numeric>
#include <utility>

#include "core/parallel.hpp"
#include "grid/array.hpp"
#include "surface/locator.hpp"

namespace billow {
namespace {

/// A vertex that is being moved onto the other surface.
struct Probe {
  vec3 position{0};
  vec3 normal{0};
  vec3 move{0};
  vec3 normal_there{0};  ///< It is zero if no point of that surface is near.
  float gap = 0;         ///< The surface is this far along that normal.
};

/// A displacement that is linear between the nodes of a lattice over the mesh.
class CoarseMotion {
 public:
  CoarseMotion(vec3 lowest, vec3 highest, float cell)
      : lowest_(lowest), cell_(cell), moves_(Grid(3, ivec3((highest - lowest) / cell) + 2), 3) {}

  vec3 at(vec3 position) const {
    const vec3 place = (position - lowest_) / cell_;
    return {moves_.sample(place, 0), moves_.sample(place, 1), moves_.sample(place, 2)};
  }

  /// Moves each node by the shift that best closes the gaps around it, as Lucas and Kanade do.
  void close_gaps(const std::vector<Probe>& all_probes) {
    struct Sums {
      glm::mat3 normals{0};
      vec3 gaps{0};
      float weight = 0;
    };
    std::vector<Sums> nodes(moves_.grid.cells().volume());
    for (const Probe& probe : all_probes) {
      if (probe.normal_there == vec3(0)) continue;
      const vec3 place = (probe.position - lowest_) / cell_;
      for_each_cell(
          Box{ivec3(place), ivec3(place) + 2}.clipped(moves_.grid.cells()), [&](ivec3 node) {
            const vec3 near = 1.0F - glm::abs(place - vec3(node));
            const float weight = near.x * near.y * near.z;
            Sums& sums = nodes[moves_.index(node) / 3];
            sums.normals += weight * glm::outerProduct(probe.normal_there, probe.normal_there);
            sums.gaps += weight * probe.gap * probe.normal_there;
            sums.weight += weight;
          });
    }
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      // A node with few vertices stays near to what the coarser lattices found.
      constexpr float few = 1;
      // This inverts the matrix only along directions that a tenth of the surface faces. The gentle
      // waves of a pool travel while its water stays, and must not drag the texture along.
      constexpr float least_share = 0.1F;
      const Sums& sums = nodes[node];
      const glm::mat3 facing = sums.normals / (sums.weight + few);
      const glm::mat3 cube = facing * facing * facing;
      const vec3 shift = glm::inverse(cube * facing + glm::mat3(std::pow(least_share, 4.0F))) *
                         cube * sums.gaps / (sums.weight + few);
      for (int axis = 0; axis < 3; ++axis) moves_.values[3 * node + axis] += shift[axis];
    }
  }

 private:
  vec3 lowest_;
  float cell_;
  Array moves_;
};

SampledSurface as_surface(const Mesh& mesh) {
  SampledSurface surface{.triangles = mesh.triangles};
  const std::vector<vec3> normals = mesh.normals();
  for (std::size_t i = 0; i < normals.size(); ++i)
    surface.samples.push_back({mesh.positions[i], normals[i]});
  return surface;
}

/// Lists the vertices of each connected part of a mesh.
std::vector<std::vector<int>> bodies_of(const Mesh& mesh) {
  std::vector<int> leaders(mesh.positions.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](int vertex) {
    while (leaders[vertex] != vertex) vertex = leaders[vertex] = leaders[leaders[vertex]];
    return vertex;
  };
  for (const ivec3 t : mesh.triangles) {
    for (const int other : {t.y, t.z}) leaders[leader_of(other)] = leader_of(t.x);
  }
  std::vector<std::vector<int>> bodies(leaders.size());
  for (int vertex = 0; vertex < std::ssize(leaders); ++vertex)
    bodies[leader_of(vertex)].push_back(vertex);
  std::erase_if(bodies, [](const std::vector<int>& vertices) { return vertices.size() < 3; });
  return bodies;
}

/// It is the method of iterated closest points, on ever finer lattices.
class Registration {
 public:
  Registration(const Mesh& from, const Mesh& to)
      : from_(from),
        normals_(from.normals()),
        vertex_area_(from.area() / static_cast<double>(normals_.size())),
        surface_(as_surface(to)),
        locator_(surface_) {}

  /// Writes the moves of the vertices of one body.
  void follow(const std::vector<int>& vertices, std::vector<vec3>& moves) const {
    constexpr std::size_t most_probes = 8000;
    constexpr int finest = 32;
    constexpr int rounds = 3;
    constexpr float probes_along_a_cell = 4;
    const std::size_t stride = vertices.size() / most_probes + 1;
    std::vector<Probe> all_probes;
    for (std::size_t i = 0; i < vertices.size(); i += stride)
      all_probes.push_back({from_.positions[vertices[i]], normals_[vertices[i]]});
    vec3 lowest = all_probes.front().position;
    vec3 highest = lowest;
    for (const int vertex : vertices) {
      lowest = glm::min(lowest, from_.positions[vertex]);
      highest = glm::max(highest, from_.positions[vertex]);
    }
    const float whole = glm::distance(lowest, highest);
    const auto spacing = static_cast<float>(std::sqrt(vertex_area_ * static_cast<double>(stride)));

    // The body first moves as one, at the middle of a cell that is far larger.
    for (int parts = 1; parts <= finest && whole > 0; parts *= 2) {
      const float cell = parts == 1 ? 8 * whole : whole / static_cast<float>(parts);
      if (parts > 1 && cell < probes_along_a_cell * spacing) break;
      const vec3 margin(std::max(cell - whole, 0.0F) / 2);
      CoarseMotion motion(lowest - margin, highest + margin, cell);
      for (int round = 0; round < (parts == 1 ? 3 * rounds : rounds); ++round) {
        parallel_for(static_cast<int>(all_probes.size()), 256,
                     [&](int i) { measure_gap(motion, all_probes[i]); });
        motion.close_gaps(all_probes);
      }
      for (Probe& probe : all_probes) probe.move += motion.at(probe.position);
      parallel_for(static_cast<int>(vertices.size()), 4096,
                   [&](int i) { moves[vertices[i]] += motion.at(from_.positions[vertices[i]]); });
    }
  }

 private:
  void measure_gap(const CoarseMotion& motion, Probe& probe) const {
    const vec3 position = probe.position + probe.move + motion.at(probe.position);
    const std::optional<SurfacePoint> point = locator_.closest(position, probe.normal);
    probe.normal_there = vec3(0);
    if (!point) return;
    const std::vector<Sample>& samples = surface_.samples;
    probe.normal_there = point->mix([&](int corner) { return samples[corner].normal; });
    const vec3 on_triangle = point->mix([&](int corner) { return samples[corner].position; });
    // The true surface bulges between the vertices, by half the height of their tangent planes.
    // Without that, a round drop would seem to shrink.
    const float bulge = point->mix([&](int corner) {
      return glm::dot(samples[corner].position - on_triangle, samples[corner].normal) / 2;
    });
    probe.gap = glm::dot(on_triangle - position, probe.normal_there) + bulge;
  }

  const Mesh& from_;
  std::vector<vec3> normals_;
  double vertex_area_;
  SampledSurface surface_;
  Locator locator_;
};

}  // namespace

std::vector<vec3> displacements(const Mesh& from, const Mesh& to) {
  std::vector<vec3> moves(from.positions.size(), vec3(0));
  if (from.triangles.empty()) return moves;
  if (from.triangles == to.triangles) {
    std::ranges::transform(to.positions, from.positions, moves.begin(), std::minus{});
    return moves;
  }
  const Registration registration(from, to);
  for (const std::vector<int>& vertices : bodies_of(from)) registration.follow(vertices, moves);
  return moves;
}

std::optional<double> fit_time_step(const Mesh& mesh, const std::vector<vec3>& moves) {
  constexpr double least_correlation = 0.9;
  const std::vector<vec3> normals = mesh.normals();
  double products = 0;
  double stored_squares = 0;
  double moved_squares = 0;
  for (std::size_t i = 0; i < std::min(mesh.velocities.size(), moves.size()); ++i) {
    const double stored = glm::dot(mesh.velocities[i], normals[i]);
    const double moved = glm::dot(moves[i], normals[i]);
    products += stored * moved;
    stored_squares += stored * stored;
    moved_squares += moved * moved;
  }
  if (products <= least_correlation * std::sqrt(stored_squares * moved_squares))
    return std::nullopt;
  return products / stored_squares;
}

}  // namespace billow
