#include "formats/meshes/mesh_file.hpp"

#include <OpenMesh/Core/IO/importer/ImporterT.hh>
#include <OpenMesh/Core/IO/reader/OBJReader.hh>
#include <OpenMesh/Core/IO/reader/PLYReader.hh>
#include <OpenMesh/Core/Mesh/TriMesh_ArrayKernelT.hh>
#include <array>
#include <fstream>
#include <mutex>
#include <sstream>

#include "core/error.hpp"

namespace billow {
namespace {

namespace io = OpenMesh::IO;
using VertexStore = OpenMesh::TriMesh_ArrayKernelT<>;

/// Lets OpenMesh keep the vertices and their properties, but takes the faces as they come. Its own
/// half-edges would split a liquid's mesh wherever that is no manifold.
class FaceCollector final : public io::ImporterT<VertexStore> {
 public:
  FaceCollector(VertexStore& store, Mesh& made)
      : ImporterT(store), made_(made), dummy_(store.new_face()) {}

  using ImporterT::add_face;
  OpenMesh::FaceHandle add_face(const VHandles& corners) override {
    check_mesh_size(static_cast<double>(n_vertices()),
                    static_cast<double>(made_.triangles.size() + corners.size()));
    for (std::size_t i = 2; i < corners.size(); ++i)
      made_.triangles.emplace_back(corners[0].idx(), corners[i - 1].idx(), corners[i].idx());
    return dummy_;
  }
  void add_face_texcoords(OpenMesh::FaceHandle /*face*/, OpenMesh::VertexHandle /*first*/,
                          const std::vector<OpenMesh::Vec2f>& /*places*/) override {}
  void add_face_texcoords(OpenMesh::FaceHandle /*face*/, OpenMesh::VertexHandle /*first*/,
                          const std::vector<OpenMesh::Vec3f>& /*places*/) override {}

 private:
  Mesh& made_;
  OpenMesh::FaceHandle dummy_;
};

template <class Number>
void take_velocity(const VertexStore& store, const std::string& prefix, Mesh& mesh) {
  std::array<OpenMesh::VPropHandleT<Number>, 3> parts;
  for (int axis = 0; axis < 3; ++axis) {
    if (!store.get_property_handle(parts[axis], prefix + "xyz"[axis])) return;
  }
  mesh.velocities.clear();
  for (const OpenMesh::VertexHandle v : store.vertices())
    mesh.velocities.emplace_back(store.property(parts[0], v), store.property(parts[1], v),
                                 store.property(parts[2], v));
}

Mesh read_with(io::BaseReader& reader, std::istream& stream) {
  // The readers keep state, and print their complaints.
  static std::mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  omerr().disable();
  VertexStore store;
  Mesh mesh;
  FaceCollector collector(store, mesh);
  io::Options options(io::Options::Custom);
  try {
    if (!reader.read(stream, collector, options)) throw InputError("it is damaged, or no mesh");
  } catch (const std::ios::failure&) {
    throw InputError("it is truncated or damaged");
  }
  for (const OpenMesh::VertexHandle v : store.vertices())
    mesh.positions.emplace_back(store.point(v)[0], store.point(v)[1], store.point(v)[2]);
  for (const char* prefix : {"v", "v_", "vel_", "velocity_"}) {
    take_velocity<float>(store, prefix, mesh);
    take_velocity<double>(store, prefix, mesh);
  }
  check_mesh(mesh);
  return mesh;
}

std::ifstream open_mesh(const std::filesystem::path& path) {
  constexpr std::uintmax_t most_bytes = 500'000'000;
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw InputError("it cannot be opened");
  if (std::filesystem::file_size(path) > most_bytes)
    throw InputError("it is beyond the limit of 500 MB");
  return stream;
}

/// OpenMesh allocates whatever the header claims, so that is checked first.
void check_ply_header(std::istream& stream) {
  constexpr std::size_t longest = 65536;
  std::string text(longest, ' ');
  stream.read(text.data(), longest);
  const std::size_t end = text.find("end_header");
  if (!text.starts_with("ply") || end == std::string::npos)
    throw InputError("it has no PLY header");
  std::istringstream words(text.substr(0, end));
  bool begins_faces = false;
  for (std::string line; std::getline(words, line);) {
    std::string keyword;
    std::string name;
    double count = -1;
    std::istringstream(line) >> keyword >> name >> count;
    if (begins_faces && keyword == "property" && name != "list")
      throw InputError(
          "its faces have another property before their vertices, which cannot be read");
    if (keyword != "comment") begins_faces = keyword == "element" && name == "face";
    if (keyword == "element")
      check_mesh_size(name == "vertex" ? count : 0, name == "vertex" ? 0 : count);
  }
  stream.clear();
  stream.seekg(0);
}

}  // namespace

Mesh read_ply(const std::filesystem::path& path) {
  std::ifstream stream = open_mesh(path);
  check_ply_header(stream);
  stream.exceptions(std::ios::failbit);
  return read_with(io::PLYReader(), stream);
}

Mesh read_obj(const std::filesystem::path& path) {
  std::ifstream stream = open_mesh(path);
  // OpenMesh skips what it does not know, and the format has no count to go by.
  bool has_content = false;
  for (std::string line; std::getline(stream, line);) {
    if (stream.eof()) throw InputError("it is truncated: its last line has no end");
    std::string word;
    std::istringstream(line) >> word;
    has_content |= !word.empty() && word[0] != '#' && word != "o" && word != "g" && word != "s" &&
                   !word.ends_with("mtl") && word != "mtllib";
  }
  stream.clear();
  stream.seekg(0);
  Mesh mesh = read_with(io::OBJReader(), stream);
  if (mesh.triangles.empty() && has_content)
    throw InputError("it is not empty, but has no faces that can be read");
  return mesh;
}

}  // namespace billow
