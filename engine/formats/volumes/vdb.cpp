// The only file that includes OpenVDB, which is slow to compile.

#include "formats/volumes/vdb.hpp"

#include <fmt/format.h>
#include <openvdb/openvdb.h>
#include <openvdb/tools/MeshToVolume.h>
#include <openvdb/tools/VolumeToMesh.h>

#ifdef BILLOW_HAS_LOG4CPLUS
#include <log4cplus/logger.h>
#endif

#include <fstream>
#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <map>
#include <mutex>
#include <sstream>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"
#include "formats/volumes/vdb_structure.hpp"

namespace billow {
namespace {

namespace vdb = openvdb;

/// The grids whose values are single real numbers.
#if OPENVDB_LIBRARY_MAJOR_VERSION_NUMBER >= 13
using RealGrids = vdb::TypeList<vdb::FloatGrid, vdb::DoubleGrid, vdb::HalfGrid>;
#else
using RealGrids = vdb::TypeList<vdb::FloatGrid, vdb::DoubleGrid>;
#endif
using ScalarGrids = RealGrids::Append<vdb::Int32Grid>;
using VectorGrids = vdb::TypeList<vdb::Vec3SGrid, vdb::Vec3DGrid>;

/// OpenVDB 13 writes this version of the format. It only adds a type of grid, so an older library
/// either reads such a file whole or names the type that it lacks.
constexpr std::uint32_t half_grid_version = 225;

ivec3 to_glm(const vdb::Vec3i& v) { return {v.x(), v.y(), v.z()}; }

/// Some builds of OpenVDB log to standard output, which belongs to the program's results.
void initialize() {
  vdb::initialize();
#ifdef BILLOW_HAS_LOG4CPLUS
  static std::once_flag silenced;
  std::call_once(silenced, [] {
    log4cplus::Logger::getInstance("openvdb").setLogLevel(log4cplus::OFF_LOG_LEVEL);
  });
#endif
}

std::string newer_than_the_library(std::string_view subject) {
  return fmt::format("{} is newer than this build's OpenVDB {}.{}", subject,
                     OPENVDB_LIBRARY_MAJOR_VERSION_NUMBER, OPENVDB_LIBRARY_MINOR_VERSION_NUMBER);
}

/// Opens a file for `use`, and turns whatever the library throws into an `InputError`.
template <class Use>
auto with_file(const std::filesystem::path& path, const Use& use) {
  const std::unique_ptr<ByteStream> stream = open_bytes(path);
  check_vdb_structure(*stream, std::filesystem::file_size(path));
  initialize();
  try {
    vdb::io::File file(path.string());
    file.open(/*delayLoad=*/false);
    return use(file);
  } catch (const InputError&) {
    throw;
  } catch (const vdb::LookupError& fault) {
    throw InputError(fmt::format("{}, or is a program's own ({})",
                                 newer_than_the_library("a grid's type"),
                                 shortened(fault.what(), 160)));
  } catch (const std::exception& fault) {
    throw InputError(fmt::format("it is damaged ({})", shortened(fault.what(), 160)));
  }
}

template <class T>
std::optional<T> noted(const vdb::MetaMap& map, const char* name) {
  const auto item = map.getMetadata<vdb::TypedMetadata<T>>(name);
  return item ? std::optional(item->value()) : std::nullopt;
}

double noted_fps(const vdb::MetaMap& map) {
  const double fps = noted<double>(map, "fps").value_or(noted<float>(map, "fps").value_or(0));
  return std::isnormal(fps) && fps > 0 ? fps
                                       : std::max(noted<std::int32_t>(map, "fps").value_or(0), 0);
}

/// Some programs name themselves only in the keys of their metadata.
std::string maker_of(const vdb::MetaMap& file, const vdb::MetaMap& grid) {
  for (const vdb::MetaMap* map : {&file, &grid}) {
    for (auto item = map->beginMeta(); item != map->endMeta(); ++item) {
      if (lower_case(item->first).starts_with("embergen")) return "EmberGen";
    }
  }
  return noted<std::string>(file, "creator").value_or("");
}

Box active_box(vdb::io::File& file, const std::string& name, const vdb::GridBase& grid) {
  std::optional lo = noted<vdb::Vec3i>(grid, "file_bbox_min");
  std::optional hi = noted<vdb::Vec3i>(grid, "file_bbox_max");
  if (!lo || !hi) {
    const vdb::CoordBBox box = file.readGrid(name)->evalActiveVoxelBoundingBox();
    lo = box.min().asVec3i();
    hi = box.max().asVec3i();
  }
  if (glm::any(glm::greaterThan(to_glm(*lo), to_glm(*hi)))) return {};
  constexpr int farthest = 1 << 29;  // So that sizes cannot overflow; they are checked before use.
  return {glm::clamp(to_glm(*lo), -farthest, farthest),
          glm::clamp(to_glm(*hi), -farthest, farthest) + 1};
}

GridHeader header_of(vdb::io::File& file, const std::string& name) {
  GridHeader header{.name = name, .kind = GridHeader::Kind::other};
  GridHeader::Sparse& sparse = header.sparse.emplace(GridHeader::Sparse{});
  vdb::GridBase::Ptr grid;
  try {
    grid = file.readGridMetadata(name);
  } catch (const vdb::KeyError&) {  // A kind of tree that only its writer knows.
    return header;
  } catch (const vdb::LookupError&) {
    return header;
  }
  grid->apply<ScalarGrids>([&](const auto& /*typed*/) { header.channels = 1; });
  grid->apply<VectorGrids>([&](const auto& /*typed*/) { header.channels = 3; });
  if (header.channels == 0) return header;
  if (!grid->transform().isLinear()) {
    header.fault = "it has a frustum transform; resample it to a box first";
    return header;
  }
  if (file.fileVersion() > std::max(vdb::OPENVDB_FILE_VERSION, half_grid_version))
    header.note =
        newer_than_the_library(fmt::format("the file format, version {},", file.fileVersion()));

  header.kind = grid->valueType() == "int32" ? GridHeader::Kind::flags : GridHeader::Kind::values;
  if (grid->getGridClass() == vdb::GRID_LEVEL_SET) header.kind = GridHeader::Kind::level_set;
  header.is_staggered = grid->getGridClass() == vdb::GRID_STAGGERED;

  const vdb::MetaMap::Ptr of_file = file.getMetadata();
  sparse.active = active_box(file, name, *grid);
  if (const auto size = noted<vdb::Vec3i>(*grid, "file_base_resolution"))
    sparse.resolution = to_glm(*size);
  // OpenVDB's matrices act on rows and are stored by rows, which in memory is the same as GLM's.
  sparse.to_world =
      glm::make_mat4(grid->transform().baseMap()->getAffineMap()->getMat4().asPointer());
  sparse.creator = maker_of(*of_file, *grid);
  sparse.up_axis = noted<std::string>(*of_file, "up_axis").value_or("");
  sparse.is_clipped = noted<bool>(*grid, "only_near_smoke").value_or(false);
  sparse.fps = std::max(noted_fps(*of_file), noted_fps(*grid));
  return header;
}

/// Adds a header for each set of grids that share a name and a kind.
void add_joined_clusters(std::vector<GridHeader>& headers) {
  std::map<std::string, std::vector<GridHeader*>> namesakes;
  for (GridHeader& header : headers) {
    const std::size_t bracket = header.name.rfind('[');
    if (header.kind != GridHeader::Kind::other && header.name.ends_with(']') && bracket > 0 &&
        bracket != std::string::npos)
      namesakes[header.name.substr(0, bracket)].push_back(&header);
  }
  std::vector<GridHeader> joined;
  for (const auto& [name, clusters] : namesakes) {
    GridHeader whole = **std::ranges::max_element(clusters, {}, [](const GridHeader* cluster) {
      return !cluster->sparse.value().active.empty();
    });
    whole.name = name;
    const auto is_alike = [&](const GridHeader* cluster) {
      return cluster->kind == whole.kind && cluster->channels == whole.channels;
    };
    if (clusters.size() < 2 || whole.is_a_surface() || !std::ranges::all_of(clusters, is_alike))
      continue;
    for (GridHeader* cluster : clusters) {
      cluster->sparse.value().is_a_cluster = true;
      whole.sparse.value().clusters.push_back(cluster->name);
    }
    joined.push_back(std::move(whole));
  }
  headers.insert(headers.end(), joined.begin(), joined.end());
}

template <class Tree>
void copy_values(const Tree& tree, const Box& box, Array& array) {
  const auto& root = tree.root();
  float* out = array.values.data();
  for_each_row(box, [&](ivec3 p) {
    const typename Tree::LeafNodeType* leaf = nullptr;
    typename Tree::ValueType value{};
    for (; p.x < box.hi.x; ++p.x) {
      const vdb::Coord cell(p.x, p.y, p.z);
      if (p.x == box.lo.x || p.x % 8 == 0) {
        leaf = root.probeConstLeaf(cell);
        if (leaf == nullptr) value = root.getValue(cell);
      }
      if (leaf != nullptr) value = leaf->getValue(cell);
      if constexpr (vdb::VecTraits<decltype(value)>::IsVec) {
        for (int axis = 0; axis < 3; ++axis) *out++ = static_cast<float>(value[axis]);
      } else {
        *out++ = static_cast<float>(value);
      }
    }
  });
}

/// One row of all the components of a grid. They are all zero outside `begin` to `end`, which are
/// the borders of leaves.
struct ComponentRows {
  void read(const GridReader& reader, ivec3 row) {
    const std::size_t count = reader.components.size();
    std::array<Span, 3> spans;
    begin = reader.grid.size().x;
    end = 0;
    for (std::size_t c = 0; c < count; ++c) {
      spans[c] = reader.components[c](row, values[c].data());
      if (spans[c].length == 0) continue;
      begin = std::min(begin, spans[c].start.x);
      end = std::max(end, spans[c].end());
    }
    if (begin >= end) return;
    constexpr int side = vdb::FloatTree::LeafNodeType::DIM;
    begin = begin / side * side;
    end = (end + side - 1) / side * side;
    for (std::size_t c = 0; c < (count > 1 ? 3 : 1); ++c) {
      float* own = values[c].data();
      std::fill(own + begin, own + std::clamp(spans[c].start.x, begin, end), 0.0F);
      std::fill(own + std::clamp(spans[c].end(), begin, end), own + end, 0.0F);
    }
  }

