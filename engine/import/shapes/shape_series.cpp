#include "import/shapes/shape_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "core/embedded.hpp"
#include "core/error.hpp"
#include "formats/meshes/mesh_file.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/text.hpp"
#include "formats/volumes/vdb.hpp"
#include "import/find/series.hpp"
#include "import/shapes/outlines.hpp"

namespace billow {
namespace {

constexpr std::array<std::string_view, 6> shape_extensions{".obj", ".ply", ".vdb",
                                                           ".png", ".jpg", ".jpeg"};
constexpr std::size_t outlines_kept = 3;

bool ends_in(const std::filesystem::path& file, std::string_view extension) {
  return has_extension(file, {&extension, 1});
}

Mesh read_level_set(const std::filesystem::path& file) {
  std::vector<GridHeader> headers = read_vdb_headers(file);
  std::erase_if(headers, [](const GridHeader& header) { return !header.is_a_surface(); });
  if (headers.empty()) throw InputError("it has no level set");
  Mesh all;
  for (const GridHeader& header : headers) {
    const Mesh part = read_vdb_surface(file, header);
    for (const ivec3 corners : part.triangles)
      all.triangles.push_back(corners + static_cast<int>(all.positions.size()));
    all.positions.insert(all.positions.end(), part.positions.begin(), part.positions.end());
  }
  return all;
}

}  // namespace

std::map<FrameNumber, std::filesystem::path> find_shape_files(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) {
    if (has_extension(path, shape_extensions)) return {{1, path}};
    throw InputError(
        fmt::format("{}: a shape is read from OBJ, PLY, OpenVDB, PNG or JPEG", path.string()));
  }
  const std::vector<Series> found = find_series(path, shape_extensions);
  if (found.size() > 1 && !found.front().is_named)
    throw InputError(fmt::format("{} has both {} and {}; name one of them", path.string(),
                                 found[0].pattern, found[1].pattern));
  found.front().numbers();  // This refuses a sequence with a gap.
  return found.front().files;
}

ShapeKind kind_of_files(const std::filesystem::path& path) {
  if (path.string().starts_with(builtin_prefix)) return ShapeKind::picture;
  const std::filesystem::path file = find_shape_files(path).begin()->second;
  if (has_extension(file, picture_extensions)) return ShapeKind::picture;
  return ends_in(file, ".vdb") ? ShapeKind::level_set : ShapeKind::mesh;
}

ShapeSeries::ShapeSeries(const Shape& shape)
    : kind_(shape.kind), path_(shape.path), resolution_(shape.resolution) {
  if (path_.empty()) throw InputError("a mesh, a level set or a picture needs a path");
  if (const ShapeKind held = kind_of_files(path_); held != kind_)
    throw InputError(fmt::format("{} is for shape={}", path_, shape_names[static_cast<int>(held)]));
  if (path_.starts_with(builtin_prefix)) {
    if (path_.substr(builtin_prefix.size()) != "logo")
      throw InputError(fmt::format("there is builtin:logo, but no {}", shortened(path_, 60)));
    first_ = std::make_shared<const DistanceField>(
        outline_of(billow_lettering(), resolution_).value_or(DistanceField{}));
    return;
  }
  for (const auto& [number, file] : find_shape_files(path_)) {
    numbers_.push_back(number);
    files_.push_back(file);
    std::error_code unreadable;
    change_times_.push_back(std::filesystem::last_write_time(file, unreadable));
  }
  for (; first_index_ < files_.size(); ++first_index_) {
    first_ = read(files_[first_index_]);
    if (first_) return;
  }
  throw InputError(fmt::format("{}: {}", path_,
                               kind_ == ShapeKind::picture
                                   ? "nothing in it stands out from its background"
                                   : "it has no faces"));
}

bool ShapeSeries::is_outdated_by(const ShapeSeries& other) const {
  return other.path_ == path_ && (other.files_ != files_ || other.change_times_ != change_times_);
}

bool ShapeSeries::serves(const Shape& shape) const {
  return shape.kind == kind_ && shape.path == path_ && shape.resolution == resolution_;
}

double ShapeSeries::bytes() const {
  constexpr std::size_t while_one_is_made = 3;
  const std::size_t count = files_.size() > 1 ? 1 + outlines_kept + while_one_is_made : 1;
  return static_cast<double>(count * first_->distances.bytes().size());
}

std::shared_ptr<const DistanceField> ShapeSeries::at(double number) const {
  std::size_t index = 0;
  while (index + 1 < numbers_.size() && (numbers_[index] + numbers_[index + 1]) / 2 <= number)
    ++index;
  if (index <= first_index_) return index == first_index_ ? first_ : nullptr;
  std::unique_lock lock(mutex_);
  for (const auto& [kept, outline] : latest_) {
    if (kept == index) return outline;
  }
  lock.unlock();
  std::shared_ptr<const DistanceField> outline = read(files_[index]);
  lock.lock();
  if (latest_.size() >= outlines_kept) latest_.erase(latest_.begin());
  latest_.emplace_back(index, outline);
  return outline;
}

std::shared_ptr<const DistanceField> ShapeSeries::read(const std::filesystem::path& file) const {
  const Image picture = kind_ == ShapeKind::picture ? read_picture(file) : Image();
  std::optional<DistanceField> outline = with_error_context(file.string(), [&] {
    if (kind_ == ShapeKind::picture) return outline_of(picture, resolution_);
    if (kind_ == ShapeKind::level_set) return outline_of(read_level_set(file), resolution_);
    return outline_of(ends_in(file, ".ply") ? read_ply(file) : read_obj(file), resolution_);
  });
  return outline ? std::make_shared<const DistanceField>(std::move(*outline)) : nullptr;
}

}  // namespace billow
