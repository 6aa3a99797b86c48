#include "import/find/collection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/numbered_names.hpp"
#include "formats/readers.hpp"
#include "formats/volumes/pvd.hpp"

namespace billow {
namespace {

constexpr std::array<std::string_view, 1> collection_extensions{".pvd"};

/// The frames keep the numbers in their names if those ascend with time, and else count from 1.
Series read_collection(const std::filesystem::path& path) {
  const std::vector<TimedFile> listed =
      with_error_context(path.string(), [&] { return read_pvd(*open_bytes(path)); });
  std::vector<std::string> names;
  for (const auto& [time, file] : listed) {
    if (!has_extension(file, grid_extensions()))
      throw InputError(
          fmt::format("{}: it lists {}, which is no image data", path.string(), file.string()));
    names.push_back(file.string());
  }
  const std::vector<NumberedName> numbered = find_frame_numbers(names);
  const bool keeps_numbers = std::ranges::adjacent_find(numbered, std::greater_equal{},
                                                        &NumberedName::number) == numbered.end();
  Series series{.pattern = numbered.front().pattern, .is_named = true};
  for (std::size_t i = 0; i < listed.size(); ++i) {
    const FrameNumber number = keeps_numbers ? numbered[i].number : static_cast<FrameNumber>(i + 1);
    series.files[number] = (path.parent_path() / listed[i].file).lexically_normal();
    series.times[number] = listed[i].time;
  }
  return series;
}

void take_times_from_beside(Series& series) {
  const auto lists_the_series = [&](const Series& collection) {
    return std::ranges::all_of(series.files, [&](const auto& own) {
      const auto found = collection.files.find(own.first);
      return found != collection.files.end() && found->second == own.second.lexically_normal();
    });
  };
  const std::filesystem::path folder = series.first_file().parent_path();
  for (const std::filesystem::path& place : {folder, folder.parent_path()}) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(place, ignored)) {
      if (!has_extension(entry.path(), collection_extensions)) continue;
      try {
        Series collection = read_collection(entry.path());
        if (!lists_the_series(collection)) {
          if (collection.files.begin()->second == series.first_file().lexically_normal())
            series.note = fmt::format("{} does not list every file, so its times are not used",
                                      entry.path().filename().string());
          continue;
        }
        series.note.clear();
        // A file that is listed and absent is then missed like any other.
        if (!series.is_subset) series.files = collection.files;
        series.times = std::move(collection.times);
        return;
      } catch (const InputError& fault) {
        // The folder above may hold the collections of other data sets.
        if (place == folder || entry.path().stem() == folder.filename())
          series.note = fmt::format("its times are not taken from {}", fault.what());
      }
    }
  }
}

bool holds_a_grid(const Series& series) {
  try {
    return std::ranges::any_of(
        *series.cache->headers_in(series.first_file()),
        [](const GridHeader& header) { return header.kind != GridHeader::Kind::other; });
  } catch (const InputError&) {
    return false;
  }
}

/// Files of particles or of settings, however many, give way to the grids of another format.
std::vector<Series> find_series_of_grids(const std::filesystem::path& path,
                                         std::vector<std::string_view> extensions) {
  std::vector<Series> all = find_series(path, extensions);
  const Series& first = all.front();
  if (first.is_named || !reader_for(first.first_file()).has_other_uses) return all;
  if (const auto grids = std::ranges::find_if(all, holds_a_grid); grids != all.end()) {
    std::rotate(all.begin(), grids, grids + 1);
    return all;
  }
  std::erase(extensions, first.extension());
  try {
    return find_series_of_grids(path, std::move(extensions));
  } catch (const InputError&) {
    return all;  // There is no other, so the fault of this one is to be told.
  }
}

/// Whether `path` is a file with one of the `extensions`, or a folder with one.
bool leads_to_any(const std::filesystem::path& path,
                  std::initializer_list<std::string_view> extensions) {
  std::error_code ignored;
  const auto matches = [&](const std::filesystem::path& file) {
    return has_extension(file, extensions);
  };
  return matches(path) ||
         std::ranges::any_of(std::filesystem::directory_iterator(path, ignored), matches);
}

/// Says what to do with files that people take for grids.
std::string advice_on(const std::filesystem::path& path) {
  if (leads_to_any(path, {".vts", ".vtu", ".vtm", ".pvts", ".pvtu"}))
    return "; ParaView's Resample To Image makes .vti files of other grids";
  return leads_to_any(path, {".obj", ".ply", ".bobj", ".gz"}) ? "; billow texture takes meshes"
                                                              : "";
}

}  // namespace

std::vector<Series> find_grid_series(const std::filesystem::path& path) {
  if (has_extension(path, collection_extensions)) return {read_collection(path)};
  std::vector<Series> all;
  try {
    all = find_series_of_grids(path, {grid_extensions().begin(), grid_extensions().end()});
  } catch (const InputError& fault) {
    throw InputError(fault.what() + advice_on(path));
  }
  const std::filesystem::path& file = all.front().first_file();
  if (reader_for(file).is_of_paraview && !reader_for(file).lists_pieces &&
      leads_to_any(file.parent_path(), {".pvti", ".pvtr"}))
    all.front().note =
        "this may be one piece of a grid; the .pvti or .pvtr files beside it list them all";
  if (reader_for(all.front().first_file()).is_of_paraview) take_times_from_beside(all.front());
  return all;
}

}  // namespace billow
