#include "import/find/series.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fnmatch.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/numbered_names.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

constexpr const char* numerals = "0123456789";

std::size_t format_rank(const fs::path& file, Extensions extensions) {
  return std::find(extensions.begin(), extensions.end(), lower_case(file.extension().string())) -
         extensions.begin();
}

/// Turns ####, %04d, %d, $F4 and $FF into #.
std::string with_one_mark(std::string_view text) {
  std::string pattern;
  for (std::size_t i = 0; i < text.size();) {
    const auto after_digits = [&](std::size_t from) {
      return std::min(text.find_first_not_of(numerals, from), text.size());
    };
    std::size_t end = std::min(text.find_first_not_of('#', i), text.size());
    if (text[i] == '%' && text.substr(after_digits(i + 1)).starts_with('d'))
      end = after_digits(i + 1) + 1;
    if (text.substr(i).starts_with("$F")) end = after_digits(i + 2);
    if (text.substr(i).starts_with("$FF")) end = i + 3;
    pattern += end > i ? '#' : text[i];
    i = std::max(end, i + 1);
  }
  return pattern;
}

/// Where to look, and which of the series there are meant.
struct Search {
  Extensions extensions;
  fs::path folder;
  bool in_subfolders = true;
  std::string pattern;  ///< If neither this nor `file` is set, any series will do.
  fs::path file;
};

Search search_for(const fs::path& path, Extensions extensions) {
  if (fs::is_directory(path)) return {extensions, path};
  if (fs::exists(path)) {
    if (!has_extension(path, extensions))
      throw InputError(
          fmt::format("{}: it is not a {} file", path.string(), fmt::join(extensions, " or ")));
    return {.extensions = extensions,
            .folder = path.parent_path(),
            .in_subfolders = false,
            .file = path};
  }
  const bool in_subfolders = !fs::is_directory(path.parent_path());
  const fs::path folder = in_subfolders ? path.parent_path().parent_path() : path.parent_path();
  const std::string pattern = with_one_mark(path.lexically_relative(folder).string());
  if (pattern.find_first_of("#*?[") == std::string::npos || !fs::is_directory(folder)) {
    throw InputError(fmt::format("{}: there is no such file or folder", path.string()));
  }
  return {extensions, folder, in_subfolders, pattern};
}

