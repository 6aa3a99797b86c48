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

}  // namespace

std::vector<Series> find_grid_series(const std::filesystem::path& path) {
  if (has_extension(path, collection_extensions)) return {read_collection(path)};
  std::vector<Series> all = find_series(path, grid_extensions());
  if (all.front().extension() == ".vti") take_times_from_beside(all.front());
  return all;
}

}  // namespace billow
