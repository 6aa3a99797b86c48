// Frames from OpenVDB. Blender's caches are placed by their config files, and others by their
// transforms, on the lattice of the first frame's density.

#include <fmt/format.h>

#include <glm/ext/matrix_transform.hpp>

#include "core/error.hpp"
#include "formats/blender_config.hpp"
#include "formats/readers.hpp"
#include "grid/channel.hpp"
#include "grid/region.hpp"
#include "import/frame_reader.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

/// Blender's solver counts this many of its time units to a second.
constexpr double blender_units_per_second = 2.5;

double voxel_size(const glm::dmat4& to_world) {
  return std::cbrt(std::abs(glm::determinant(glm::dmat3(to_world))));
}

/// The cells whose centres lie in `box` once that is moved by `matrix`.
Box moved_box(const Box& box, const glm::dmat4& matrix) {
  if (box.empty()) return {};
  constexpr double farthest = 1 << 29;
  glm::dvec3 lo(farthest);
  glm::dvec3 hi(-farthest);
  for_each_cell({ivec3(0), ivec3(2)}, [&](ivec3 corner) {
    const glm::dvec3 point = matrix * glm::dvec4(glm::dvec3(box.lo + corner * box.size()) - 0.5, 1);
    lo = glm::max(glm::min(lo, point), -farthest);
    hi = glm::min(glm::max(hi, point), farthest);
  });
  return {glm::ceil(lo), ivec3(glm::floor(hi)) + 1};
}

/// The whole number of cells by which `matrix` moves, if that is all it does.
std::optional<ivec3> whole_shift(const glm::dmat4& matrix) {
  const glm::dvec3 shift = glm::round(glm::clamp(glm::dvec3(matrix[3]), -1e9, 1e9));
  const glm::dmat4 rest = matrix - glm::translate(glm::dmat4(1), shift);
  const bool is_close = glm::length(rest[0]) + glm::length(rest[1]) + glm::length(rest[2]) < 1e-5 &&
                        glm::length(rest[3]) < 1e-2;
  return is_close ? std::optional(ivec3(shift)) : std::nullopt;
}

class SparseFrames final : public FrameReader {
 public:
  explicit SparseFrames(Selection selection) : FrameReader(std::move(selection)) {
    // The transform of an empty grid need not mean anything.
    GridHeader::Sparse first = *selection_.density.header.sparse;
    for (int index = 1; first.active.empty() && index < selection_.files; ++index) {
      first = *selection_.density.header_in(file_of(selection_.density, index)).sparse;
    }
    const bool has_blender_name =
        file_of(selection_.density, 0).filename().string().starts_with("fluid_data_") &&
        (selection_.velocity.empty() || selection_.velocity[0].name == "velocity");
    is_blender_ = first.creator.empty() && (first.resolution || has_blender_name);
    lattice_ = first.to_world;
    header_.frames = selection_.files;
    if (is_blender_) read_configs();
    measure_domain();
    check_domain();
    is_blender_ ? declare_blender() : declare_other(first);
  }

 private:
  void read_configs() {
    const fs::path data = file_of(selection_.density, 0).parent_path();
    for (const fs::path& folder : {data.parent_path() / "config", data}) {
      const auto file = [&](int index) {
        return folder / fmt::format("config_{:04}.uni", selection_.first_number + index);
      };
      std::error_code ignored;
      if (!fs::exists(file(0), ignored) && !fs::exists(file(selection_.files - 1), ignored))
        continue;
      for (int index = 0; index < selection_.files; ++index) {
        configs_.push_back(with_error_context(
            file(index).string(), [&] { return read_blender_config(*open_bytes(file(index))); }));
        if (configs_.back().resolution == configs_.front().resolution) continue;
        throw InputError(fmt::format("{}: the size of the domain changes", file(index).string()));
      }
      // Blender's noise grids are finer than the config says.
      constexpr int max_refinement = 16;
      const std::optional<ivec3> resolution = selection_.density.header.sparse->resolution;
      refinement_ = resolution ? std::clamp(resolution->x / configs_.front().stored.size().x, 1,
                                            max_refinement)
                               : 1;
      return;
    }
  }

  /// Returns the transform from a grid's indices to those of the domain's lattice.
  glm::dmat4 to_lattice(const GridHeader& header, int index) const {
    if (!is_blender_) return glm::inverse(lattice_) * header.sparse->to_world;
    // With an adaptive domain, Blender's own transform is wrong.
    return glm::translate(
        glm::dmat4(1),
        glm::dvec3(configs_.empty() ? ivec3(0) : configs_[index].stored.lo * refinement_));
  }

  void measure_domain() {
    const Track& density = selection_.density;
    const std::optional<ivec3> resolution = density.header.sparse->resolution;
    Box domain{ivec3(0), configs_.empty() ? resolution.value_or(ivec3(0))
                                          : configs_.front().resolution * refinement_};
    for (int index = 0; index < selection_.files; ++index) {
      for (const Track& part : selection_.velocity) part.header_in(file_of(part, index));
      const fs::path& file = file_of(density, index);
      const GridHeader header = density.header_in(file);
      with_error_context(file.string(), [&] {
        const glm::dmat4 matrix = to_lattice(header, index);
        if (!std::isfinite(glm::determinant(matrix) + glm::length(matrix[3])))
          throw InputError("its transform is damaged");
        if (configs_.empty() && header.sparse->resolution != resolution) {
          throw InputError(
              is_blender_ ? "the size changes; an adaptive domain needs the cache's config folder"
                          : "the size changes");
        }
        if (!header.sparse->active.empty() && std::abs(voxel_size(matrix) - 1) > 0.01)
          throw InputError("the size of the voxels changes");
        domain = united(domain, moved_box(header.sparse->active, matrix));
        if (const Track* flame = selection_.channel(flame_name)) {
          const GridHeader of_flame = flame->header_in(file_of(*flame, index));
          domain = united(domain, moved_box(of_flame.sparse->active, to_lattice(of_flame, index)));
        }
        check_readable_size(glm::dvec3(domain.hi) - glm::dvec3(domain.lo),
                            selection_.velocity.empty() ? 1 : 4);
      });
    }
    if (domain.empty()) {
      throw InputError(fmt::format("{}: {} is empty in every frame", file_of(density, 0).string(),
                                   density.name));
    }
    header_.origin = domain.lo;
    header_.grid = Grid(domain.size().z == 1 ? 2 : 3, domain.size());
    header_.to_world = glm::translate(lattice_, glm::dvec3(domain.lo) - 0.5);
  }