std::vector<fs::path> files_in(const Search& search) {
  constexpr int most_entries = 1'000'000;
  std::vector<fs::path> files;
  int entries = 0;
  constexpr auto options = fs::directory_options::follow_directory_symlink |
                           fs::directory_options::skip_permission_denied;
  for (fs::recursive_directory_iterator entry(search.folder, options), end; entry != end; ++entry) {
    if (++entries > most_entries) {
      throw InputError(
          fmt::format("{} holds more than {} files", search.folder.string(), most_entries));
    }
    const bool is_hidden = entry->path().filename().string().starts_with('.');
    if (is_hidden || !search.in_subfolders || entry.depth() > 0) entry.disable_recursion_pending();
    if (!is_hidden && has_extension(entry->path(), search.extensions))
      files.push_back(entry->path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::vector<Series> group_into_series(const Search& search) {
  const std::vector<fs::path> files = files_in(search);
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const fs::path& file : files)
    names.push_back(file.lexically_relative(search.folder).string());
  const auto is_meant = [&](const std::string& name) {
    return name == search.pattern ||
           fnmatch(search.pattern.c_str(), name.c_str(), FNM_NOESCAPE | FNM_PATHNAME) == 0;
  };
  std::map<std::string, Series> named;
  std::map<std::string, Series> others;
  std::vector<NumberedName> numbered = find_frame_numbers(names);
  for (std::size_t i = 0; i < files.size(); ++i) {
    auto& [pattern, number, width] = numbered[i];
    const bool is_named = is_meant(pattern) || is_meant(names[i]);
    auto& group = is_named ? named : others;
    // A number that is taken, as by a_1 and a_01, makes a short series of its own.
    if (group[pattern].files.contains(number)) pattern = names[i];
    Series& series = group[pattern];
    series.pattern = pattern;
    series.digits = series.files.empty() ? width : std::min(series.digits, width);
    series.files[number] = files[i];
    if (files[i] == search.file) series.named_number = number;
    series.is_named = is_named || series.named_number;
  }
  std::vector<Series> all;
  for (auto& [pattern, series] : named) {
    series.is_subset = others.erase(pattern) > 0;
    all.push_back(std::move(series));
  }
  if (all.empty() && !search.pattern.empty()) return all;
  for (auto& [pattern, series] : others) all.push_back(std::move(series));
  return all;
}

/// A file that is alone in a folder such as frame_0001 has its series in the folders beside it.
/// Their numbers are padded; run1 and run2 are not frames.
std::vector<Series> series_for(const Search& search) {
  std::vector<Series> all = group_into_series(search);
  const std::string folder = search.folder.filename().string();
  const auto is_alone = [](const Series& series) {
    return series.named_number && series.files.size() == 1;
  };
  const bool is_of_a_frame = folder.size() - (folder.find_last_not_of(numerals) + 1) >= 3;
  if (!is_of_a_frame || std::none_of(all.begin(), all.end(), is_alone)) return all;
  return group_into_series({.extensions = search.extensions,
                            .folder = search.folder.parent_path(),
                            .file = search.file});
}

}  // namespace

HeaderCache::Headers HeaderCache::headers_in(const fs::path& file) {
  std::error_code left_to_the_reader;
  const auto time = fs::last_write_time(file, left_to_the_reader);
  const std::uintmax_t size = fs::file_size(file, left_to_the_reader);
  const std::scoped_lock lock(mutex_);
  Entry& entry = entries_[file];
  if (!entry.headers || entry.time != time || entry.size != size) {
    const auto read = [&] { return reader_for(file).read_headers(file); };
    entry = {time, size,
             std::make_shared<std::vector<GridHeader>>(with_error_context(file.string(), read))};
  }
  return entry.headers;
}

bool has_extension(const fs::path& file, Extensions extensions) {
  return format_rank(file, extensions) < extensions.size();
}

std::string Series::extension() const { return lower_case(first_file().extension().string()); }

const fs::path& Series::file(FrameNumber number) const {
  if (const auto found = files.find(number); found != files.end()) return found->second;
  const fs::path& example = first_file();
  std::string name = pattern;
  const fs::path folder = pattern.find('/') == std::string::npos
                              ? example.parent_path()
                              : example.parent_path().parent_path();

  for (std::size_t mark = 0; (mark = name.find('#')) != std::string::npos;) {
    name.replace(mark, 1, padded(number, digits));
  }
  throw InputError(
      fmt::format("{}: frame {} is missing", (folder / name).string(), padded(number, 1)));
}

std::vector<FrameNumber> Series::numbers() const {
  constexpr double largest_gap = 1.6;  // In steps. Thirds are rounded in names.
  std::vector<FrameNumber> all;
  all.reserve(files.size());
  for (const auto& [number, path] : files) all.push_back(number);
  const double step = step_of(all);
  // A collection lists all the frames that there are.
  for (std::size_t i = 1; i < all.size() && times.empty(); ++i) {
    if (all[i] - all[i - 1] > largest_gap * step) file(all[i - 1] + step);
  }
  return all;
}

std::vector<Series> find_series(const fs::path& path, Extensions extensions) {
  std::vector<Series> all;
  try {
    all = series_for(search_for(path, extensions));
  } catch (const fs::filesystem_error& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.code().message()));
  }
  if (all.empty()) {
    std::error_code ignored;
    const bool is_a_bake = fs::exists(path / "stats.csv", ignored);
    throw InputError(
        fmt::format("{}: there is no {} file there{}", path.string(), fmt::join(extensions, " or "),
                    is_a_bake ? "; a bake has them only if its --export names that format" : ""));
  }

  const auto priority = [&](const Series& series) {
    const bool is_config = series.first_file().filename().string().starts_with("config_");
    const bool lists_pieces = has_extension(series.first_file(), grid_extensions()) &&
                              reader_for(series.first_file()).lists_pieces;
    return std::tuple(!series.is_named, is_config, !lists_pieces, -std::ssize(series.files),
                      format_rank(series.first_file(), extensions));
  };
  std::ranges::sort(all, {}, [&](const Series& series) {
    return std::pair(priority(series), series.first_file());
  });
  std::erase_if(all, [format = all.front().extension()](const Series& series) {
    return series.extension() != format;
  });
  return all;
}

}  // namespace billow
