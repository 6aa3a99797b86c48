// Frames from OpenVDB. Blender's caches are placed by their config files, and others by their
// transforms, on the lattice of the first frame's density.

#include <fmt/format.h>

#include <glm/ext/matrix_transform.hpp>
#include <map>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"
#include "formats/volumes/vdb.hpp"
#include "grid/region.hpp"
#include "import/read/blender_cache.hpp"
#include "import/read/frame_reader.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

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
  SparseFrames(Selection selection, const ImportOptions& options)
      : FrameReader(std::move(selection), options) {
    // The transform of an empty grid need not mean anything.
    GridHeader::Sparse first = *selection_.density.header.sparse;
    for (int index = 1; first.active.empty() && index < selection_.files(); ++index) {
      first = *selection_.density.header_in(file_of(selection_.density, index)).sparse;
    }
    const bool has_blender_name =
        file_of(selection_.density, 0).filename().string().starts_with("fluid_data_") &&
        (selection_.velocity.empty() || selection_.velocity[0].name == "velocity");
    lattice_ = first.to_world;
    if (first.creator.empty() && (first.resolution || has_blender_name)) find_blender_cache();
    measure_domain();
    check_domain();
    note_absent_grids();
    if (!options.flip.empty())
      throw InputError(options.path +
                       ": files.flip is for dense arrays, and a volume has a transform");
    header_.keeps_its_cells = blender_ || first.creator == "Billow";
    if (!header_.keeps_its_cells) read_backgrounds();
    if (blender_) {
      blender_->declare(header_);
      header_.is_clipped = true;
    } else {
      declare_other(first, options.fps > 0);
      header_.is_clipped = std::ranges::any_of(selection_.velocity, [](const Track& track) {
        return track.header.sparse && track.header.sparse->is_clipped;
      });
    }
    settle_cells(options);
  }

 private:
  /// A grid has this value wherever it stores none, as a temperature in kelvin has that of the air.
  void read_backgrounds() {
    for (const Track* track : tracks()) {
      backgrounds_[track->name] = with_error_context(track->header_file.string(), [&] {
        return read_vdb_background(track->header_file, track->header);
      });
    }
  }

  /// Returns the grid of a track in one frame, or its clusters.
  std::vector<GridHeader> grids_of(const Track& track, int index) const {
    const fs::path& file = file_of(track, index);
    const GridHeader whole = track.header_in(file);
    if (whole.sparse->clusters.empty() || whole.sparse->active.empty()) return {whole};
    std::vector<GridHeader> clusters = *track.series->cache->headers_in(file);
    std::erase_if(clusters, [&](const GridHeader& header) {
      return std::ranges::count(whole.sparse->clusters, header.name) == 0;
    });
    return clusters;
  }

  void find_blender_cache() {
    const Track& density = selection_.density;
    blender_.emplace(file_of(density, 0), selection_.file_numbers);
    for (int index = 0; index < selection_.files() && density.header.sparse->resolution; ++index) {
      report_progress("Reading the headers", index, selection_.files());
      const std::optional<GridHeader> header = density.find_header_in(file_of(density, index));
      if (!header || !header->sparse->resolution) continue;
      blender_->find_refinement(*header->sparse->resolution, index);
      break;
    }
  }

  bool has_configs() const { return blender_ && blender_->has_configs(); }

  /// Channels come and go as a matter of course.
  void note_absent_grids() {
    std::vector<const Track*> needed{&selection_.density};
    if (!selection_.velocity.empty() && selection_.density_from != DensityFrom::speed)
      needed.push_back(&selection_.velocity.front());
    for (const Track* track : needed) {
      std::vector<std::string> absent;
      for (int index = 0; index < selection_.files(); ++index) {
        report_progress("Reading the headers", index, selection_.files());
        if (!track->find_header_in(file_of(*track, index)))
          absent.push_back(padded(header_.numbers[index], 1));
      }
      if (absent.empty()) continue;
      header_.notes.push_back(fmt::format("there is no grid {} in frame{} {}, so it is empty there",
                                          track->name, absent.size() > 1 ? "s" : "",
                                          shortened(listed(absent, "and"), 80)));
    }
  }

  /// Returns the transform from a grid's indices to those of the domain's lattice.
  glm::dmat4 to_lattice(const GridHeader& header, int index) const {
    if (!blender_) return glm::inverse(lattice_) * header.sparse->to_world;
    // With an adaptive domain, Blender's own transform is wrong.
    return glm::translate(glm::dmat4(1),
                          glm::dvec3(has_configs() ? blender_->stored(index).lo : ivec3(0)));
  }

  void measure_domain() {
    const Track& density = selection_.density;
    const std::optional<ivec3> resolution = density.header.sparse->resolution;
    Box domain = has_configs() ? blender_->domain() : Box{ivec3(0), resolution.value_or(ivec3(0))};
    for (int index = 0; index < selection_.files(); ++index) {
      report_progress("Reading the headers", index, selection_.files());
      for (const Track& part : selection_.velocity) file_of(part, index);
      const fs::path& file = file_of(density, index);
      const GridHeader header = density.header_in(file);
      with_error_context(file.string(), [&] {
        const glm::dmat4 matrix = to_lattice(header, index);
        if (!std::isfinite(glm::determinant(matrix) + glm::length(matrix[3])))
          throw InputError("its transform is damaged");
        if (!has_configs() && header.sparse->resolution != resolution) {
          throw InputError(
              blender_ ? "the size changes; an adaptive domain needs the cache's config folder"
                       : "the size changes");
        }
        if (!header.sparse->active.empty() && std::abs(voxel_size(matrix) - 1) > 0.01)
          throw InputError("the size of the voxels changes");
        for (const Track* track : {&density, selection_.flame()}) {
          if (track == nullptr) continue;
          for (const GridHeader& grid : grids_of(*track, index))
            domain = united(domain, moved_box(grid.sparse->active, to_lattice(grid, index)));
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
    header_.to_world = {glm::translate(lattice_, glm::dvec3(domain.lo) - 0.5)};
  }

  void declare_other(const GridHeader::Sparse& first, bool has_chosen_fps) {
    SequenceHeader& header = header_;
    header.format =
        first.creator.empty()
            ? "OpenVDB"
            : "OpenVDB from " + first.creator.substr(0, first.creator.find_first_of(" /"));
    if (!first.up_axis.empty() || first.creator.starts_with("Houdini"))
      header.z_up = first.up_axis == "z";
    header.is_usually_z_up = first.creator == "EmberGen";
    if (!first.clusters.empty())
      header.notes.push_back(fmt::format(
          "its {} grids named {} are read together; files.density picks one, such as {}",
          first.clusters.size(), selection_.density.name, first.clusters.front()));
    if (first.fps > 0 && !has_chosen_fps) header.usual_fps = first.fps;
    header.usual_scale = mean_gap(header.numbers) / (voxel_size(lattice_) * header.usual_fps);
    if (first.fps > 0) header.scale = header.usual_scale;
    header.scale_reason = {.detail = "from the voxel size and the fps in the file"};
    const bool knows_its_rate = first.fps > 0 || has_chosen_fps;
    for (const double fps : {header.usual_fps, 30.0, 50.0, 60.0}) {
      if (first.creator != "Billow" && (!knows_its_rate || fps == header.usual_fps))
        header.other_units.push_back({"voxels per second", mean_gap(header.numbers) / fps, fps});
    }
    for (const Track& part : selection_.velocity) {
      const GridHeader last = part.header_in(file_of(part, selection_.files() - 1));
      if (last.is_staggered || !whole_shift(to_lattice(last, 0))) header.on_faces = true;
    }
  }

  void read_track(const Track& track, int index, int first_channel, Array& out) const override {
    const int channels = std::min(std::max(track.header.channels, 1), out.channels);
    const vec3 background =
        backgrounds_.contains(track.name) ? backgrounds_.at(track.name) : vec3(0);
    const auto fill_with_background = [&](Array& array) {
      for (int c = 0; c < channels; ++c) {
        for (std::size_t i = first_channel + c; i < array.values.size(); i += array.channels)
          array.values[i] = background[c + track.component];
      }
    };
    if (background != vec3(0)) fill_with_background(out);
    const std::vector<GridHeader> grids = grids_of(track, index);
    read_grid(track, grids.front(), index, first_channel, out);
    // Where clusters overlap, the value that is farthest from the background counts.
    for (std::size_t cluster = 1; cluster < grids.size(); ++cluster) {
      Array own(out.grid, out.channels);
      fill_with_background(own);
      read_grid(track, grids[cluster], index, first_channel, own);
      for (int c = 0; c < channels; ++c) {
        const float air = background[c + track.component];
        for (std::size_t i = first_channel + c; i < out.values.size(); i += out.channels) {
          if (std::abs(own.values[i] - air) > std::abs(out.values[i] - air))
            out.values[i] = own.values[i];
        }
      }
    }
    if (out.channels > 1 && first_channel + channels >= out.channels && !blender_)
      turn_to_lattice(out);
  }

  void read_grid(const Track& track, const GridHeader& header, int index, int first_channel,
                 Array& out) const {
    const fs::path& file = file_of(track, index);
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
  }

  /// Copies or interpolates one channel; `matrix` leads from the indices of `values` to those of
  /// `out`.
  static void place(const Array& values, int from, const glm::dmat4& matrix, int to, Array& out) {
    const std::optional<ivec3> shift = whole_shift(matrix);
    const glm::dmat4 back = glm::inverse(matrix);
    const Region cells(moved_box(values.grid.cells(), matrix).clipped(out.grid.cells()));
    if (!shift) {
      for_each_cell(cells, [&](ivec3 cell) {
        out.at(cell)[to] = values.sample(back * glm::dvec4(cell, 1), from);
      });
      return;
    }
    cells.for_each([&](const Span& row) {
      const float* in = values.at(row.start - *shift) + from;
      float* placed = out.at(row.start) + to;
      for (Index x = 0; x < row.length; ++x) placed[x * out.channels] = in[x * values.channels];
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

  std::optional<BlenderCache> blender_;
  glm::dmat4 lattice_{1};
  std::map<std::string, vec3> backgrounds_;
};

}  // namespace

std::unique_ptr<FrameReader> read_sparse_frames(Selection selection, const ImportOptions& options) {
  return std::make_unique<SparseFrames>(std::move(selection), options);
}

}  // namespace billow
