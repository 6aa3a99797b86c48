#include "surface/mesh_sequence.hpp"

#include <fmt/format.h>

#include <numeric>

#include "appearance/options.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/meshes/bobj.hpp"
#include "formats/meshes/mesh_file.hpp"
#include "formats/numbered_names.hpp"
#include "formats/text.hpp"
#include "formats/volumes/vdb.hpp"
#include "surface/builtin_surfaces.hpp"
#include "surface/mesh_motion.hpp"

namespace billow {
namespace {

void place_in_world(const BlenderConfig& config, Mesh& mesh) {
  glm::dmat3 axes(config.to_world);
  double longest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    longest = std::max(longest, glm::length(axes[axis]) * config.resolution[axis]);
    axes[axis] = glm::normalize(axes[axis]);
  }
  const glm::dvec3 middle(config.to_world * glm::dvec4(glm::dvec3(config.resolution) / 2.0, 1));
  for (vec3& position : mesh.positions) position = middle + longest * (axes * glm::dvec3(position));
}

float share_off_walls(const glm::mat4& to_cells, ivec3 resolution, vec3 position) {
  const vec3 cell(to_cells * glm::vec4(position, 1));
  const vec3 gaps = glm::min(cell, vec3(resolution) - cell);
  // The walls are a cell thick, and the liquid rounds off within another.
  return glm::smoothstep(1.6F, 3.0F, std::min({gaps.x, gaps.y, gaps.z}));
}

/// Interpolates one component among the samples that are not zero, since a liquid's solver stores
/// none in the air. Returns their weighted sum, and the sum of their weights.
glm::vec2 known_velocity(const Array& velocity, vec3 place, int axis) {
  const vec3 inside = glm::clamp(place, vec3(0), vec3(velocity.grid.size() - 1));
  const ivec3 corner(inside);
  glm::vec2 sums(0);
  for_each_cell(Box{corner, corner + 2}.clipped(velocity.grid.cells()), [&](ivec3 cell) {
    const float* stored = velocity.at(cell);
    const vec3 near = 1.0F - glm::abs(inside - vec3(cell));
    if (stored[0] != 0 || stored[1] != 0 || stored[2] != 0)
      sums += near.x * near.y * near.z * glm::vec2(stored[axis], 1);
  });
  return sums;
}

/// Gives each vertex the velocity of the frame `index` of `grid`, in the world's units per frame. A
/// grid that does not say where it lies has cells of size 1, from the origin on.
void sample_velocities(const Sequence& grid, int index, Mesh& mesh) {
  const Array velocity = grid.read_stored(index).velocity;
  const glm::mat4 to_world =
      grid.header().to_world.empty() ? glm::dmat4(1) : grid.placement(index).to_world;
  const glm::mat4 to_cells = glm::inverse(to_world);
  const auto scale = static_cast<float>(grid.velocity_scale(index));
  const std::vector<vec3> normals = mesh.normals();
  mesh.velocities.resize(mesh.positions.size());
  parallel_for(static_cast<int>(mesh.positions.size()), 1024, [&](int i) {
    const vec3 position(to_cells * glm::vec4(mesh.positions[i], 1));
    const vec3 inward = -glm::normalize(glm::mat3(to_cells) * normals[i]);
    vec3 in_cells(0);
    for (int axis = 0; axis < 3; ++axis) {
      const vec3 place = position - 0.5F + (grid.is_on_faces() ? 0.5F * vec3(unit(axis)) : vec3(0));
      // The mesh may stand a little off the cells that have a velocity.
      constexpr float enough = 0.1F;
      glm::vec2 sums(0);
      for (int depth = 0; depth <= 2 && sums.y < enough; ++depth)
        sums += known_velocity(velocity, place + static_cast<float>(depth) * inward, axis);
      in_cells[axis] = sums.x / std::max(sums.y, 1e-6F);
    }
    mesh.velocities[i] = scale * (glm::mat3(to_world) * in_cells);
  });
}

std::filesystem::path velocities_beside(const std::filesystem::path& bobj) {
  std::string name = bobj.filename().string();
  const std::size_t kind = name.rfind(".bobj");
  return kind == std::string::npos ? "" : bobj.parent_path() / name.replace(kind, 5, ".bvel");
}

/// Returns the area vector of a triangle that faces exactly along an axis, and else zero.
vec3 level_area(vec3 area) {
  constexpr float exactly = 0.99999F;
  return area * vec3(glm::greaterThan(glm::abs(area), vec3(exactly * glm::length(area))));
}

/// Returns the usual frame rate that is near to an estimate, or else that itself.
double nearest_rate(double estimate) {
  constexpr std::array usual{12.0, 15.0, 24.0, 30.0, 48.0, 50.0, 60.0, 100.0, 120.0};
  constexpr double tolerance = 0.08;
  const auto error = [&](double rate) { return std::abs(std::log(rate / estimate)); };
  const double nearest = std::ranges::min(usual, {}, error);
  return error(nearest) < tolerance ? nearest : estimate;
}

}  // namespace

