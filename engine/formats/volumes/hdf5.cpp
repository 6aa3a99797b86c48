#include "formats/volumes/hdf5.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/error.hpp"
#include "formats/numbered_names.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"
#include "formats/volumes/hdf5_library.hpp"
#include "formats/volumes/slab_stream.hpp"

namespace billow {
namespace {

/// Joins numbered datasets of one shape along a new first axis. Up to three that are side by side
/// stay apart, as they may be the components of a vector.
std::vector<GridHeader> with_numbered_joined(std::vector<GridHeader> headers) {
  // The paths get an extension, as the names of files have.
  std::vector<std::string> paths;
  paths.reserve(headers.size());
  for (const GridHeader& header : headers) paths.push_back(header.name + ".h5");
  const std::vector<NumberedName> numbered = find_frame_numbers(paths);
  std::map<std::pair<std::string, std::vector<std::int64_t>>, std::map<FrameNumber, std::string>>
      families;
  for (std::size_t i = 0; i < headers.size(); ++i) {
    const std::string& pattern = numbered[i].pattern;
    if (headers[i].kind != GridHeader::Kind::other)
      families[{pattern.substr(0, pattern.rfind('.')), headers[i].shape}][numbered[i].number] =
          headers[i].name;
  }
  std::set<std::string> joined;
  for (const auto& [key, members] : families) {
    if (members.size() < (key.first.ends_with('#') && !key.first.ends_with("/#") ? 4 : 2)) continue;
    GridHeader whole{.name = key.first, .shape = key.second};
    whole.shape.insert(whole.shape.begin(), std::ssize(members));
    for (const auto& [number, path] : members) {
      whole.layout.parts.push_back({number, path});
      joined.insert(path);
    }
    headers.push_back(std::move(whole));
  }
  std::erase_if(headers, [&](const GridHeader& header) { return joined.contains(header.name); });
  return headers;
}

/// Gives joined datasets the times of their steps. Those are numbered datasets, as step_#/time and
/// t/# are, or attributes of the steps' groups.
void take_times_of_steps(const hdf5::File& file, const std::vector<std::string>& scalars,
                         std::vector<GridHeader>& headers) {
  std::vector<std::string> paths;
  for (const std::string& path : scalars) {
    if (std::ranges::any_of(std::filesystem::path(path),
                            [](const auto& word) { return is_time_name(word.string()); }))
      paths.push_back(path + ".h5");
  }
  std::map<FrameNumber, std::string> datasets;
  for (std::size_t i = 0; const NumberedName& name : find_frame_numbers(paths)) {
    if (name.digits > 0) datasets[name.number] = paths[i].substr(0, paths[i].rfind('.'));
    ++i;
  }
  const auto time_of = [&](const GridHeader::Part& part) -> std::optional<double> {
    if (datasets.contains(part.number)) {
      const std::vector<double> row = file.first_row(datasets.at(part.number));
      return row.empty() ? std::nullopt : std::optional(row.front());
    }
    for (std::string object = '/' + part.path; !object.empty(); object.erase(object.rfind('/'))) {
      for (const char* name : {"time", "Time", "t"}) {
        if (const std::optional<double> time = file.number(object, name)) return time;
      }
    }
    return std::nullopt;
  };
  for (GridHeader& header : headers) {
    std::vector<double> times;
    for (const GridHeader::Part& part : header.layout.parts) {
      const std::optional<double> time = header.layout.times.empty() ? time_of(part) : std::nullopt;
      if (!time || !std::isfinite(*time)) break;
      times.push_back(*time);
    }
    if (!times.empty() && times.size() == header.layout.parts.size())
      header.layout.times = std::move(times);
  }
}

/// Recognises the layouts of published data sets by their coordinates, and any other by the labels
/// and the scales of its dimensions.
class Hdf5Layouts {
 public:
  Hdf5Layouts(const hdf5::File& file, const std::vector<std::string>& datasets)
      : file_(file), datasets_(datasets.begin(), datasets.end()) {}

  void describe(GridHeader& header) const {
    const std::string& path =
        header.layout.parts.empty() ? header.name : header.layout.parts.front().path;
    const std::string folder = path.substr(0, path.rfind('/') + 1);
    if (folder == "t0_fields/" || folder == "t1_fields/") {
      describe_the_well(header, folder == "t1_fields/");
    } else if (folder == "t2_fields/") {
      header.kind = GridHeader::Kind::other;
      header.fault = "it is a tensor field";
    } else if (datasets_.contains("x-coordinate")) {
      describe_pdebench(header, "{}-coordinate");
    } else if (datasets_.contains(folder + "grid/x")) {
      describe_pdebench(header, folder + "grid/{}");
    } else if (datasets_.contains("particles") && datasets_.contains("force")) {
      // PDEBench's incompressible flows have no coordinates.
      declare(header, header.shape.size() == 5 ? "btxyc" : "bxyc");
    } else if (std::vector<GridHeader::Coordinate> dimensions = file_.dimensions_of(path);
               !dimensions.empty()) {
      if (!header.layout.parts.empty()) {
        const bool has_time =
            std::ranges::count(dimensions, 't', &GridHeader::Coordinate::letter) > 0;
        dimensions.insert(dimensions.begin(), {.letter = has_time ? 'b' : 't'});
      }
      describe_dimensions(std::move(dimensions), header);
    }
  }

 private:
  static void declare(GridHeader& header, std::string_view letters) {
    if (letters.size() == header.shape.size())
      header.layout.axes = long_axis_letters(header.shape, letters);
  }

