#pragma once

#include <deque>
#include <mutex>
#include <optional>

#include "grid/mesh.hpp"
#include "import/read/blender_cache.hpp"
#include "import/sequence.hpp"
#include "surface/options.hpp"

namespace billow {

struct SurfaceFrame {
  Mesh mesh;  ///< It lies in the world, and has velocities in units per frame.
  /// It falls from 1 to 0 where a vertex meets a wall, which bends a liquid without making crests.
  std::vector<float> off_walls;
};

/// A moving surface: Blender's liquid cache, PLY or OBJ files, level sets, or one of Billow's own.
class MeshSequence {
 public:
  /// Reads a few frames. Throws `InputError`, naming the file and the cause.
  explicit MeshSequence(SurfaceFileOptions options);

  const SurfaceFileOptions& options() const { return options_; }
  int frames() const { return static_cast<int>(numbers_.size()); }
  /// `index` counts from 0, here and below.
  FrameNumber number(int index) const { return numbers_[index]; }
  SurfaceFrame read(int index) const;
  /// It is as that of a `Sequence`.
  std::string checksum(int index) const;

  bool is_z_up() const { return z_up_.value_or(false); }
  double fps() const { return fps_; }
  /// Returns the time from one frame to the next.
  float seconds() const;
  /// These are some frames spread over the run, and that of the largest file. What follows is
  /// measured on them.
  const std::vector<int>& sample_frames() const { return sample_frames_; }
  double largest_area() const { return largest_area_; }
  int most_vertices() const { return most_vertices_; }
  vec3 lowest() const { return lowest_; }
  vec3 highest() const { return highest_; }

  const std::vector<ImportFinding>& findings() const { return findings_; }
  bool has_files() const { return series_.has_value(); }
  /// Lists its meshes' files.
  std::vector<std::filesystem::path> files() const;

 private:
  enum class Format : std::uint8_t { builtin, bobj, ply, obj, level_set };

  void find_files();
  void find_velocity();
  void find_vertex_motion();
  std::vector<int> choose_sample_frames() const;
  void measure();
  /// `opening` is the sum of the area vectors. `floors` is by how much more lies flat facing down
  /// each axis than up. Both are shares of the area.
  void settle_up_axis(glm::dvec3 opening, glm::dvec3 floors);
  /// Returns the frame of the velocity's files that goes with a mesh.
  int velocity_index(int index) const;
  Mesh read_mesh(int index) const;
  Mesh read_file(int index) const;
  /// Returns how far each vertex moves in a frame, by the meshes before and after.
  std::vector<vec3> moves_of(int index, const Mesh& mesh) const;

  SurfaceFileOptions options_;
  Format format_ = Format::builtin;
  std::optional<Series> series_;
  std::vector<FrameNumber> numbers_;
  std::string level_set_;
  std::optional<BlenderCache> blender_;
  std::optional<Sequence> velocity_;
  bool has_bvel_ = false;
  bool has_velocities_ = false;
  float velocity_step_ = 0;  ///< It turns the velocity of a vertex into units per frame.
  std::optional<bool> z_up_;
  double fps_ = 24;
  std::vector<int> sample_frames_;
  double largest_area_ = 0;
  int most_vertices_ = 0;
  bool faces_down_ = false;  ///< It is an open sheet whose triangles are wound the other way.
  vec3 lowest_{0};
  vec3 highest_{0};
  std::vector<ImportFinding> findings_;
  mutable FirstReadings readings_;
  mutable std::mutex recent_mutex_;
  mutable std::deque<std::pair<int, Mesh>> recent_;  ///< The last meshes read, with their indices.
};

/// Returns the series of meshes at `path`. Throws `InputError` if there is none.
Series find_meshes(const std::filesystem::path& path);

}  // namespace billow