Series find_meshes(const std::filesystem::path& path) {
  constexpr std::array<std::string_view, 5> extensions{".gz", ".bobj", ".ply", ".obj", ".vdb"};
  std::error_code ignored;
  const bool is_of_blender = std::filesystem::is_directory(path / "mesh", ignored) &&
                             std::filesystem::is_directory(path / "config", ignored);
  std::vector<Series> all = find_series(is_of_blender ? path / "mesh" : path, extensions);
  // Blender before 2.82 also saved a preview of each mesh, and the velocities of its vertices.
  return *std::ranges::min_element(all, {}, [](const Series& series) {
    const auto has = [&](const char* word) {
      return series.pattern.find(word) != std::string::npos;
    };
    return std::tuple(has(".bvel"), !series.is_named, has("_preview_"));
  });
}

MeshSequence::MeshSequence(SurfaceFileOptions options) : options_(std::move(options)) {
  constexpr int builtin_frames = 2400;
  if (options_.path.starts_with(builtin_prefix)) {
    numbers_.resize(builtin_frames);
    std::iota(numbers_.begin(), numbers_.end(), 1);
  } else {
    find_files();
  }
  if (options_.fps > 0) fps_ = options_.fps;
  sample_frames_ = choose_sample_frames();
  measure();
  find_velocity();
}

void MeshSequence::find_files() {
  series_ = find_meshes(options_.path);
  numbers_ = series_->numbers();
  const std::filesystem::path& file = series_->first_file();
  const std::string extension = series_->extension();
  if (extension == ".vdb") {
    format_ = Format::level_set;
    const HeaderCache::Headers headers = series_->cache->headers_in(file);
    const auto found = std::ranges::find_if(*headers, &GridHeader::is_a_surface);
    if (found == headers->end())
      throw InputError(fmt::format(
          "{}: it has no level set; in Blender, bake the liquid with Mesh on", file.string()));
    level_set_ = found->name;
    if (!found->sparse->up_axis.empty()) z_up_ = found->sparse->up_axis == "z";
    if (found->sparse->fps > 0) fps_ = found->sparse->fps;
  } else if (extension == ".ply" || extension == ".obj") {
    format_ = extension == ".ply" ? Format::ply : Format::obj;
  } else {
    format_ = Format::bobj;
    z_up_ = true;
    if (BlenderCache cache(file, numbers_); cache.has_configs()) blender_ = std::move(cache);
    has_bvel_ = std::filesystem::exists(velocities_beside(file));
  }
  findings_.push_back({Aspect::meshes,
                       level_set_.empty() ? series_->pattern
                                          : fmt::format("{} in {}", level_set_, series_->pattern),
                       format_ == Format::bobj && !blender_
                           ? Reason{Basis::assumption,
                                    " to be in their own coordinates, as Blender's folder config "
                                    "is not beside them"}
                           : Reason{}});
}

