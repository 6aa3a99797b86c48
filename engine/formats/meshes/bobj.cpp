#include "formats/meshes/bobj.hpp"

#include <algorithm>

namespace billow {
namespace {

/// The list grows as its bytes come, so a count that the file does not live up to takes no memory.
template <class Item>
std::vector<Item> read_items(ByteStream& stream, int count) {
  constexpr int block = 65536;
  std::vector<Item> items;
  for (int done = 0; done < count; done += block) {
    items.resize(std::min(done + block, count));
    stream.read(&items[done], (items.size() - done) * sizeof(Item));
  }
  return items;
}

}  // namespace

// The file has three lists, each after its length: the positions, the normals and the triangles.
Mesh read_bobj(ByteStream& stream) {
  Mesh mesh;
  const auto vertices = stream.number<std::int32_t>();
  check_mesh_size(vertices, 0);
  mesh.positions = read_items<vec3>(stream, vertices);
  const auto normals = stream.number<std::int32_t>();
  check_mesh_size(normals, 0);
  stream.skip_to(stream.position() + normals * sizeof(vec3));
  const auto triangles = stream.number<std::int32_t>();
  check_mesh_size(vertices, triangles);
  mesh.triangles = read_items<ivec3>(stream, triangles);
  stream.require_end();
  check_mesh(mesh);
  return mesh;
}

std::vector<vec3> read_bvel(ByteStream& stream) {
  const auto vertices = stream.number<std::int32_t>();
  check_mesh_size(vertices, 0);
  Mesh mesh{.velocities = read_items<vec3>(stream, vertices)};
  stream.require_end();
  check_mesh(mesh);
  return std::move(mesh.velocities);
}

}  // namespace billow
