#include "pipeline/preset_paths.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "import/find/collection.hpp"
#include "import/shapes/shape_series.hpp"
#include "pipeline/kept_state.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"
#include "surface/mesh_sequence.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

std::vector<NamedPath> named_paths(Preset& preset) {
  std::vector<NamedPath> all;
  for (const Parameter& parameter : parameters_of(preset)) {
    const Path* path = std::get_if<Path>(&parameter.binding);
    if (path != nullptr && !path->value->empty() && !path->value->starts_with(builtin_prefix))
      all.push_back({parameter.key, *path->value});
  }
  return all;
}

constexpr std::array<std::string_view, 4> look_extensions{".png", ".jpg", ".jpeg", ".flo"};

bool is_of_a_shape(const NamedPath& named) {
  return named.key.starts_with("regions.") || named.key.find(".emitters.") != std::string::npos ||
         named.key.find(".obstacles.") != std::string::npos;
}

bool leads_to_files(const NamedPath& named) {
  std::error_code ignored;
  if (fs::is_regular_file(named.path, ignored)) return true;
  try {
    if (named.key == "state.from") return KeptState(named.path).frame() > 0;
    if (is_of_a_shape(named)) return !find_shape_files(named.path).empty();
    if (named.key == "surface.path") return !find_meshes(named.path).files.empty();
    return !(named.key.starts_with("look.") ? find_series(named.path, look_extensions)
                                            : find_grid_series(named.path))
                .empty();
  } catch (const InputError&) {
    return false;
  }
}

/// The files, and the folders as a whole, that `named` stands for.
std::vector<fs::path> files_behind(const NamedPath& named, const OpenFiles& open) {
  std::vector<fs::path> files;
  // Its archive is large, and only spares time.
  if (named.key == "state.from") return {open.state->file()};
  if (fs::exists(named.path)) files.push_back(named.path);
  const Sequence* flow = nullptr;
  if (named.key == "target.path") flow = open.flow(Role::target);
  if (named.key == "source.path") flow = open.flow(Role::source);
  if (flow != nullptr) {
    const Selection& selection = flow->selection();
    std::vector<Track> tracks{selection.density};
    for (const std::vector<Track>* more :
         {&selection.velocity, &selection.colours, &selection.channels})
      tracks.insert(tracks.end(), more->begin(), more->end());
    if (selection.obstacles) tracks.push_back(*selection.obstacles);
    for (const Track& track : tracks) {
      for (const auto& [number, file] : track.series->files) files.push_back(file);
    }
    // Blender keeps the time step and the place of its cache beside the frames.
    const fs::path above = selection.density.series->first_file().parent_path().parent_path();
    if (flow->header().format.starts_with("Blender") && fs::is_directory(above / "config"))
      files.push_back(above / "config");
    // So does a bake, with the settings that it was made with.
    if (fs::exists(above / "preset.json") && fs::exists(above / "stats.csv"))
      files.insert(files.end(), {above / "preset.json", above / "stats.csv"});
  } else if (is_of_a_shape(named)) {
    for (const auto& [number, file] : find_shape_files(named.path)) files.push_back(file);
  } else if (named.key == "surface.path") {
    std::ranges::copy(open.meshes->files(), std::back_inserter(files));
  } else if (named.key == "surface.velocity") {
    for (const Series& series : find_grid_series(named.path)) {
      for (const auto& [number, file] : series.files) files.push_back(file);
    }
  } else if (files.empty()) {
    const std::vector<Series> pictures = find_series(named.path, look_extensions);
    for (const auto& [number, file] : pictures.front().files) files.push_back(file);
  }
  return files;
}

bool lies_in(const fs::path& path, const fs::path& folder) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

/// Copies the files behind `named` as they lie to each other, and returns its new path.
fs::path gather(const NamedPath& named, const OpenFiles& open, const fs::path& folder) {
  std::vector<fs::path> files = files_behind(named, open);
  fs::path root = named.path.parent_path();
  for (const fs::path& file : files) {
    while (!lies_in(file, root)) root = root.parent_path();
    if (lies_in(folder, file))
      throw InputError(
          fmt::format("{} cannot be copied into itself; save elsewhere", file.string()));
  }
  const auto moved = [&](const fs::path& path) {
    return folder / named.key / path.lexically_relative(root);
  };
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!fs::is_directory(files[i])) continue;
    const fs::directory_iterator inside(files[i]);
    files.insert(files.end(), begin(inside), end(inside));
  }
  for (int done = 0; const fs::path& file : files) {
    report_progress("Copying " + named.path.filename().string(), done++,
                    static_cast<int>(files.size()));
    if (fs::is_directory(file)) continue;
    fs::create_directories(moved(file).parent_path());
    fs::copy_file(file, moved(file), fs::copy_options::skip_existing);
  }
  return moved(named.path);
}

/// `copied` has the new place of each key and path that an earlier preset has had gathered.
void gather_all(Preset& preset, OpenFiles open, const fs::path& folder,
                std::map<std::pair<std::string, fs::path>, fs::path>& copied) {
  Preset opened = preset;
  open_files(opened, open);
  for (const NamedPath& named : named_paths(preset)) {
    fs::path& copy = copied[{named.key, named.path}];
    if (copy.empty()) copy = gather(named, open, folder);
    set_path(preset, named.key, copy.string());
  }
  // This proves that the copy is whole.
  opened = preset;
  open_files(opened, open);
}

}  // namespace

std::vector<NamedPath> missing_paths(Preset preset) {
  std::vector<NamedPath> paths = named_paths(preset);
  std::erase_if(paths, leads_to_files);
  return paths;
}

Project with_files_gathered(Project project, const OpenFiles& open, const fs::path& folder) {
  if (fs::exists(folder))
    throw InputError(fmt::format("{} exists; choose another name", folder.string()));
  try {
    std::map<std::pair<std::string, fs::path>, fs::path> copied;
    gather_all(project.preset, open, folder, copied);
    for (int number = 0; Pin & pin : project.pins) {
      Preset own = pin.preset ? *pin.preset : preset_for_reading(pin.path, {});
      const std::string name = fmt::format("pin {}", ++number);
      with_error_context(name, [&] { gather_all(own, open, folder / name, copied); });
      if (pin.preset) {
        pin.preset = own;
      } else {
        pin.path = own.target.files.path;
      }
    }
  } catch (...) {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
    throw;
  }
  return project;
}

}  // namespace billow