void MeshSequence::find_velocity() {
  std::string path = options_.velocity;
  if (path.empty() && blender_)
    path = (series_->first_file().parent_path().parent_path() / "data").string();
  if (path.empty() && format_ == Format::level_set &&
      std::ranges::count(*series_->cache->headers_in(series_->first_file()), 3,
                         &GridHeader::channels) > 0)
    path = options_.path;
  if (path.empty()) {
    find_vertex_motion();
    return;
  }

  const Sequence& grid = velocity_.emplace(
      ImportOptions{.path = path, .obstacles = "none", .channels = "none", .fps = options_.fps});
  if (!grid.has_velocity() || grid.header().grid.dim() != 3)
    throw InputError(path + ": it has no 3D velocity");
  for (const FrameNumber number : numbers_) {
    if (!std::ranges::binary_search(grid.header().numbers, number))
      throw InputError(fmt::format("{}: it has no frame {}, which the meshes have", path, number));
  }
  if (options_.fps == 0) fps_ = grid.placement().fps;
  findings_.push_back(
      {Aspect::velocity, "a grid in " + path,
       grid.header().to_world.empty()
           ? Reason{Basis::assumption, " to have cells of size 1 from the origin on"}
           : Reason{}});
  for (const ImportFinding& finding : grid.findings()) {
    if (finding.aspect == Aspect::velocity_scale || finding.aspect == Aspect::frame_rate)
      findings_.push_back(finding);
  }
}

// Files do not say per what time their velocities are, but the meshes' own motion does.
void MeshSequence::find_vertex_motion() {
  constexpr double tolerance = 0.2;
  constexpr double slowest_film = 10;
  constexpr double fastest_film = 250;
  const int middle = sample_frames_[sample_frames_.size() / 2];
  const Mesh mesh = read_mesh(middle);
  // Some exporters write the properties even if the solver has left them at zero.
  const auto is_still = [](const Mesh& sample) {
    return std::ranges::all_of(sample.velocities,
                               [](vec3 velocity) { return velocity == vec3(0); });
  };
  has_velocities_ = !is_still(mesh) || !std::ranges::all_of(sample_frames_, [&](int index) {
    return is_still(read_mesh(index));
  });
  if (!has_velocities_) {
    const bool keeps_vertices =
        frames() == 1 || read_mesh(middle > 0 ? middle - 1 : 1).triangles == mesh.triangles;
    findings_.push_back(
        keeps_vertices
            ? ImportFinding{Aspect::velocity, "from how the vertices move"}
            : ImportFinding{Aspect::velocity,
                            "none",
                            {Basis::assumption, " to follow how the shape changes", "velocity"}});
    return;
  }
  const std::optional<double> step = fit_time_step(mesh, moves_of(middle, mesh));
  Reason reason;
  if (step && (has_bvel_ || std::abs(std::log(*step / seconds())) > tolerance)) {
    const double rate = mean_gap(numbers_) / *step;
    if (options_.fps > 0 && !has_bvel_) {
      reason = {Basis::assumption,
                fmt::format(" as set, though the meshes move as at {:.3g}", rate), "fps"};
    } else if (has_bvel_ || rate < slowest_film || rate > fastest_film) {
      velocity_step_ = static_cast<float>(*step);
      findings_.push_back({Aspect::velocity,
                           fmt::format("of the vertices, times {:.3g} for a frame", *step),
                           {Basis::assumption, " to fit how the meshes move"}});
      return;
    } else {
      fps_ = nearest_rate(rate);
      reason = {Basis::assumption, " to fit how the meshes move", "fps"};
    }
  }
  velocity_step_ = seconds();
  findings_.push_back(
      {Aspect::velocity, fmt::format("of the vertices, per second at {:.4g} fps", fps_), reason});
}