  /// Returns the first row of a dataset of coordinates, or nothing if there is none.
  std::vector<double> row_of(const std::string& dataset) const {
    return datasets_.contains(dataset) ? file_.first_row(dataset) : std::vector<double>();
  }

  /// `coordinates` has the datasets for x, y and perhaps z.
  void place(GridHeader& header, const std::vector<std::string>& coordinates,
             const std::string& times) const {
    for (std::size_t axis = 0; axis < coordinates.size(); ++axis)
      header.layout.coordinates.push_back(
          {.letter = "xyz"[axis], .values = row_of(coordinates[axis])});
    header.layout.times = row_of(times);
  }

  void describe_the_well(GridHeader& header, bool is_vector) const {
    const std::vector<std::string> names = file_.words("dimensions", "spatial_dims");
    if (names.size() != 2 && names.size() != 3) return;
    std::vector<std::string> sorted = names;
    std::ranges::sort(sorted);
    if (sorted.front() < "x" || std::ranges::adjacent_find(sorted) != sorted.end()) {
      header.kind = GridHeader::Kind::other;
      header.fault = "its grid is not Cartesian";
      return;
    }
    for (const std::string& name : names)
      header.layout.components += "xyz"[std::ranges::find(sorted, name) - sorted.begin()];
    std::string letters = header.layout.components + (is_vector ? "c" : "");
    if (file_.number(header.name, "time_varying") != 0) letters.insert(letters.begin(), 't');
    if (letters.size() < header.shape.size()) letters.insert(letters.begin(), 'b');
    declare(header, letters);
    for (std::string& name : sorted) name.insert(0, "dimensions/");
    place(header, sorted, "dimensions/time");
  }

  /// `pattern` has {} for the letter of an axis.
  void describe_pdebench(GridHeader& header, const std::string& pattern) const {
    const auto dataset_for = [&](char axis) {
      return std::string(pattern).replace(pattern.rfind("{}"), 2, 1, axis);
    };
    std::vector<std::string> coordinates;
    std::string letters = datasets_.contains(dataset_for('t')) ? "bt" : "b";
    for (const char axis : {'x', 'y', 'z'}) {
      if (!datasets_.contains(dataset_for(axis))) break;
      coordinates.push_back(dataset_for(axis));
      letters += axis;
    }
    if (letters.size() < header.shape.size()) letters += 'c';
    // A group holds one run, unless several have been joined.
    if (header.name.find('/') != std::string::npos && header.layout.parts.empty())
      letters = letters.substr(1) + (letters.size() == header.shape.size() ? "c" : "");
    if (coordinates.size() < 2) return;
    declare(header, letters);
    place(header, coordinates, dataset_for('t'));
  }

  const hdf5::File& file_;
  std::set<std::string> datasets_;
};

class Hdf5Floats final : public SlabStream {
 public:
  Hdf5Floats(const std::filesystem::path& path, const GridHeader& header)
      : SlabStream(header, header.layout.parts.empty() ? 0 : 1),
        file_(path),
        name_(header.name),
        parts_(header.layout.parts) {}

 private:
  void read_box(Indices start, Indices count, std::vector<float>& out) override {
    const int first = parts_.empty() ? 0 : 1;
    file_.read(parts_.empty() ? name_ : parts_[start.front()].path,
               {start.begin() + first, start.end()}, {count.begin() + first, count.end()},
               out.data());
  }

  hdf5::File file_;
  std::string name_;
  std::vector<GridHeader::Part> parts_;
};

}  // namespace

std::vector<GridHeader> read_hdf5_headers(const std::filesystem::path& path) {
  const hdf5::File file(path);
  std::vector<std::string> datasets;
  std::vector<GridHeader> headers;
  std::vector<GridHeader> rows;
  std::vector<std::string> scalars;
  for (GridHeader& header : file.datasets()) {
    const std::string& name = datasets.emplace_back(header.name);
    const bool is_the_wells_own = name.starts_with("dimensions/") || name.starts_with("scalars/") ||
                                  name.starts_with("boundary_conditions/");
    // A group for each step may have coordinates of its own, which are not those of the whole.
    const bool may_be_coordinates =
        name.find_first_of("0123456789") == std::string::npos && letter_of_array(name) != 0;
    if (is_the_wells_own) continue;
    if (long_axes(header).empty()) scalars.push_back(name);
    if (long_axes(header).size() >= 2) {
      headers.push_back(std::move(header));
    } else if (may_be_coordinates) {
      rows.push_back(std::move(header));
    }
  }
  headers = with_numbered_joined(std::move(headers));
  check_array_count(headers.size());
  const Hdf5Layouts layouts(file, datasets);
  for (GridHeader& header : headers) {
    if (header.kind != GridHeader::Kind::other) layouts.describe(header);
  }
  take_times_of_steps(file, scalars, headers);

  // Times need all their digits, so the rows are read as doubles.
  constexpr std::size_t most_rows = 64;
  rows.resize(std::min(rows.size(), most_rows));
  for (GridHeader& row : rows) row.encoding.bytes = sizeof(double);
  headers.insert(headers.end(), rows.begin(), rows.end());
  take_coordinates(headers, [&](const GridHeader& header) {
    if (long_axes(header).size() >= 2) return open_hdf5_array(path, header);
    std::string bytes;
    for (const double value : file.all_values(header.name)) append_number(bytes, value);
    return kept_bytes(std::move(bytes));
  });
  std::erase_if(headers, [](const GridHeader& header) { return long_axes(header).size() < 2; });
  return headers;
}

std::unique_ptr<ByteStream> open_hdf5_array(const std::filesystem::path& path,
                                            const GridHeader& header) {
  return std::make_unique<Hdf5Floats>(path, header);
}

}  // namespace billow
