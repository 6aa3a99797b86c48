// Frames from dense arrays, whose shapes do not always say which axis is which.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "core/error.hpp"
#include "formats/dense.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"
#include "import/frame_reader.hpp"

namespace billow {
namespace {

std::string shape_text(const GridHeader& header) {
  return fmt::format("({})", fmt::join(header.shape, ", "));
}

class DenseFrames final : public FrameReader {
 public:
  DenseFrames(Selection selection, const std::string& axes) : FrameReader(std::move(selection)) {
    const Track& density = selection_.density;
    const Reader& reader = reader_for(density.series->first_file());
    header_.format = reader.name;
    header_.axes_are_certain = reader.has_fixed_axes || !axes.empty();
    if (reader.has_fixed_axes) header_.z_up = false;
    with_error_context(density.series->first_file().string(), [&] {
      header_.axes = axes.empty() ? likely_axes() : axes;
      if (has_time() && density.series->named_number) keep_only(*density.series->named_number);
      measure_domain();
      for (const Track* track : tracks()) axes_[track->name] = axes_of(*track);
    });
    check_domain();
    recognise_a_bake();
    for (const Track* track : tracks()) check_shapes(*track);
  }

 private:
  /// Where the last read of a track stopped. A packed stream cannot jump, so frames that share one
  /// file are read on from there.
  struct Cursor {
    std::filesystem::path file;
    std::unique_ptr<ByteStream> stream;
  };

  bool has_time() const { return header_.axes.find('t') != std::string::npos; }

  /// Numbered files that each have a time axis are simulations, not frames.
  void keep_only(int number) {
    selection_.first_number = number;
    selection_.files = 1;
    const auto move_to_file = [&](Track& track) {
      track.header = track.header_in(file_of(track, 0));
      track.header_file = file_of(track, 0);
    };
    move_to_file(selection_.density);
    std::for_each(selection_.velocity.begin(), selection_.velocity.end(), move_to_file);
    std::ranges::for_each(selection_.channels, move_to_file);
  }

  int components() const {
    const std::vector<Track>& parts = selection_.velocity;
    if (parts.size() != 1) return static_cast<int>(parts.size());
    const std::vector<std::int64_t> lengths = long_axes(parts.front().header);
    return std::count(lengths.begin(), lengths.end(), 3) > 0 ? 3 : 2;
  }

  std::string likely_axes() {
    const GridHeader& header = selection_.density.header;
    const std::vector<std::int64_t> lengths = long_axes(header);
    // mantaflow's 2D arrays are (1, ny, nx, 1), so a stack of them shows where z is.
    const bool has_flat_z = header.shape.size() == 5 && header.shape[1] == 1;
    std::string axes = lengths.size() == 2 ? "yx" : "zyx";
    if (lengths.size() == 3 && (components() == 2 || has_flat_z)) axes = "tyx";
    if (lengths.size() == 4) axes = "tzyx";

    const std::vector<Track>& parts = selection_.velocity;
    const std::vector<std::int64_t> of_x = parts.size() > 1 ? long_axes(parts[0].header) : lengths;
    if (of_x != lengths &&
        of_x != long_axes(parts[1].header)) {  // The x faces are one longer along x.
      header_.axes_are_certain = true;
      if (of_x.back() == lengths.back())
        std::reverse(axes.begin() + (axes[0] == 't' ? 1 : 0), axes.end());
    }
    return axes;
  }

