// Frames from dense arrays: those of every format but OpenVDB.

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <numeric>
#include <utility>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/numbered_names.hpp"
#include "formats/readers.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"
#include "grid/size.hpp"
#include "import/choose/dense_axes.hpp"
#include "import/read/blender_cache.hpp"
#include "import/read/dense_place.hpp"
#include "import/read/dense_resampling.hpp"
#include "import/read/dense_times.hpp"
#include "import/read/frame_reader.hpp"

namespace billow {
namespace {

class DenseFrames final : public FrameReader {
 public:
  DenseFrames(Selection selection, const ImportOptions& options)
      : FrameReader(std::move(selection), options) {
    const std::filesystem::path& file = selection_.file_of(selection_.density, 0);
    const Reader& reader = reader_for(file);
    const DenseAxes axes = likely_axes(selection_, options.axes);
    header_.format = reader.name;
    header_.axes = axes.letters;
    header_.axes_are_certain = axes.are_certain || reader.has_fixed_axes;
    header_.other_axes = axes.others;
    if (selection_.density.header.layout.has_z_up) header_.z_up = true;
    if (reader.has_fixed_axes) {
      header_.z_up = false;
      if (BlenderCache cache(file, selection_.file_numbers); cache.has_configs())
        blender_ = std::move(cache);
    }
    if (selection_.files() == 1) move_to_the_one_file();
    with_error_context(file.string(), [&] {
      check_axes(selection_, header_.axes);
      measure_domain();
      for (const Track* track : tracks())
        axes_[track->name] = axes_of(*track, selection_.density, header_.axes);
      measure_velocity();
    });
    number_frames();
    check_domain();
    for (const Track* track : tracks()) {
      for (int index = 0; index < selection_.files() && track != &selection_.density; ++index)
        checked_header(*track, index);
    }
    read_places_and_times();
    with_error_context(options.path, [&] { take_flips(options.flip, header_); });
    declare_place_and_scale();
    recognise_a_bake();
    if (!reader.has_fixed_axes || !options.obstacles.empty()) look_for_holes(options);
    settle_cells(options);
  }

 private:
  /// Where the last read of a track stopped. A packed stream cannot jump, so frames that share one
  /// file are read on from there.
  struct Cursor {
    std::filesystem::path file;
    std::unique_ptr<ByteStream> stream;
  };

  bool has_time() const { return has_time_axis(header_.axes); }

  void move_to_the_one_file() {
    const auto move_to_file = [&](Track& track) {
      track.header = track.header_in(selection_.file_of(track, 0));
      track.header_file = selection_.file_of(track, 0);
    };
    move_to_file(selection_.density);
    for (std::vector<Track>* group :
         {&selection_.velocity, &selection_.colours, &selection_.channels})
      std::ranges::for_each(*group, move_to_file);
  }

  void number_frames() {
    const Track& density = selection_.density;
    const std::vector<std::int64_t> lengths = density.lengths();
    if (const std::size_t batch = header_.axes.find('b'); batch != std::string::npos)
      header_.notes.push_back(
          fmt::format("this is run {} of {}, counted from 0; files.run picks another",
                      selection_.run, lengths[batch]));
    if (!has_time()) return;
    header_.times.clear();
    header_.times_are_seconds = false;
    moments_ = list_set_frames(selection_, header_.axes);
    header_.numbers.resize(moments_.size());
    std::iota(
        header_.numbers.begin(), header_.numbers.end(),
        reader_for(density.header_file).holds_data_sets ? 1 : density.series->files.begin()->first);
    if (density.header.layout.parts.empty() || !header_.axes.starts_with('t') ||
        selection_.files() > 1)
      return;
    std::ranges::transform(density.header.layout.parts, header_.numbers.begin(),
                           &GridHeader::Part::number);
    if (!are_evenly_spaced(header_.numbers) && density.header.layout.times.empty())
      header_.notes.emplace_back(
          "the numbers of its datasets go in uneven steps, so a frame may be missing");
  }