  void declare_blender() {
    SequenceHeader& header = header_;
    header.format = "Blender cache";
    header.z_up = header.on_faces = header.leading = true;
    header.scale = header.usual_scale = blender_units_per_second / header.usual_fps;
    header.scale_basis = "assumed for 24 fps, as there are no two config files";
    if (configs_.empty()) return;
    header.to_world =
        glm::translate(glm::scale(configs_.front().to_world, glm::dvec3(1.0 / refinement_)),
                       glm::dvec3(header.origin));
    const double step =
        (configs_.back().time - configs_.front().time) / std::max(header.frames - 1, 1);
    if (step <= 0) return;
    header.scale = step;
    header.scale_basis = "from the config files";
  }

  void declare_other(const GridHeader::Sparse& first) {
    SequenceHeader& header = header_;
    header.format =
        first.creator.empty()
            ? "OpenVDB"
            : "OpenVDB from " + first.creator.substr(0, first.creator.find_first_of(" /"));
    if (!first.up_axis.empty() || first.creator.starts_with("Houdini"))
      header.z_up = first.up_axis == "z";
    if (first.fps > 0) header.usual_fps = first.fps;
    header.usual_scale = 1 / (voxel_size(lattice_) * header.usual_fps);
    if (first.fps > 0) header.scale = header.usual_scale;
    header.scale_basis = "from the voxel size and the fps in the file";
    for (const Track& part : selection_.velocity) {
      const GridHeader last = part.header_in(file_of(part, selection_.files - 1));
      if (last.is_staggered || !whole_shift(to_lattice(last, 0))) header.on_faces = true;
    }
  }

  void read_track(const Track& track, int index, int first_channel, Array& out) const override {
    const fs::path& file = file_of(track, index);
    const GridHeader header = track.header_in(file);
    const Array values = with_error_context(
        file.string(), [&] { return reader_for(file).read_sparse(file, header); });
    const glm::dmat4 to_cells =
        glm::translate(glm::dmat4(1), -glm::dvec3(header_.origin)) *
        glm::translate(to_lattice(header, index), glm::dvec3(header.sparse->active.lo));
    const bool is_velocity = out.channels > 1;
    for (int channel = 0; !values.empty() && channel < std::min(values.channels, out.channels);
         ++channel) {
      const int axis = first_channel + channel;
      const bool to_faces = is_velocity && header_.on_faces == true;
      const glm::dvec3 offset = glm::dvec3(unit(axis)) / 2.0;
      // A scalar grid is taken to be a component on faces if it shares the density's lattice.
      const bool from_faces =
          is_velocity && (header.is_staggered || (to_faces && whole_shift(to_cells)));
      place(values, channel + track.component,
            glm::translate(glm::dmat4(1), to_faces ? offset : glm::dvec3(0)) *
                glm::translate(to_cells, from_faces ? -offset : glm::dvec3(0)),
            axis, out);
    }
    const bool is_complete =
        is_velocity && first_channel + std::max(header.channels, 1) >= out.channels;
    if (is_complete && !is_blender_) turn_to_lattice(out);
  }

  /// Copies or interpolates one channel; `matrix` leads from the indices of `values` to those of
  /// `out`.
  static void place(const Array& values, int from, const glm::dmat4& matrix, int to, Array& out) {
    const std::optional<ivec3> shift = whole_shift(matrix);
    const glm::dmat4 back = glm::inverse(matrix);
    Region(moved_box(values.grid.cells(), matrix).clipped(out.grid.cells()))
        .for_each([&](const Span& row) {
          for (ivec3 cell = row.start; cell.x < row.end(); ++cell.x) {
            out.at(cell)[to] = shift ? values.at(cell - *shift)[from]
                                     : values.sample(back * glm::dvec4(cell, 1), from);
          }
        });
  }

  /// Velocities are stored along the world's axes.
  void turn_to_lattice(Array& velocity) const {
    const glm::mat3 turn(glm::inverse(glm::dmat3(lattice_)) * voxel_size(lattice_));
    for (std::size_t i = 0; i < velocity.values.size(); i += velocity.channels) {
      vec3 vector(0);
      std::copy_n(&velocity.values[i], velocity.channels, &vector.x);
      vector = turn * vector;
      std::copy_n(&vector.x, velocity.channels, &velocity.values[i]);
    }
  }

  bool is_blender_ = false;
  glm::dmat4 lattice_{1};
  std::vector<BlenderConfig> configs_;  ///< One config per frame, or none at all.
  int refinement_ = 1;
};

}  // namespace

std::unique_ptr<FrameReader> read_sparse_frames(Selection selection) {
  return std::make_unique<SparseFrames>(std::move(selection));
}

}  // namespace billow