  vec3 vector_at(int x) const { return {values[0][x], values[1][x], values[2][x]}; }

  std::array<RowBuffer<float>, 3> values;
  int begin = 0;
  int end = 0;
};

/// A grid that compresses its leaves on all threads, where the library's own takes one.
template <class Base>
class ParallelGrid final : public Base {
 public:
  void writeBuffers(std::ostream& file) const override {
    std::vector<const typename Base::TreeType::LeafNodeType*> leaves;
    for (auto leaf = this->tree().cbeginLeaf(); leaf; ++leaf) leaves.push_back(&*leaf);
    constexpr int leaves_per_task = 16;
    constexpr int leaves_at_once = leaves_per_task * Chunks::most;
    for (std::span rest(leaves); !rest.empty();) {
      const int count = static_cast<int>(std::min<std::size_t>(rest.size(), leaves_at_once));
      const Chunks chunks(count, leaves_per_task);
      std::vector<std::string> parts(chunks.size());
      run_tasks(chunks.size(), [&](int chunk) {
        std::ostringstream part;
        part.copyfmt(file);  // The library keeps the kind of compression in the stream.
        for (int i = chunks.begin(chunk); i < chunks.end(chunk); ++i)
          rest[i]->writeBuffers(part, this->saveFloatAsHalf());
        parts[chunk] = std::move(part).str();
      });
      for (const std::string& part : parts) file.write(part.data(), std::ssize(part));
      rest = rest.subspan(count);
    }
  }
};

/// Builds the leaves directly, a row of them in each task, and then hangs them into the tree.
template <class SparseGrid, class ValueAt>
vdb::GridBase::Ptr sparse_copy(const GridReader& reader, const ValueAt& value_at) {
  using Leaf = typename SparseGrid::TreeType::LeafNodeType;
  using Value = typename Leaf::ValueType;
  constexpr int side = Leaf::DIM;
  const ivec3 counts = (reader.grid.size() + side - 1) / side;
  std::vector<std::vector<std::unique_ptr<Leaf>>> rows_of_leaves(Index{counts.y} * counts.z);
  parallel_for(counts.y * counts.z, 1, [&](int index) {
    const ivec3 corner = ivec3(0, index % counts.y, index / counts.y) * side;
    std::vector<std::unique_ptr<Leaf>>& leaves = rows_of_leaves[index];
    ComponentRows row;
    for_each_row(Box{corner, corner + side}.clipped(reader.grid.cells()), [&](ivec3 start) {
      row.read(reader, start);
      if (row.begin >= row.end) return;
      leaves.resize(counts.x);
      // A leaf has a plane of values, and a word of its mask, for each x.
      const vdb::Index in_plane = Leaf::coordToOffset({0, start.y, start.z});
      for (int first = row.begin; first < row.end; first += side) {
        std::array<Value, side> values;
        std::array<bool, side> are_on{};
        for (int x = 0; x < side; ++x) {
          values[x] = value_at(row, first + x);
          are_on[x] = values[x] != vdb::zeroVal<Value>();
        }
        if (are_on == decltype(are_on){}) continue;
        std::unique_ptr<Leaf>& leaf = leaves[first / side];
        if (!leaf) leaf = std::make_unique<Leaf>(vdb::Coord(first, start.y, start.z));
        Value* out = leaf->buffer().data() + in_plane;
        for (int x = 0; x < side; ++x) {
          out[Index{x} * side * side] = values[x];
          leaf->getValueMask().template getWord<std::uint64_t>(x) |= std::uint64_t{are_on[x]}
                                                                     << in_plane;
        }
      }
    });
  });
  const auto grid = std::make_shared<ParallelGrid<SparseGrid>>();
  for (auto& leaves : rows_of_leaves) {
    for (std::unique_ptr<Leaf>& leaf : leaves) {
      if (leaf) grid->tree().addLeaf(leaf.release());
    }
  }
  return grid;
}

vdb::GridBase::Ptr sparse_grid(const VdbGrid& source, const VdbMetadata& metadata) {
  vdb::GridBase::Ptr grid;
  if (source.values.components.size() == 1) {
    grid = sparse_copy<vdb::FloatGrid>(
        source.values, [](const ComponentRows& row, int x) { return row.values[0][x]; });
    grid->setGridClass(vdb::GRID_FOG_VOLUME);
  } else {
    const glm::mat3 to_stored(source.is_plain_vector
                                  ? glm::dmat3(1)
                                  : glm::dmat3(source.to_world) * (metadata.fps / metadata.step));
    grid = sparse_copy<vdb::Vec3SGrid>(source.values, [to_stored](const ComponentRows& row, int x) {
      const vec3 stored = to_stored * row.vector_at(x);
      return vdb::Vec3s(stored.x, stored.y, stored.z);
    });
    if (!source.is_plain_vector) {
      grid->setGridClass(vdb::GRID_STAGGERED);
      grid->setVectorType(vdb::VEC_CONTRAVARIANT_RELATIVE);
    }
  }
  const glm::dmat4 from_index = glm::translate(source.to_world, glm::dvec3(0.5));
  const ivec3 size = source.values.grid.size();
  grid->setTransform(
      vdb::math::Transform::createLinearTransform(vdb::Mat4d(glm::value_ptr(from_index))));
  grid->setName(source.name);
  grid->setSaveFloatAsHalf(metadata.half);
  grid->insertMeta("file_base_resolution", vdb::Vec3IMetadata(vdb::Vec3i(size.x, size.y, size.z)));
  grid->insertMeta("fps", vdb::DoubleMetadata(metadata.fps));
  if (source.is_clipped) grid->insertMeta("only_near_smoke", vdb::BoolMetadata(true));
  return grid;
}

/// The library's own writer of files does not notice a full disk.
struct CheckedWriter : vdb::io::Archive {
  void write_to(const std::filesystem::path& path, const vdb::GridCPtrVec& grids,
                const vdb::MetaMap& metadata) const {
    std::ofstream stream(path, std::ios::binary);
    if (stream) Archive::write(stream, grids, /*seekable=*/true, metadata);
    stream.close();
    if (!stream) throw std::system_error(errno, std::generic_category());
  }
};

}  // namespace

std::vector<GridHeader> read_vdb_headers(const std::filesystem::path& path) {
  return with_file(path, [](vdb::io::File& file) {
    std::vector<GridHeader> headers;
    for (auto name = file.beginName(); name != file.endName(); ++name)
      headers.push_back(header_of(file, *name));
    add_joined_clusters(headers);
    return headers;
  });
}

Array read_vdb_grid(const std::filesystem::path& path, const GridHeader& header) {
  const Box& box = header.sparse.value().active;
  if (box.empty()) return {};
  check_readable_size(box.size(), header.channels);
  return with_file(path, [&](vdb::io::File& file) {
    const vdb::GridBase::Ptr grid = file.readGrid(header.name);
    Array array(Grid(3, box.size()), header.channels);
    grid->apply<ScalarGrids::Append<VectorGrids>>(
        [&](const auto& typed) { copy_values(typed.tree(), box, array); });
    return array;
  });
}

vec3 read_vdb_background(const std::filesystem::path& path, const GridHeader& header) {
  return with_file(path, [&](vdb::io::File& file) {
    const std::vector<std::string>& clusters = header.sparse.value().clusters;
    const vdb::GridBase::Ptr grid =
        file.readGrid(clusters.empty() ? header.name : clusters.front());
    Array beyond(Grid(3, ivec3(1)), 3);
    const ivec3 far(1 << 30);
    grid->apply<ScalarGrids::Append<VectorGrids>>(
        [&](const auto& typed) { copy_values(typed.tree(), {far, far + 1}, beyond); });
    return glm::make_vec3(beyond.values.data());
  });
}

Mesh read_vdb_surface(const std::filesystem::path& path, const GridHeader& header) {
  return with_file(path, [&](vdb::io::File& file) {
    // A band is some voxels thick, and gives a vertex for each of its columns.
    constexpr std::int64_t most_voxels = std::int64_t{16} * Mesh::most_vertices;
    if (noted<std::int64_t>(*file.readGridMetadata(header.name), "file_voxel_count").value_or(0) >
        most_voxels)
      throw InputError(
          fmt::format("{} has more than the limit of {} active voxels", header.name, most_voxels));
    vdb::FloatGrid::Ptr grid;
    file.readGrid(header.name)->apply<RealGrids>([&](const auto& typed) {
      grid = std::make_shared<vdb::FloatGrid>(typed);
    });
    if (!grid) throw InputError(header.name + " is no grid of real numbers");
    std::vector<vdb::Vec3s> points;
    std::vector<vdb::Vec4I> quads;
    vdb::tools::volumeToMesh(*grid, points, quads, 0.0);
    check_mesh_size(static_cast<double>(points.size()), 2 * static_cast<double>(quads.size()));
    Mesh mesh;
    for (const vdb::Vec3s& point : points)
      mesh.positions.emplace_back(point.x(), point.y(), point.z());
    // Its quads are clockwise.
    for (const vdb::Vec4I& quad : quads)
      mesh.triangles.insert(mesh.triangles.end(),
                            {ivec3(quad[0], quad[2], quad[1]), ivec3(quad[0], quad[3], quad[2])});
    check_mesh(mesh);
    return mesh;
  });
}

Array distances_to_mesh(const Mesh& mesh, const Grid& grid, float band) {
  initialize();
  std::vector<vdb::Vec3s> points;
  std::vector<vdb::Vec3I> triangles;
  points.reserve(mesh.positions.size());
  triangles.reserve(mesh.triangles.size());
  for (const vec3 point : mesh.positions)
    points.emplace_back(point.x - 0.5F, point.y - 0.5F, point.z - 0.5F);
  for (const ivec3 corners : mesh.triangles)
    triangles.emplace_back(corners.x, corners.y, corners.z);
  const vdb::tools::QuadAndTriangleDataAdapter<vdb::Vec3s, vdb::Vec3I> polygons(points, triangles);
  const vdb::FloatGrid::Ptr level_set =
      vdb::tools::meshToVolume<vdb::FloatGrid>(polygons, vdb::math::Transform(), band, band);
  Array distances(grid, 1);
  copy_values(level_set->tree(), grid.cells(), distances);
  return distances;
}

PendingFile prepare_vdb(std::span<const VdbGrid> grids, const VdbMetadata& metadata) {
  initialize();
  vdb::GridCPtrVec sparse;
  for (const VdbGrid& grid : grids) sparse.push_back(sparse_grid(grid, metadata));
  vdb::MetaMap notes;
  notes.insertMeta("creator", vdb::StringMetadata("Billow"));
  notes.insertMeta("up_axis", vdb::StringMetadata(metadata.z_up ? "z" : "y"));
  notes.insertMeta("fps", vdb::DoubleMetadata(metadata.fps));
  return [sparse, notes](const std::filesystem::path& path) {
    replace_file(path, [&](const std::filesystem::path& partial) {
      CheckedWriter().write_to(partial, sparse, notes);
    });
  };
}

}  // namespace billow
