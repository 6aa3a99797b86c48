#include "formats/volumes/hdf5.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>
#include <map>
#include <set>

#include "core/error.hpp"
#include "formats/numbered_names.hpp"
#include "formats/volumes/dense.hpp"
#include "formats/volumes/hdf5_library.hpp"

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

/// Recognises the layouts of published data sets by their coordinates.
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
    }
  }

 private:
  static void declare(GridHeader& header, std::string_view letters) {
    if (letters.size() == header.shape.size())
      header.layout.axes = long_axis_letters(header.shape, letters);
  }

  /// Returns the first row of a dataset of coordinates, or nothing if there is none.
  std::vector<double> row_of(const std::string& dataset) const {
    constexpr std::int64_t longest_row = 2'000'000;
    if (!datasets_.contains(dataset)) return {};
    const GridHeader header = file_.header_of(dataset);
    if (header.kind == GridHeader::Kind::other || header.shape.empty() ||
        header.shape.back() > longest_row)
      return {};
    std::vector<hsize_t> count(header.shape.size(), 1);
    count.back() = header.shape.back();
    std::vector<float> row(count.back());
    file_.read(dataset, std::vector<hsize_t>(count.size()), count, row.data());
    if (!std::ranges::all_of(row, [](float value) { return std::isfinite(value); })) return {};
    return {row.begin(), row.end()};
  }

  /// `coordinates` has the datasets for x, y and perhaps z.
  void place(GridHeader& header, const std::vector<std::string>& coordinates,
             const std::string& times) const {
    glm::dvec3 first(0);
    glm::dvec3 spacing(0);
    for (int axis = 0; axis < std::ssize(coordinates); ++axis) {
      const std::vector<double> row = row_of(coordinates[axis]);
      if (row.size() < 2 || row.back() <= row.front()) return;
      first[axis] = row.front();
      spacing[axis] = (row.back() - row.front()) / static_cast<double>(row.size() - 1);
    }
    if (coordinates.size() == 2) spacing.z = spacing.x;
    header.layout.to_world =
        glm::scale(glm::translate(glm::dmat4(1), first - spacing / 2.0), spacing);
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
    if (file_.flag(header.name, "time_varying").value_or(true))
      letters.insert(letters.begin(), 't');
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

/// Reads a block of whole trailing axes at a time.
class Hdf5Floats final : public ByteStream {
 public:
  Hdf5Floats(const std::filesystem::path& path, const GridHeader& header)
      : ByteStream(end_of_array(header)),
        file_(path),
        header_(header),
        block_axis_(header.shape.size()) {
    constexpr std::int64_t most_values = 1 << 22;
    const std::size_t first_axis = header.layout.parts.empty() ? 0 : 1;
    std::int64_t values = 1;
    while (block_axis_ > first_axis && values * header.shape[block_axis_ - 1] <= most_values)
      values *= header.shape[--block_axis_];
    block_.resize(values);
  }

  void skip_to(std::uint64_t place) override { position_ = std::min(place, size_); }

 private:
  void load(std::uint64_t block) {
    std::vector<hsize_t> start(header_.shape.size());
    std::vector<hsize_t> count(header_.shape.begin(), header_.shape.end());
    for (std::uint64_t axis = block_axis_, rest = block; axis-- > 0; rest /= header_.shape[axis]) {
      start[axis] = rest % header_.shape[axis];
      count[axis] = 1;
    }
    std::string dataset = header_.name;
    if (!header_.layout.parts.empty()) {
      dataset = header_.layout.parts[start.front()].path;
      start.erase(start.begin());
      count.erase(count.begin());
    }
    file_.read(dataset, start, count, block_.data());
    loaded_ = block;
  }

  std::size_t fetch(void* data, std::size_t size) override {
    const std::string_view bytes(reinterpret_cast<const char*>(block_.data()),
                                 block_.size() * sizeof(float));
    size = std::min<std::uint64_t>(size, size_ - position_);
    for (std::size_t done = 0; done < size;) {
      const std::uint64_t place = position_ + done;
      if (loaded_ != place / bytes.size()) load(place / bytes.size());
      done += bytes.copy(static_cast<char*>(data) + done, size - done, place % bytes.size());
    }
    return size;
  }

  hdf5::File file_;
  GridHeader header_;
  std::size_t block_axis_;  ///< A block holds this axis and all after it.
  std::vector<float> block_;
  std::optional<std::uint64_t> loaded_;
};

}  // namespace

std::vector<GridHeader> read_hdf5_headers(const std::filesystem::path& path) {
  constexpr std::size_t most_arrays = 256;
  const hdf5::File file(path);
  const std::vector<std::string> datasets = file.datasets();
  std::vector<GridHeader> headers;
  for (const std::string& dataset : datasets) {
    GridHeader header = file.header_of(dataset);
    const bool is_the_wells_own = dataset.starts_with("dimensions/") ||
                                  dataset.starts_with("scalars/") ||
                                  dataset.starts_with("boundary_conditions/");
    if (long_axes(header).size() >= 2 && !is_the_wells_own) headers.push_back(std::move(header));
  }
  headers = with_numbered_joined(std::move(headers));
  if (headers.size() > most_arrays)
    throw InputError(
        fmt::format("it holds {} arrays; the limit is {}", headers.size(), most_arrays));
  const Hdf5Layouts layouts(file, datasets);
  for (GridHeader& header : headers) {
    if (header.kind != GridHeader::Kind::other) layouts.describe(header);
  }
  return headers;
}

std::unique_ptr<ByteStream> open_hdf5_array(const std::filesystem::path& path,
                                            const GridHeader& header) {
  return std::make_unique<Hdf5Floats>(path, header);
}

}  // namespace billow