std::vector<int> MeshSequence::choose_sample_frames() const {
  constexpr int looks = 7;
  constexpr int builtin_period = 120;
  const int last = (series_ ? frames() : builtin_period) - 1;
  std::vector<int> indices;
  for (int look = 0; look < looks; ++look) {
    if (const int index = last * look / (looks - 1); indices.empty() || indices.back() != index)
      indices.push_back(index);
  }
  if (!series_) return indices;
  const std::vector<std::filesystem::path> all = files();
  const auto size_of = [](const std::filesystem::path& file) {
    std::error_code left_to_the_reader;
    return std::filesystem::file_size(file, left_to_the_reader);
  };
  const auto largest = static_cast<int>(std::ranges::max_element(all, {}, size_of) - all.begin());
  if (std::ranges::count(indices, largest) == 0) indices.push_back(largest);
  return indices;
}

// An open sheet of liquid faces up. A closed one lies flat on its floor and has waves on top, while
// its walls are alike on both sides.
void MeshSequence::settle_up_axis(glm::dvec3 opening, glm::dvec3 floors) {
  constexpr double least_floor = 0.1;
  if (options_.up_axis != UpAxis::automatic) z_up_ = options_.up_axis == UpAxis::z;
  Reason reason;
  if (!z_up_.has_value() && format_ != Format::builtin) {
    z_up_ = std::abs(opening.z) > 0.5 || floors.z > std::max(least_floor, 2 * floors.y);
    reason = {Basis::assumption,
              is_z_up() ? " for pictures, as the liquid is level so" : " for pictures", "up_axis"};
  }
  findings_.push_back({Aspect::up_axis, is_z_up() ? "z" : "y", reason});
}

void MeshSequence::measure() {
  lowest_ = vec3(std::numeric_limits<float>::max());
  highest_ = -lowest_;
  glm::dvec3 opening(0);
  glm::dvec3 floors(0);
  double whole_area = 0;
  for (const int index : sample_frames_) {
    const Mesh mesh = read_mesh(index);
    largest_area_ = std::max(largest_area_, mesh.area());
    most_vertices_ = std::max(most_vertices_, static_cast<int>(mesh.positions.size()));
    whole_area += mesh.area();
    for (const ivec3 triangle : mesh.triangles) {
      opening += mesh.area_vector(triangle);
      floors -= level_area(mesh.area_vector(triangle));
    }
    for (const vec3 position : mesh.positions) {
      lowest_ = glm::min(lowest_, position);
      highest_ = glm::max(highest_, position);
    }
  }
  if (largest_area_ < 1e-12)
    throw InputError(options_.path + ": its meshes have no faces, or no area");
  settle_up_axis(opening / whole_area, floors / whole_area);
  faces_down_ = opening[is_z_up() ? 2 : 1] < -whole_area / 2;
  recent_.clear();  // They were read before their winding was known.
  if (faces_down_)
    findings_.push_back(
        {Aspect::winding, "reversed", {.detail = "as the surface is open and faced down"}});
}

float MeshSequence::seconds() const { return static_cast<float>(mean_gap(numbers_) / fps_); }

std::vector<std::filesystem::path> MeshSequence::files() const {
  std::vector<std::filesystem::path> all;
  for (int index = 0; series_ && index < frames(); ++index)
    all.push_back(series_->file(number(index)));
  return all;
}

Mesh MeshSequence::read_file(int index) const {
  const std::filesystem::path& file = series_->file(number(index));
  const HeaderCache::Headers headers =
      format_ == Format::level_set ? series_->cache->headers_in(file) : nullptr;
  return with_error_context(file.string(), [&] {
    if (format_ == Format::bobj) return read_bobj(*open_bytes(file));
    if (format_ == Format::ply) return read_ply(file);
    if (format_ == Format::obj)
      return read_obj(file, series_->file(number(index > 0 ? index - 1 : frames() - 1)));
    const auto found = std::ranges::find(*headers, level_set_, &GridHeader::name);
    if (found == headers->end()) throw InputError("it has no grid " + level_set_);
    return read_vdb_surface(file, *found);
  });
}