  std::string letters_of(const Track& track, const GridHeader& header) const {
    return letters_in_set(track, header, axes_.at(track.name));
  }

  int frames_in(const Track& track, const GridHeader& header) const {
    return frames_in_set(track, header, axes_.at(track.name));
  }

  SetFrame moment_of(int index) const { return has_time() ? moments_[index] : SetFrame{index, 0}; }

  ivec3 size_of(const Track& track, const GridHeader& header) const {
    return size_in_space(track.lengths(header), letters_of(track, header));
  }

  void measure_domain() {
    glm::dvec3 size = size_in_space(selection_.density.lengths(), header_.axes);
    // Of the components' arrays, each has more faces along its own axis only.
    if (selection_.density_from == DensityFrom::speed && selection_.velocity.size() > 1)
      size.x = size_in_space(selection_.velocity[1].lengths(), header_.axes).x;
    check_readable_size(size, 1);
    if (blender_) {
      blender_->find_refinement(size, 0);
      header_.origin = blender_->domain().lo;
      size = blender_->domain().size();
    }
    check_readable_size(size, selection_.velocity.empty() ? 1 : 4);
    header_.grid = Grid(header_.axes.find('z') != std::string::npos ? 3 : 2, size);
  }

  /// The cells of the domain that the frame's arrays cover.
  Box stored_box(int index) const {
    return blender_ ? blender_->stored(index).shifted(-header_.origin) : header_.grid.cells();
  }

  /// Returns the cells of the velocity's own grid, given the `samples` of one of its arrays.
  ivec3 velocity_cells(ivec3 samples, const Box& stored) const {
    const std::vector<Track>& parts = selection_.velocity;
    const Grid density(header_.grid.dim(), stored.size());
    if (is_near(samples, density.size())) return density.size();
    if (parts.size() == 1) return cells_under(samples, density);
    ivec3 cells = size_of(parts[0], parts[0].header);
    cells.x = size_of(parts[1], parts[1].header).x;
    return cells;
  }

  void measure_velocity() {
    for (const Track& part : selection_.velocity) {
      check_readable_size(size_in_space(part.lengths(), axes_.at(part.name)), 3);
      const ivec3 samples = size_of(part, part.header);
      const ivec3 cells = velocity_cells(samples, stored_box(0));
      if (part.header.is_staggered || (samples != cells && !part.header.layout.is_on_points &&
                                       !selection_.density.header.layout.is_on_points))
        header_.on_faces = true;
      if (cells == stored_box(0).size() || &part != &selection_.velocity.front()) continue;
      velocity_cell_size_ = static_cast<double>(stored_box(0).size().x) / cells.x;
      header_.notes.push_back(fmt::format("the velocity has {} cells, and is resampled",
                                          describe(Grid(header_.grid.dim(), cells))));
    }
  }

  void read_places_and_times() {
    std::vector<double> times;
    for (int index = 0; index < selection_.files(); ++index) {
      report_progress("Reading the headers", index, selection_.files());
      Track density = selection_.density;
      density.header = checked_header(density, index);
      const DensePlace place = place_of(density, letters_of(selection_.density, density.header));
      if (place.to_world) header_.to_world.push_back(*place.to_world);
      if (index == 0) header_.coordinates = place.coordinates;
      // Some data sets have one more time than frames.
      const std::vector<double>& own = density.header.layout.times;
      const int frames = frames_in(selection_.density, density.header);
      if (has_time() ? std::ssize(own) >= frames : own.size() == 1)
        times.insert(times.end(), own.begin(), own.begin() + frames);
    }
    if (std::ssize(header_.to_world) != selection_.files()) header_.to_world.clear();
    even_out_rounding(times);
    const bool ascend = std::ranges::adjacent_find(times, std::greater_equal{}) == times.end();
    if (header_.times_are_seconds || std::ssize(times) < header_.frames() || !ascend) return;
    header_.times = std::move(times);
    header_.times_are_seconds = true;
  }

