#include "import/series.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <array>
#include <optional>

#include "core/error.hpp"
#include "io/text.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

/// Of two series of one length in a folder, the earlier format is read.
constexpr std::array<std::string_view, 4> grid_extensions{".uni", ".npz", ".npy", ".vdb"};
constexpr const char* digits = "0123456789";

std::size_t format_rank(const fs::path& file) {
  return std::find(grid_extensions.begin(), grid_extensions.end(),
                   lower_case(file.extension().string())) -
         grid_extensions.begin();
}

/// The last run of digits in a name, and what stands around it.
struct NumberedName {
  std::string before;
  std::string number;
  std::string after;

  explicit NumberedName(const std::string& name) {
    constexpr std::size_t most_digits = 8;
    const std::size_t end = name.find_last_of(digits) + 1;
    const std::size_t begin = end == 0 ? 0 : name.find_last_not_of(digits, end - 1) + 1;
    after = name;
    if (end - begin > most_digits) return;
    before = name.substr(0, begin);
    number = name.substr(begin, end - begin);
    after = name.substr(end);
  }

  bool ends_in_number() const { return !number.empty() && after.empty(); }
  std::string pattern() const { return before + (number.empty() ? "" : "#") + after; }
};

/// The frame number is at the end of the file's name, else at the end of its folder's, else last in
/// the file's. Returns it and the pattern of the series.
std::pair<int, std::string> number_and_pattern(const fs::path& relative) {
  const std::string stem = relative.stem().string();
  const std::string parent = relative.parent_path().string();
  const NumberedName file(stem);
  const NumberedName folder(parent);
  const bool in_file = file.ends_in_number() || (!file.number.empty() && !folder.ends_in_number());
  const bool in_folder =
      folder.ends_in_number() && (!in_file || std::stoi(folder.number) == std::stoi(file.number));
  const fs::path pattern =
      fs::path(in_folder ? folder.pattern() : parent) / (in_file ? file.pattern() : stem);
  return {in_file || in_folder ? std::stoi(in_file ? file.number : folder.number) : 1,
          pattern.string() + relative.extension().string()};
}

/// Turns ####, %04d, %d and $F4 into #.
std::string with_one_mark(std::string_view text) {
  std::string pattern;
  for (std::size_t i = 0; i < text.size();) {
    const auto after_digits = [&](std::size_t from) {
      return std::min(text.find_first_not_of(digits, from), text.size());
    };
    std::size_t end = std::min(text.find_first_not_of('#', i), text.size());
    if (text[i] == '%' && text.substr(after_digits(i + 1)).starts_with('d'))
      end = after_digits(i + 1) + 1;
    if (text.substr(i).starts_with("$F")) end = after_digits(i + 2);
    pattern += end > i ? '#' : text[i];
    i = std::max(end, i + 1);
  }
  return pattern;
}

/// Where to look, and which of the series there are meant.
struct Search {
  fs::path folder;
  bool in_subfolders = true;
  std::string pattern;  ///< Empty for any.
  bool is_literal = false;
};

Search search_for(const fs::path& path) {
  if (fs::is_directory(path)) return {path};
  if (fs::exists(path)) {
    if (!is_grid_file(path)) {
      throw InputError(fmt::format("{}: it is not a .vdb, .uni, .npy or .npz file", path.string()));
    }
    // Frames with a folder each have padded numbers; run1 and run2 are not frames.
    const fs::path folder = path.parent_path();
    const std::string pattern = number_and_pattern(folder.filename() / path.filename()).second;
    const NumberedName name(folder.filename().string());
    if (name.number.size() >= 3 && pattern.starts_with(name.before + "#/"))
      return {folder.parent_path(), true, pattern, true};
    return {folder, false, number_and_pattern(path.filename()).second, true};
  }
  const bool in_subfolders = !fs::is_directory(path.parent_path());
  const fs::path folder = in_subfolders ? path.parent_path().parent_path() : path.parent_path();
  const std::string pattern = with_one_mark(path.lexically_relative(folder).string());
  if (pattern.find_first_of("#*?[") == std::string::npos || !fs::is_directory(folder)) {
    throw InputError(fmt::format("{}: there is no such file or folder", path.string()));
  }
  return {folder, in_subfolders, pattern};
}

std::vector<fs::path> grid_files_in(const Search& search) {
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
    if (!is_hidden && is_grid_file(entry->path())) files.push_back(entry->path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::vector<Series> group_into_series(const Search& search) {
  const auto is_meant = [&](const std::string& name) {
    return name == search.pattern ||
           (!search.is_literal &&
            fnmatch(search.pattern.c_str(), name.c_str(), FNM_NOESCAPE | FNM_PATHNAME) == 0);
  };
  std::map<std::string, Series> named;
  std::map<std::string, Series> others;
  for (const fs::path& file : grid_files_in(search)) {
    const fs::path relative = file.lexically_relative(search.folder);
    auto [number, pattern] = number_and_pattern(relative);
    const bool is_named = is_meant(pattern) || is_meant(relative.string());
    // A number that is taken, as by a_1 and a_01, makes a series of its own, which is never
    // preferred.
    auto& group = is_named ? named : others;
    if (group[pattern].files.contains(number)) pattern = relative.string();
    Series& series = group[pattern];
    series.pattern = pattern;
    series.is_named = is_named;
    series.files[number] = file;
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

}  // namespace

bool is_grid_file(const fs::path& file) { return format_rank(file) < grid_extensions.size(); }

std::string Series::extension() const { return lower_case(first_file().extension().string()); }

const fs::path& Series::file(int number) const {
  if (const auto found = files.find(number); found != files.end()) return found->second;
  const auto& [first, example] = *files.begin();
  std::string name = pattern;
  const fs::path folder = pattern.find('/') == std::string::npos
                              ? example.parent_path()
                              : example.parent_path().parent_path();
  const std::size_t marks = std::max<std::size_t>(std::count(name.begin(), name.end(), '#'), 1);
  const std::size_t width =
      (example.lexically_relative(folder).string().size() + marks - name.size()) / marks;
  for (std::size_t mark = 0; (mark = name.find('#')) != std::string::npos;) {
    name.replace(mark, 1, fmt::format("{:0{}}", number, width));
  }
  throw InputError(fmt::format("{}: frame {} is missing", (folder / name).string(), number));
}

std::vector<Series> find_series(const fs::path& path) {
  std::vector<Series> all;
  try {
    all = group_into_series(search_for(path));
  } catch (const fs::filesystem_error& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.code().message()));
  }
  if (all.empty())
    throw InputError(
        fmt::format("{}: there is no .vdb, .uni, .npy or .npz file there", path.string()));

  const auto priority = [](const Series& series) {
    const bool is_config = series.first_file().filename().string().starts_with("config_");
    return std::tuple(!series.is_named, is_config, -std::ssize(series.files),
                      format_rank(series.first_file()));
  };
  std::stable_sort(all.begin(), all.end(),
                   [&](const Series& a, const Series& b) { return priority(a) < priority(b); });
  std::erase_if(all, [format = all.front().extension()](const Series& series) {
    return series.extension() != format;
  });
  return all;
}

}  // namespace billow
