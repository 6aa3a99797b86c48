#pragma once

#include <hdf5.h>

#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "formats/volumes/grid_header.hpp"

// A thin layer over the C interface of HDF5. Everything here throws `InputError`.
namespace billow::hdf5 {

/// The library is not thread-safe in every build, so each use of it holds this lock. So do the
/// readers of netCDF and MATLAB, whose libraries use it in turn.
[[nodiscard]] std::unique_lock<std::recursive_mutex> lock();

/// Owns any of the library's identifiers.
class Handle {
 public:
  /// Throws, with the library's reason, if `id` marks a failure.
  explicit Handle(hid_t id);
  ~Handle();
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

class File {
 public:
  explicit File(const std::filesystem::path& path);

  /// Lists all datasets by their paths, each with its shape, or else of kind `other` with the
  /// cause. It follows no link, so it never leaves the file.
  std::vector<GridHeader> datasets() const;
  /// Returns what the labels and the scales of a dataset say of each axis, if it has any.
  std::vector<GridHeader::Coordinate> dimensions_of(const std::string& dataset) const;
  /// These two return nothing for what is no numbers, or more than `longest_row`.
  std::vector<double> first_row(const std::string& dataset) const;
  std::vector<double> all_values(const std::string& dataset) const;
  /// Reads a box of a dataset as floats.
  void read(const std::string& dataset, const std::vector<hsize_t>& start,
            const std::vector<hsize_t>& count, float* out) const;

  /// These two return an attribute of an object, if it has one of the right type.
  std::vector<std::string> words(const std::string& object, const char* attribute) const;
  std::optional<double> number(const std::string& object, const char* attribute) const;

 private:
  hid_t opened(const std::string& dataset) const;

  Handle file_;
  std::uint64_t size_;
  /// The last dataset stays open, since that keeps its unpacked chunks.
  mutable std::string open_name_;
  mutable std::optional<Handle> open_dataset_;
};

}  // namespace billow::hdf5