Mesh MeshSequence::read_mesh(int index) const {
  if (!series_)
    return builtin_surface(options_.path.substr(builtin_prefix.size()),
                           static_cast<float>(index) * seconds());
  std::unique_lock lock(recent_mutex_);
  const auto kept = std::ranges::find(recent_, index, &std::pair<int, Mesh>::first);
  if (kept != recent_.end()) return kept->second;
  lock.unlock();

  Mesh mesh = read_file(index);
  const std::filesystem::path& file = series_->file(number(index));
  Checksum sum;
  sum.add_file(file);
  if (has_bvel_) {
    const std::filesystem::path beside = velocities_beside(file);
    with_error_context(beside.string(), [&] {
      mesh.velocities = read_bvel(*open_bytes(beside));
      if (mesh.velocities.size() != mesh.positions.size())
        throw InputError(fmt::format("it has {} velocities for {} vertices", mesh.velocities.size(),
                                     mesh.positions.size()));
    });
    sum.add_file(beside);
  }
  readings_.record(index, sum, file.string());
  if (blender_) place_in_world(blender_->config(index), mesh);
  for (ivec3& triangle : mesh.triangles) {
    if (faces_down_) std::swap(triangle.y, triangle.z);
  }
  mesh = tidied(mesh);

  lock.lock();
  // Displacements need each mesh for three frames in a row.
  if (recent_.size() == 3) recent_.pop_front();
  return recent_.emplace_back(index, std::move(mesh)).second;
}

std::vector<vec3> MeshSequence::moves_of(int index, const Mesh& mesh) const {
  std::vector<std::pair<int, Mesh>> neighbours;
  for (const int side : {-1, 1}) {
    if (index + side >= 0 && index + side < frames())
      neighbours.emplace_back(side, read_mesh(index + side));
  }
  // The vertices' own ways are surer than an estimate.
  const auto is_alike = [&](const auto& other) { return other.second.triangles == mesh.triangles; };
  const bool has_alike = std::ranges::any_of(neighbours, is_alike);
  std::erase_if(neighbours, [&](const auto& other) {
    return other.second.triangles.empty() || (has_alike && !is_alike(other));
  });
  std::vector<vec3> moves(mesh.positions.size(), vec3(0));
  for (const auto& [side, other] : neighbours) {
    const std::vector<vec3> own = displacements(mesh, other);
    for (std::size_t i = 0; i < own.size(); ++i)
      moves[i] += own[i] * (static_cast<float>(side) / static_cast<float>(neighbours.size()));
  }
  return moves;
}

int MeshSequence::velocity_index(int index) const {
  const std::vector<FrameNumber>& numbers = velocity_.value().header().numbers;
  return static_cast<int>(std::ranges::lower_bound(numbers, number(index)) - numbers.begin());
}

std::string MeshSequence::checksum(int index) const {
  if (!readings_.find(index)) read_mesh(index);
  return fingerprint(readings_.find(index).value_or("") +
                     (velocity_ ? velocity_->checksum(velocity_index(index)) : ""));
}

SurfaceFrame MeshSequence::read(int index) const {
  SurfaceFrame frame{read_mesh(index)};
  Mesh& mesh = frame.mesh;
  if (velocity_) {
    const std::vector<FrameNumber>& numbers = velocity_->header().numbers;
    sample_velocities(*velocity_, velocity_index(index), mesh);
    const auto steps = static_cast<float>(mean_gap(numbers_) / mean_gap(numbers));
    for (vec3& velocity : mesh.velocities) velocity *= steps;
  } else if (!has_velocities_ || mesh.velocities.empty()) {
    mesh.velocities = moves_of(index, mesh);
  } else {
    for (vec3& velocity : mesh.velocities) velocity *= velocity_step_;
  }

  frame.off_walls.assign(mesh.positions.size(), 1);
  if (!blender_) return frame;
  const BlenderConfig& config = blender_->config(index);
  const glm::mat4 to_cells = glm::inverse(config.to_world);
  std::ranges::transform(mesh.positions, frame.off_walls.begin(), [&](vec3 position) {
    return share_off_walls(to_cells, config.resolution, position);
  });
  return frame;
}

}  // namespace billow