  void declare_place_and_scale() {
    const GridHeader::Layout& layout = selection_.density.header.layout;
    if (blender_) {
      blender_->declare(header_);
      header_.keeps_its_cells = true;
      *header_.scale *= velocity_cell_size_;
      for (int index = 0; index < header_.frames(); ++index)
        header_.is_clipped |= stored_box(index) != header_.grid.cells();
      return;
    }
    const double step = mean_gap(header_.numbers);
    header_.usual_scale = step * velocity_cell_size_;
    if (header_.to_world.empty()) return;
    const glm::dmat4& to_world = header_.to_world.front();
    const double cell_size = glm::length(to_world[0]);
    for (int axis = 0; axis < 3; ++axis)
      gains_[axis] = static_cast<float>(cell_size / glm::length(to_world[axis]));
    if (layout.has_world_vectors && layout.to_world)
      to_own_axes_ = glm::inverse(glm::dmat3(to_world)) * cell_size;

    // Velocities are in the units of the file's coordinates and times. Scripts also save
    // coordinates only for their plots, beside a velocity in cells.
    header_.states_its_units = header_.times.size() > 1;
    if (!layout.to_world && !header_.states_its_units) {
      header_.fps = header_.usual_fps;
      header_.fps_reason = {Basis::assumption, "", "fps"};
      return;
    }
    if (!layout.to_world)
      header_.other_units = {{"cells per frame", header_.usual_scale, header_.usual_fps}};
    if (header_.states_its_units) header_.usual_fps = step / mean_gap(header_.times);
    header_.usual_scale = step / (cell_size * header_.usual_fps);
  }

  void recognise_a_bake() {
    const std::filesystem::path& file = selection_.density.series->first_file();
    std::error_code ignored;
    if (file.parent_path().filename() != "npz" || !file.filename().string().starts_with("frame_") ||
        !std::filesystem::exists(file.parent_path().parent_path() / "preset.json", ignored)) {
      return;
    }
    header_.format = "Billow bake";
    header_.axes_are_certain = true;
    header_.z_up = header_.leading = false;
    header_.on_faces = true;
    header_.scale = 1;
    header_.scale_reason = {.detail = "as Billow writes it"};
    header_.times.resize(header_.numbers.size());
    std::iota(header_.times.begin(), header_.times.end(), 0);
  }

  /// `index` counts the files.
  GridHeader checked_header(const Track& track, int index) const {
    const std::filesystem::path& file = selection_.file_of(track, index);
    GridHeader header = track.header_in(file);
    // An adaptive domain's arrays grow with its box.
    const bool is_as_expected =
        blender_ && long_axes(header).size() == long_axes(track.header).size()
            ? size_of(track, header) * stored_box(0).size() ==
                  size_of(track, track.header) * stored_box(index).size()
            : lengths_of_a_frame(track, header, axes_.at(track.name)) ==
                  lengths_of_a_frame(track, track.header, axes_.at(track.name));
    if (is_as_expected) return header;
    throw InputError(fmt::format("{}: the size changes: {} has the shape {} here and {} in {}",
                                 file.string(), track.name, shape_text(header),
                                 shape_text(track.header), track.header_file.filename().string()));
  }

  const std::filesystem::path& file_of(const Track& track, int index) const override {
    return selection_.file_of(track, moment_of(index).file);
  }

  void read_slice(const Track& track, const GridHeader& header, int index, int first_channel,
                  Array& out) const {
    const std::filesystem::path& file = file_of(track, index);
    DenseSlice slice{.axes = letters_of(track, header),
                     .frame = moment_of(index).frame,
                     .run = selection_.run,
                     .field = track.component};
    if (has_time_axis(axes_.at(track.name)) && slice.frame >= frames_in(track, header))
      throw InputError(
          fmt::format("{}: {} has fewer frames than the density", file.string(), track.name));
    if (track.packed_axis) slice.axes.insert(*track.packed_axis, 1, 'f');
    std::unique_lock lock(mutex_);
    Cursor cursor = std::exchange(cursors_[track.name], {});
    lock.unlock();
    with_error_context(file.string(), [&] {
      if (cursor.file != file || cursor.stream->position() > start_of(header, slice))
        cursor = {file, reader_for(file).open_dense(file, header)};
      read_dense(*cursor.stream, header, slice, first_channel, out);
    });
    lock.lock();
    if (has_time()) cursors_[track.name] = std::move(cursor);
  }

