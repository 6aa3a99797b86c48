#include "formats/writers.hpp"

#include <algorithm>

#include "formats/exr.hpp"
#include "formats/flipbook.hpp"
#include "formats/npy.hpp"
#include "formats/npz.hpp"
#include "formats/placed_vdb.hpp"
#include "formats/ply_writer.hpp"
#include "formats/png.hpp"
#include "formats/uni.hpp"
#include "formats/video.hpp"
#include "formats/vti_writer.hpp"

namespace billow {
namespace {

void write_npz_set(const std::filesystem::path& path, const GridSet& grids) {
  write_npz(path, grids.arrays);
}

constexpr std::array known_writers{
    Writer{.name = "png", .label = "PNG pictures", .write_picture = write_png},
    Writer{.name = "exr", .label = "OpenEXR pictures", .write_linear_picture = write_exr},
    Writer{.name = "npz", .label = "NumPy arrays", .write_grids = write_npz_set},
    Writer{.name = "npy", .label = "NumPy files", .write_one_grid = write_npy},
    Writer{.name = "uni", .label = "mantaflow grids", .write_one_grid = write_uni},
    Writer{.name = "vdb",
           .label = "OpenVDB volumes",
           .write_grids = write_placed_vdb,
           .prepare_sparse = prepare_placed_vdb},
    Writer{.name = "vti",
           .label = "VTK images",
           .write_grids = write_vti,
           .has_one_lattice = true,
           .index_name = "frames.pvd",
           .write_index = write_pvd},
    Writer{.name = "ply", .label = "PLY meshes", .write_mesh = write_ply},
    Writer{.name = "mp4",
           .label = "MP4 video",
           .write_movie = write_video,
           .movie_name = "video.mp4",
           .check = require_video_encoder},
    Writer{.name = "flipbook",
           .label = "Flipbook sheet",
           .write_movie = write_flipbook,
           .movie_name = "flipbook.png",
           .layout_name = "flipbook.json",
           .needs_alpha = true}};

std::vector<const Writer*> writers_that(bool (Writer::*qualify)() const) {
  std::vector<const Writer*> found;
  for (const Writer& writer : known_writers) {
    if ((writer.*qualify)()) found.push_back(&writer);
  }
  return found;
}

}  // namespace

void Writer::write_any_index(const std::filesystem::path& folder,
                             std::span<const FrameNumber> numbers,
                             FunctionRef<double(int)> time_of) const {
  if (write_index == nullptr) return;
  std::vector<TimedFile> files;
  files.reserve(numbers.size());
  for (int index = 0; index < std::ssize(numbers); ++index)
    files.push_back({time_of(index), NumberedFiles{"frame", name}.name(numbers[index])});
  write_index(folder / index_name, files);
}

std::vector<const Writer*> bake_writers() { return writers_that(&Writer::is_for_bake); }

std::vector<const Writer*> convert_writers() { return writers_that(&Writer::is_for_convert); }

const Writer* find_writer(std::span<const Writer* const> writers, std::string_view name) {
  const auto found = std::ranges::find(writers, name, &Writer::name);
  return found != writers.end() ? *found : nullptr;
}

std::vector<std::string> names_of(std::span<const Writer* const> writers) {
  std::vector<std::string> names;
  for (const Writer* writer : writers) names.emplace_back(writer->name);
  return names;
}

}  // namespace billow
