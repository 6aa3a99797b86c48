#pragma once

#include <hdf5.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/volumes/grid_header.hpp"

// A thin layer over the C interface of HDF5. Everything here throws `InputError`.
namespace billow::hdf5 {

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

  /// Lists the paths of all datasets. It follows no link, so it never leaves the file.
  std::vector<std::string> datasets() const;
  /// Returns a dataset's shape, or else a header of kind `other` with the cause.
  GridHeader header_of(const std::string& dataset) const;
  /// Reads a box of a dataset as floats.
  void read(const std::string& dataset, const std::vector<hsize_t>& start,
            const std::vector<hsize_t>& count, float* out) const;

  /// These two return an attribute of an object, if it has one of the right type.
  std::vector<std::string> words(const std::string& object, const char* attribute) const;
  std::optional<bool> flag(const std::string& object, const char* attribute) const;

 private:
  hid_t opened(const std::string& dataset) const;

  Handle file_;
  std::uint64_t size_;
  /// The last dataset stays open, since that keeps its unpacked chunks.
  mutable std::string open_name_;
  mutable std::optional<Handle> open_dataset_;
};

}  // namespace billow::hdf5