  /// Returns the matrix that takes a vector as `track` stores it to the domain's axes.
  glm::mat3 component_matrix(const Track& track, int first_channel) const {
    const bool is_whole = axes_.at(track.name).find('c') != std::string::npos;
    if (is_whole && to_own_axes_ && track.header.channels == 3) return *to_own_axes_;
    const bool is_declared = is_whole && !track.header.layout.components.empty() &&
                             selection_.density.declared_axes() == header_.axes;
    std::string order = is_declared ? track.header.layout.components
                                    : std::string("xyz").substr(first_channel, is_whole ? 3 : 1);
    // A slice through a 3D flow has a third component, across its plane.
    const std::string plane = plane_of(selection_.density.header.layout.coordinates);
    if (is_whole && !is_declared && header_.grid.dim() == 2 && !plane.empty() &&
        track.lengths()[axes_.at(track.name).find('c')] == 3) {
      for (char& axis : order)
        axis = plane.find(axis) != std::string::npos ? letter_in(plane, axis) : 'z';
    }
    glm::mat3 matrix(0);
    for (int stored = 0; stored < std::min<int>(3, static_cast<int>(order.size())); ++stored) {
      const int axis = order[stored] - 'x';
      matrix[stored][axis] = gains_[axis];
    }
    return matrix;
  }

  void read_track(const Track& track, int index, int first_channel, Array& out) const override {
    // A header that lists a dataset for each frame is too large to copy for each.
    std::optional<GridHeader> of_another_file;
    if (blender_ || file_of(track, index) != track.header_file)
      of_another_file = checked_header(track, moment_of(index).file);
    const GridHeader& header = of_another_file ? *of_another_file : track.header;
    const bool is_velocity = out.channels > 1;
    const bool is_whole_vector = axes_.at(track.name).find('c') != std::string::npos;
    const Box box = stored_box(index);
    const ivec3 samples = size_of(track, header);
    const ivec3 cells =
        is_velocity || is_near(samples, box.size()) ? velocity_cells(samples, box) : samples;
    const glm::mat3 matrix = is_velocity ? component_matrix(track, first_channel) : glm::mat3(1);
    const int points = static_cast<int>(header.layout.is_on_points) -
                       static_cast<int>(selection_.density.header.layout.is_on_points);

    const bool keeps_components =
        is_whole_vector ? matrix == glm::mat3(1) : matrix[0][first_channel] == 1;
    if (keeps_components && points == 0 && box == out.grid.cells() && cells == box.size() &&
        glm::all(glm::greaterThanEqual(samples, cells))) {
      read_slice(track, header, index, first_channel, out);
      return;
    }

    Array own(Grid(out.grid.dim(), samples), is_whole_vector ? 3 : 1);
    read_slice(track, header, index, 0, own);
    const StoredSamples stored{.box = box,
                               .cells = cells,
                               .points = points,
                               .on_faces = is_velocity && header_.on_faces == true,
                               .to_domain_axes = matrix};
    for (int axis = first_channel; axis < (is_whole_vector ? out.channels : first_channel + 1);
         ++axis)
      resample(own, stored, axis, out);
  }

  std::optional<BlenderCache> blender_;
  std::map<std::string, std::string> axes_;
  std::vector<SetFrame> moments_;  ///< It has one for each frame, if there is a time axis.
  double velocity_cell_size_ = 1;  ///< In cells of the density.
  vec3 gains_{1};                  ///< They make up for cells that are not cubes.
  std::optional<glm::mat3> to_own_axes_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, Cursor> cursors_;
};

}  // namespace

std::unique_ptr<FrameReader> read_dense_frames(Selection selection, const ImportOptions& options) {
  return std::make_unique<DenseFrames>(std::move(selection), options);
}

}  // namespace billow
