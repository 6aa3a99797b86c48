#include "formats/volumes/matlab.hpp"

#include "core/error.hpp"

#ifdef BILLOW_HAS_MATIO

#include <fmt/format.h>
#include <matio.h>

#include <map>
#include <string>
#include <utility>

#include "core/memory.hpp"
#include "core/platform.hpp"
#include "formats/text.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"
#include "formats/volumes/hdf5_library.hpp"

namespace billow {
namespace {

using MatlabVariable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

/// The library tells of most faults only in its log. `hdf5::lock` guards this.
std::string& matio_fault() {
  static std::string fault;
  return fault;
}

class MatlabFile {
 public:
  explicit MatlabFile(const std::filesystem::path& path)
      : bytes_(std::filesystem::file_size(path)) {
    matio_fault().clear();
    // The message is const only in newer versions of the library.
    Mat_LogInitFunc("billow", [](int level, auto* message) {
      if (level <= MATIO_LOG_LEVEL_WARNING && matio_fault().empty()) matio_fault() = message;
    });
    file_.reset(Mat_Open(path.string().c_str(), MAT_ACC_RDONLY));
    require(file_ != nullptr);
  }

  std::vector<GridHeader> headers() const {
    std::vector<GridHeader> all;
    while (const MatlabVariable variable{Mat_VarReadNextInfo(file_.get()), &Mat_VarFree}) {
      all.push_back(header_of(*variable));
      check_array_count(all.size());
    }
    require(true);
    return all;
  }

  std::string values_of(const GridHeader& header) const {
    const std::uint64_t size = end_of_array(header);
    check_compression(bytes_, size);
    if (3 * static_cast<double>(size) > memory_limit())
      throw InputError(
          fmt::format("{} takes {}, too much for the memory; save a file for each frame",
                      header.name, describe_bytes(static_cast<double>(size))));
    const MatlabVariable variable(Mat_VarRead(file_.get(), header.name.c_str()), &Mat_VarFree);
    require(variable && variable->data != nullptr && variable->nbytes == size);
    return {static_cast<const char*>(variable->data), size};
  }

 private:
  static void require(bool is_fine) {
    if (is_fine && matio_fault().empty()) return;
    throw InputError("it is truncated, damaged or no MATLAB file" +
                     (matio_fault().empty() ? "" : " (" + shortened(matio_fault(), 160) + ")"));
  }

  GridHeader header_of(const matvar_t& variable) const {
    static const std::map<matio_classes, std::pair<char, int>> types{
        {MAT_C_DOUBLE, {'f', 8}}, {MAT_C_SINGLE, {'f', 4}}, {MAT_C_INT8, {'i', 1}},
        {MAT_C_UINT8, {'u', 1}},  {MAT_C_INT16, {'i', 2}},  {MAT_C_UINT16, {'u', 2}},
        {MAT_C_INT32, {'i', 4}},  {MAT_C_UINT32, {'u', 4}}, {MAT_C_INT64, {'i', 8}},
        {MAT_C_UINT64, {'u', 8}}};
    GridHeader header{.name = variable.name != nullptr ? variable.name : ""};
    if (variable.dims != nullptr) header.shape.assign(variable.dims, variable.dims + variable.rank);
    const auto type = types.find(variable.class_type);
    if (variable.class_type == MAT_C_STRUCT) {
      header.fault = "it is a structure; save -struct writes its fields by themselves";
    } else if (type == types.end() || variable.isComplex != 0) {
      header.fault = "it is no array of real numbers";
    } else {
      header.encoding = {
          .type = type->second.first, .bytes = type->second.second, .fortran_order = true};
    }
    mark_if_unreadable(header, bytes_);
    return header;
  }

  std::unique_lock<std::recursive_mutex> held_ = hdf5::lock();
  std::uint64_t bytes_;
  std::unique_ptr<mat_t, decltype(&Mat_Close)> file_{nullptr, &Mat_Close};
};

}  // namespace

std::vector<GridHeader> read_matlab_headers(const std::filesystem::path& path) {
  const MatlabFile file(path);
  std::vector<GridHeader> headers = file.headers();
  take_coordinates(headers,
                   [&](const GridHeader& header) { return kept_bytes(file.values_of(header)); });
  // A saved workspace has all the script's constants.
  std::erase_if(headers, [](const GridHeader& header) {
    return header.kind != GridHeader::Kind::other && long_axes(header).size() < 2;
  });
  return headers;
}

std::unique_ptr<ByteStream> open_matlab_array(const std::filesystem::path& path,
                                              const GridHeader& header) {
  return kept_bytes(MatlabFile(path).values_of(header));
}

}  // namespace billow

#else

namespace billow {

std::vector<GridHeader> read_matlab_headers(const std::filesystem::path& /*path*/) {
  throw InputError(needs_library("it", "the library matio", "libmatio-dev"));
}

std::unique_ptr<ByteStream> open_matlab_array(const std::filesystem::path& path,
                                              const GridHeader& /*header*/) {
  read_matlab_headers(path);
  return nullptr;
}

}  // namespace billow

#endif
