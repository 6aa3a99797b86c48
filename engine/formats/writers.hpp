#pragma once

#include <filesystem>
#include <span>

#include "formats/files.hpp"
#include "formats/pictures/movie_options.hpp"
#include "formats/volumes/flame_temperature.hpp"
#include "formats/volumes/placement.hpp"
#include "formats/volumes/pvd.hpp"
#include "grid/array.hpp"
#include "grid/linear_image.hpp"
#include "grid/mesh.hpp"
#include "grid/row_reader.hpp"

namespace billow {

struct NamedReader {
  std::string name;
  GridReader values;
  int refinement = 1;       ///< It has this many cells along a cell of the target.
  bool is_clipped = false;  ///< It is a velocity that has been left out away from the smoke.
};

/// The arrays of one frame, with y up, and where they lie.
struct GridSet {
  std::span<const NamedArray> arrays;
  Placement placement;  ///< This places the cells of the target.
  bool half = false;    ///< A format that can should store 16 bits a value.
  /// A format that can should join the arrays NAME.x, NAME.y and NAME.z for each of these.
  std::vector<std::string> vector_names;
  std::string velocity_name = "velocity";  ///< OpenVDB calls the array "velocity" so.
  FlameTemperature flame_temperature;
};

/// A run of numbered PNG files, such as frame_0001.png.
struct PictureSequence {
  std::filesystem::path folder;
  std::vector<FrameNumber> numbers;
  MovieOptions options;  ///< Its frame rate is never 0.

  int count() const { return static_cast<int>(numbers.size()); }
  /// `index` counts from 0.
  std::filesystem::path file(int index) const {
    return folder / NumberedFiles{"frame", "png"}.name(numbers[index]);
  }
  /// Reads the first file.
  glm::ivec2 picture_size() const;
};

/// A format that Billow writes. `writers.cpp` lists them. Each has one of the six functions, and
/// its files appear whole or not at all.
struct Writer {
  /// The word for `--export`, which is also the extension and the name of a bake's subfolder.
  std::string_view name;
  std::string_view label;

  void (*write_picture)(const std::filesystem::path&, const Image&, Alpha) = nullptr;
  void (*write_linear_picture)(const std::filesystem::path&, const LinearImage&) = nullptr;
  void (*write_grids)(const std::filesystem::path&, const GridSet&) = nullptr;
  void (*write_mesh)(const std::filesystem::path&, const TexturedMesh&) = nullptr;
  /// A format with one grid to a file is only for `convert`.
  void (*write_one_grid)(const std::filesystem::path&, const Array&) = nullptr;
  /// A bake calls this at its end, to make the file `movie_name` from all its pictures.
  void (*write_movie)(const std::filesystem::path&, const PictureSequence&) = nullptr;
  std::string_view movie_name;
  /// Gives the memory that it takes for a number of pictures of some size.
  double (*movie_bytes)(glm::ivec2, int, const MovieOptions&) = nullptr;
  std::string_view layout_name;  ///< A movie may write this second file beside itself.
  bool needs_alpha = false;      ///< Its pictures have no background, whatever the preset asks.

  /// Throws `InputError` if the format cannot be written on this machine. If it can, but not as it
  /// should be, this returns a note for the user.
  std::string (*check)() = [] { return std::string(); };
  /// Throws if a frame's file is empty or cut short. Every format of a bake's frames has it.
  void (*check_whole)(const std::filesystem::path&) = nullptr;
  /// A format that stores no zeros has this too, which copies from readers in place of the set's
  /// arrays. A bake gives it the velocity only near the smoke, and gives it no particles.
  PendingFile (*prepare_sparse)(std::vector<NamedReader>, const GridSet&) = nullptr;
  /// All the arrays of a file must have one size.
  bool has_one_lattice = false;
  /// It may have a file of this name beside its frames, which `write_index` makes at the end.
  std::string_view index_name;
  void (*write_index)(const std::filesystem::path&, std::span<const TimedFile>) = nullptr;

  /// Writes the index for those frames in `folder` that have one of `numbers`, if the format has an
  /// index. `time_of` takes a place in `numbers`.
  void write_any_index(const std::filesystem::path& folder, std::span<const FrameNumber> numbers,
                       FunctionRef<double(int)> time_of) const;

  /// Whether a frame's file is there, and has been written to its end.
  bool is_whole(const std::filesystem::path& file) const;

  bool takes_pictures() const { return write_grids == nullptr && write_mesh == nullptr; }
  bool is_sparse() const { return prepare_sparse != nullptr; }
  bool is_dense() const { return write_grids != nullptr && !is_sparse(); }
  bool is_for_bake() const { return write_one_grid == nullptr; }
  bool is_for_convert() const { return write_grids != nullptr || write_one_grid != nullptr; }
};

/// The writers of `bake --export`, and those of `convert --to`.
std::vector<const Writer*> bake_writers();
std::vector<const Writer*> convert_writers();

/// Returns null if none of `writers` has that name.
const Writer* find_writer(std::span<const Writer* const> writers, std::string_view name);
std::vector<std::string> names_of(std::span<const Writer* const> writers);

}  // namespace billow
