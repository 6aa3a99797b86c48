#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "formats/frame_number.hpp"
#include "solver/shape.hpp"

namespace billow {

/// Returns the files of a shape by their numbers. The path of one file stands for that file alone.
/// Throws `InputError` if there is none.
std::map<FrameNumber, std::filesystem::path> find_shape_files(const std::filesystem::path& path);

/// Returns the kind of shape that the files at `path` hold.
ShapeKind kind_of_files(const std::filesystem::path& path);

/// The outlines in the files of a mesh, a level set or a picture. It keeps the few latest.
class ShapeSeries final : public ShapeFiles {
 public:
  /// Reads the first file that holds a shape. Throws `InputError`, as reading any other does later.
  explicit ShapeSeries(const Shape& shape);

  /// Whether `shape` names the same outlines.
  bool serves(const Shape& shape) const;
  /// Whether `other` has opened the same outlines, and found other files there.
  bool is_outdated_by(const ShapeSeries& other) const;
  const std::string& path() const { return path_; }
  /// It is empty for a shape of Billow's own.
  const std::vector<std::filesystem::path>& files() const { return files_; }
  const std::vector<FrameNumber>& numbers() const { return numbers_; }
  /// The most memory that its outlines take.
  double bytes() const;

  const DistanceField& first() const override { return *first_; }
  std::shared_ptr<const DistanceField> at(double number) const override;

 private:
  std::shared_ptr<const DistanceField> read(const std::filesystem::path& file) const;

  ShapeKind kind_;
  std::string path_;
  int resolution_;
  std::vector<FrameNumber> numbers_;
  std::vector<std::filesystem::path> files_;
  std::vector<std::filesystem::file_time_type> change_times_;
  std::shared_ptr<const DistanceField> first_;
  std::size_t first_index_ = 0;
  mutable std::mutex mutex_;
  mutable std::vector<std::pair<std::size_t, std::shared_ptr<const DistanceField>>> latest_;
};

}  // namespace billow
