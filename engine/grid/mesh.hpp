#pragma once

#include <cstdint>
#include <glm/ext/vector_uint3_sized.hpp>
#include <span>
#include <vector>

#include "grid/box.hpp"

namespace billow {

/// Triangles, which are anticlockwise from outside.
struct Mesh {
  static constexpr int most_vertices = 4'000'000;
  static constexpr int most_triangles = 2 * most_vertices;

  std::vector<vec3> positions;
  std::vector<ivec3> triangles;
  std::vector<vec3> velocities;  ///< It has one for each vertex, or none.

  /// Returns the triangle's normal times its area.
  vec3 area_vector(ivec3 triangle) const;
  double area() const;
  /// Returns the unit normal of each vertex.
  std::vector<vec3> normals() const;
};

/// Throws `InputError` if these counts are beyond the limits.
void check_mesh_size(double vertices, double triangles);
/// Adds a polygon as a fan of triangles. Throws that error too.
void add_polygon(std::span<const int> corners, Mesh& mesh);
/// Throws `InputError` for an index that is out of range, or a number that is not finite.
void check_mesh(const Mesh& mesh);
/// Whether each edge is passed as often one way as the other.
bool is_closed(const Mesh& mesh);
/// Joins vertices that coincide, drops unused ones and triangles with a vertex twice, and turns a
/// closed mesh that is inside out. Vertices keep their order.
Mesh tidied(const Mesh& mesh);

/// A surface with a texture on its vertices.
struct TexturedMesh {
  Mesh mesh;
  std::vector<vec3> normals;
  std::vector<glm::u8vec3> colours;  ///< They are sRGB.
  std::vector<float> parameter;

  std::size_t bytes() const {
    return mesh.triangles.size() * sizeof(ivec3) +
           colours.size() * (3 * sizeof(vec3) + sizeof(glm::u8vec3) + sizeof(float));
  }
};

}  // namespace billow
