#include "formats/writers.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "formats/meshes/mesh_file.hpp"
#include "formats/meshes/ply_writer.hpp"
#include "formats/pictures/exr.hpp"
#include "formats/pictures/flipbook.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/pictures/png.hpp"
#include "formats/pictures/video.hpp"
#include "formats/readers.hpp"
#include "formats/volumes/npy.hpp"
#include "formats/volumes/npz.hpp"
#include "formats/volumes/placed_vdb.hpp"
#include "formats/volumes/uni.hpp"
#include "formats/volumes/vti_writer.hpp"

namespace billow {
namespace {

void write_npz_set(const std::filesystem::path& path, const GridSet& grids) {
  write_npz(path, grids.arrays);
}

/// It serves formats whose headers say where their last grid ends.
void check_headers(const std::filesystem::path& path) { reader_for(path).read_headers(path); }

constexpr std::array known_writers{
    Writer{.name = "png",
           .label = "PNG pictures",
           .write_picture = write_png,
           .check_whole = check_whole_png},
    Writer{.name = "exr",
           .label = "OpenEXR pictures",
           .write_linear_picture = write_exr,
           .check_whole = check_whole_exr},
    Writer{.name = "npz",
           .label = "NumPy arrays",
           .write_grids = write_npz_set,
           .check_whole = check_headers},
    Writer{.name = "npy", .label = "NumPy files", .write_one_grid = write_npy},
    Writer{.name = "uni", .label = "mantaflow grids", .write_one_grid = write_uni},
    Writer{.name = "vdb",
           .label = "OpenVDB volumes",
           .write_grids = write_placed_vdb,
           .check_whole = check_headers,
           .prepare_sparse = prepare_placed_vdb},
    Writer{.name = "vti",
           .label = "VTK images",
           .write_grids = write_vti,
           .check_whole = check_whole_vti,
           .has_one_lattice = true,
           .index_name = "frames.pvd",
           .write_index = write_pvd},
    Writer{.name = "ply",
           .label = "PLY meshes",
           .write_mesh = write_ply,
           .check_whole = [](const std::filesystem::path& path) { read_ply(path); }},
    Writer{.name = "mp4",
           .label = "MP4 video",
           .write_movie = write_video,
           .movie_name = "video.mp4",
           .movie_bytes = video_bytes,
           .check = check_video_encoder},
    Writer{.name = "flipbook",
           .label = "Flipbook sheet",
           .write_movie = write_flipbook,
           .movie_name = "flipbook.png",
           .movie_bytes = flipbook_bytes,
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

glm::ivec2 PictureSequence::picture_size() const {
  const Image first = read_picture(file(0));
  return {first.width, first.height};
}

bool Writer::is_whole(const std::filesystem::path& file) const {
  try {
    if (!std::filesystem::exists(file)) return false;
    check_whole(file);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void Writer::write_any_index(const std::filesystem::path& folder,
                             std::span<const FrameNumber> numbers,
                             FunctionRef<double(int)> time_of) const {
  if (write_index == nullptr) return;
  std::vector<TimedFile> files;
  for (int index = 0; index < std::ssize(numbers); ++index) {
    const std::string file = NumberedFiles{"frame", name}.name(numbers[index]);
    if (std::filesystem::exists(folder / file)) files.push_back({time_of(index), file});
  }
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
