#include "support/files.hpp"

#include <zip.h>

#include <algorithm>
#include <cstring>
#include <sstream>
#include <thread>

#include "core/error.hpp"
#include "core/stopwatch.hpp"
#include "formats/files.hpp"
#include "methods/library/options.hpp"
#include "methods/patches/options.hpp"

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_PNG
#include <stb_image.h>

namespace billow {

namespace fs = std::filesystem;

namespace {

const TemporaryFolder cache_folder;
[[maybe_unused]] const int cache_is_moved =
    setenv("XDG_CACHE_HOME", (cache_folder / "").c_str(), 1);
[[maybe_unused]] const int checks_are_thorough = setenv("BILLOW_CHECKS", "1", 0);

}  // namespace

std::string contents_of(const fs::path& path) { return read_file(path, 1U << 30U); }

std::vector<std::string> names_in(const fs::path& folder) {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder))
    names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<std::vector<std::string>> read_csv(const fs::path& path) {
  std::vector<std::vector<std::string>> rows;
  std::istringstream lines(contents_of(path));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream cells(line);
    rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) rows.back().push_back(cell);
  }
  return rows;
}

Image read_png(const fs::path& path) {
  int width = 0;
  int height = 0;
  stbi_uc* pixels = stbi_load(path.c_str(), &width, &height, nullptr, 4);
  if (pixels == nullptr) throw std::runtime_error("cannot decode " + path.string());
  Image image(width, height);
  std::copy_n(pixels, image.rgba.size(), image.rgba.begin());
  stbi_image_free(pixels);
  return image;
}

std::map<std::string, NpyArray> read_npz(const fs::path& path) {
  const std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open(path.c_str(), ZIP_RDONLY, nullptr), &zip_discard);
  if (!archive) throw std::runtime_error("cannot open " + path.string());
  std::map<std::string, NpyArray> arrays;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive.get(), 0); ++i) {
    zip_stat_t entry;
    zip_stat_index(archive.get(), i, 0, &entry);
    std::string bytes(entry.size, '\0');
    zip_file_t* file = zip_fopen_index(archive.get(), i, 0);
    const bool whole = zip_fread(file, bytes.data(), bytes.size()) == std::ssize(bytes);
    if (zip_fclose(file) != 0 || !whole) throw std::runtime_error("cannot read " + path.string());
    const std::size_t start = 10 + static_cast<std::uint8_t>(bytes[8]) + 256 * bytes[9];
    NpyArray& array = arrays[fs::path(entry.name).stem()];
    array.header = bytes.substr(0, start);
    array.values.resize((bytes.size() - start) / sizeof(float));
    std::memcpy(array.values.data(), &bytes[start], bytes.size() - start);
  }
  return arrays;
}

Preset small_preset(int dim) {
  Preset preset;
  preset.frames = 8;
  preset.upres = dim == 2 ? 8 : 4;
  preset.target.grid = Grid(dim, dim == 2 ? ivec3(17, 21, 1) : ivec3(7, 10, 6));
  preset.source.grid = Grid(dim, dim == 2 ? ivec3(125, 150, 1) : ivec3(27, 35, 22));
  preset.options<TransferOptions>().broad_patch = 3;
  preset.options<TransferOptions>().narrow_patch = dim == 2 ? 17 : 9;
  preset.picture.height = 48;
  for (FlowSettings* flow : {&preset.target, &preset.source}) {
    flow->scene.emitters = {{.shape = Emitter::ball({0.5F, 0.22F, 0.5F}, 0.16F), .speed = 0.6F}};
    flow->scene.buoyancy = 1;
  }
  preset.target.scene.obstacles = {
      {.position = {0.4F, 0.48F, 0.5F}, .radius = 0.1F, .velocity = {0.2F, 0, 0}}};
  return preset;
}

Preset library_preset(int dim) {
  Preset preset = small_preset(dim);
  preset.method = "library";
  preset.options<LibraryOptions>() = {
      .descriptor = dim == 2 ? DescriptorKind::learned : DescriptorKind::plain,
      .frames = 24,
      .patch = 4,
      .fade = 3};
  return preset;
}

std::string refusal(FunctionRef<void()> action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

bool eventually(FunctionRef<bool()> condition) {
  for (const Stopwatch stopwatch; stopwatch.elapsed_ms() < 200'000;) {
    if (condition()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

}  // namespace billow