  void measure_domain() {
    const std::string& axes = header_.axes;
    const std::vector<std::int64_t> lengths = long_axes(selection_.density.header);
    std::string letters = axes;
    std::sort(letters.begin(), letters.end());
    const bool is_valid =
        letters == "xy" || letters == "xyz" || letters == "txy" || letters == "txyz";
    if (!is_valid || axes.size() != lengths.size()) {
      throw InputError(
          fmt::format("the axes \"{}\" do not describe the shape {}; files.axes takes one of t, z, "
                      "y and x for each axis longer than 1",
                      shortened(axes, 20), shape_text(selection_.density.header)));
    }
    if (has_time() && selection_.files > 1) {
      throw InputError(fmt::format(
          "its shape {} has a time axis, but it is one of {} numbered files; name one of them",
          shape_text(selection_.density.header), selection_.files));
    }
    glm::dvec3 size(1);
    header_.frames = selection_.files;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      constexpr std::int64_t longest_time = 1'000'000;
      if (axes[i] == 't') header_.frames = static_cast<int>(std::min(lengths[i], longest_time));
      if (axes[i] != 't') size[axes[i] - 'x'] = static_cast<double>(lengths[i]);
    }
    check_readable_size(size, selection_.velocity.empty() ? 1 : 4);
    header_.grid = Grid(letters.back() == 'z' ? 3 : 2, size);
  }

  /// The density's axes, with a c where the track has one more.
  std::string axes_of(const Track& track) {
    const std::vector<std::int64_t> cells = long_axes(selection_.density.header);
    std::vector<std::int64_t> lengths = long_axes(track.header);
    std::string axes = header_.axes;
    const std::string space = axes;
    if (lengths.size() > cells.size()) {
      const auto found =
          std::find_if(lengths.rbegin(), lengths.rend(), [](std::int64_t n) { return n <= 3; });
      if (*found < header_.grid.dim()) {
        throw InputError(
            fmt::format("{} has the shape {}, with too few components for a 3D density", track.name,
                        shape_text(track.header)));
      }
      const auto place = lengths.rend() - found - 1;
      axes.insert(place, "c");
      lengths.erase(lengths.begin() + place);
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (lengths[i] == cells[i]) continue;
      if (lengths[i] != cells[i] + 1) {
        throw InputError(fmt::format("{} has the shape {}, which does not fit the density's {}",
                                     track.name, shape_text(track.header),
                                     shape_text(selection_.density.header)));
      }
      if (space[i] != 't') header_.on_faces = true;
    }
    if (track.header.is_staggered) header_.on_faces = true;
    return axes;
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
    header_.scale_basis = "as Billow writes it";
  }

  GridHeader checked_header(const Track& track, const std::filesystem::path& file) const {
    GridHeader header = track.header_in(file);
    if (long_axes(header) == long_axes(track.header)) return header;
    throw InputError(fmt::format("{}: the size changes: {} has the shape {} here and {} in {}",
                                 file.string(), track.name, shape_text(header),
                                 shape_text(track.header),
                                 track.series->first_file().filename().string()));
  }

  void check_shapes(const Track& track) const {
    for (int index = 0; index < selection_.files; ++index)
      checked_header(track, file_of(track, index));
  }

  const std::filesystem::path& file_of(const Track& track, int index) const override {
    return selection_.file_of(track, has_time() ? 0 : index);
  }

  void read_track(const Track& track, int index, int first_channel, Array& out) const override {
    const std::filesystem::path& file = file_of(track, index);
    const GridHeader header = checked_header(track, file);
    const std::string& axes = axes_.at(track.name);
    std::unique_lock lock(mutex_);
    Cursor cursor = std::exchange(cursors_[track.name], {});
    lock.unlock();
    with_error_context(file.string(), [&] {
      if (cursor.file != file || cursor.stream->position() > start_of_frame(header, axes, index)) {
        cursor = {file, reader_for(file).open_dense(file, header)};
      }
      read_dense(*cursor.stream, header, axes, index, first_channel, out);
    });
    lock.lock();
    if (has_time()) cursors_[track.name] = std::move(cursor);
  }

  std::map<std::string, std::string> axes_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, Cursor> cursors_;
};

}  // namespace

std::unique_ptr<FrameReader> read_dense_frames(Selection selection, const std::string& axes) {
  return std::make_unique<DenseFrames>(std::move(selection), axes);
}

}  // namespace billow
