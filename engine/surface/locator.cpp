#include "surface/locator.hpp"

#include <nanoflann.hpp>
#include <numeric>

namespace billow {
namespace {

/// Returns the weights of the point of the triangle that is closest to `point`.
vec3 closest_weights(vec3 point, const glm::mat3& corners) {
  const vec3 area = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  vec3 weights;
  for (int i = 0; i < 3; ++i)
    weights[i] =
        glm::dot(area, glm::cross(corners[(i + 1) % 3] - point, corners[(i + 2) % 3] - point));
  const float sum = weights.x + weights.y + weights.z;
  if (sum > 1e-36F && std::min({weights.x, weights.y, weights.z}) >= 0) return weights / sum;

  float least = std::numeric_limits<float>::max();
  for (int i = 0; i < 3; ++i) {
    const vec3 edge = corners[(i + 1) % 3] - corners[i];
    const float along = std::clamp(
        glm::dot(point - corners[i], edge) / (glm::dot(edge, edge) + 1e-36F), 0.0F, 1.0F);
    const float distance = glm::distance(corners[i] + along * edge, point);
    if (distance >= least) continue;
    least = distance;
    weights = (1 - along) * vec3(unit(i)) + along * vec3(unit((i + 1) % 3));
  }
  return weights;
}

}  // namespace

// nanoflann fixes the names of these members.
// NOLINTBEGIN(readability-identifier-naming)
struct Locator::Tree {
  struct Points {
    std::vector<vec3> all;

    std::size_t kdtree_get_point_count() const { return all.size(); }
    float kdtree_get_pt(std::size_t index, std::size_t axis) const {
      return all[index][static_cast<int>(axis)];
    }
    template <class Bounds>
    bool kdtree_get_bbox(Bounds& /*bounds*/) const {
      return false;
    }
  };

  struct Visitor {
    using DistanceType = float;
    using IndexType = std::uint32_t;

    float squared_radius;
    FunctionRef<void(int)> visit;

    static bool full() { return true; }
    float worstDist() const { return squared_radius; }
    bool addPoint(float /*distance*/, std::uint32_t index) const {
      visit(static_cast<int>(index));
      return true;
    }
    void sort() {}
    static std::size_t size() { return 0; }
  };

  explicit Tree(Points own) : points(std::move(own)), search(3, points, {16}) {}

  Points points;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, Points>, Points, 3>
      search;
};
// NOLINTEND(readability-identifier-naming)

Locator::Locator(const SampledSurface& surface)
    : surface_(surface), ring_starts_(surface.samples.size() + 1) {
  Tree::Points points;
  for (const Sample& sample : surface.samples) points.all.push_back(sample.position);
  if (!points.all.empty()) tree_ = std::make_unique<Tree>(std::move(points));

  for (const ivec3 t : surface.triangles) {
    for (const int vertex : {t.x, t.y, t.z}) ++ring_starts_[vertex];
  }
  std::partial_sum(ring_starts_.begin(), ring_starts_.end(), ring_starts_.begin());
  rings_.resize(ring_starts_.back());
  for (int index = 0; const ivec3 t : surface.triangles) {
    for (const int vertex : {t.x, t.y, t.z}) rings_[--ring_starts_[vertex]] = index;
    ++index;
  }
}

Locator::~Locator() = default;

std::optional<SurfacePoint> Locator::closest(vec3 position, vec3 normal) const {
  const std::vector<Sample>& samples = surface_.samples;
  std::optional<SurfacePoint> best;
  std::array<std::uint32_t, 24> near{};
  std::array<float, near.size()> distances{};
  for (const std::size_t wanted : {std::size_t{2}, near.size()}) {
    if (best || !tree_) break;
    const std::size_t found =
        tree_->search.knnSearch(&position.x, wanted, near.data(), distances.data());
    for (const std::uint32_t vertex : std::span(near).first(found)) {
      if (glm::dot(samples[vertex].normal, normal) <= 0) continue;
      for (int i = ring_starts_[vertex]; i < ring_starts_[vertex + 1]; ++i) {
        const ivec3 t = surface_.triangles[rings_[i]];
        const glm::mat3 corners(tree_->points.all[t.x], tree_->points.all[t.y],
                                tree_->points.all[t.z]);
        const vec3 weights = closest_weights(position, corners);
        const float distance = glm::distance(corners * weights, position);
        if (!best || distance < best->distance) best = {t, weights, distance};
      }
    }
  }
  return best;
}

void Locator::for_each_within(vec3 position, float radius, FunctionRef<void(int)> visit) const {
  Tree::Visitor visitor{radius * radius, visit};
  if (tree_) tree_->search.findNeighbors(visitor, &position.x, {});
}

std::optional<SurfacePoint> Locator::follow(const Sample& start, float sign) const {
  if (!tree_) return std::nullopt;
  const vec3 guess = start.position + sign * start.velocity;
  std::uint32_t nearest = 0;
  float distance = 0;
  if (tree_->search.knnSearch(&guess.x, 1, &nearest, &distance) == 0) return std::nullopt;
  const Sample& end = surface_.samples[nearest];
  const vec3 at_the_end = glm::dot(end.normal, start.normal) > 0
                              ? end.velocity + end.jacobian * (guess - end.position)
                              : start.velocity;
  return closest(start.position + sign * (start.velocity + at_the_end) / 2.0F, start.normal);
}

}  // namespace billow
