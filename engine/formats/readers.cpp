#include "formats/readers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "formats/volumes/hdf5.hpp"
#include "formats/volumes/matlab.hpp"
#include "formats/volumes/netcdf.hpp"
#include "formats/volumes/npy.hpp"
#include "formats/volumes/npz.hpp"
#include "formats/volumes/uni.hpp"
#include "formats/volumes/vdb.hpp"
#include "formats/volumes/vtk_encodings.hpp"
#include "formats/volumes/vtk_legacy.hpp"
#include "formats/volumes/vtk_xml.hpp"

namespace billow {
namespace {

/// These two serve a format with one grid to a file, which may be gzipped.
template <GridHeader (*ReadHeader)(ByteStream&)>
std::vector<GridHeader> read_only_header(const std::filesystem::path& file) {
  return {ReadHeader(*open_bytes(file))};
}

std::unique_ptr<ByteStream> open_only_grid(const std::filesystem::path& file,
                                           const GridHeader& /*header*/) {
  return open_bytes(file);
}

/// Returns what opens a VTK file, and its pieces by their paths from its folder.
auto vtk_opener(const std::filesystem::path& file) {
  return [&file](std::string source) {
    std::ranges::replace(source, '\\', '/');
    return open_bytes(source.empty() ? file : file.parent_path() / source);
  };
}

constexpr Reader vtk_xml_reader(std::string_view extension, std::string_view name) {
  return {
      .extension = extension,
      .name = name,
      .read_headers =
          [](const std::filesystem::path& file) { return read_vtk_xml_headers(vtk_opener(file)); },
      .open_dense =
          [](const std::filesystem::path& file, const GridHeader& header) {
            return open_vtk_xml_array(vtk_opener(file), header);
          },
      .is_of_paraview = true,
      .lists_pieces = extension.starts_with(".p")};
}

constexpr Reader vtk_legacy_reader{
    .extension = ".vtk",
    .name = "legacy VTK",
    .read_headers =
        [](const std::filesystem::path& file) { return read_vtk_legacy_headers(vtk_opener(file)); },
    .open_dense =
        [](const std::filesystem::path& file, const GridHeader& header) {
          return unwrap_vtk_array(open_bytes(file), header);
        },
    .is_of_paraview = true,
    .has_other_uses = true};

constexpr Reader netcdf_reader(std::string_view extension) {
  return {.extension = extension,
          .name = "netCDF",
          .read_headers = read_netcdf_headers,
          .open_dense = open_netcdf_array,
          .holds_data_sets = true,
          .has_other_uses = true};
}

constexpr Reader hdf5_reader(std::string_view extension) {
  return {.extension = extension,
          .name = "HDF5",
          .read_headers = read_hdf5_headers,
          .open_dense = open_hdf5_array,
          .holds_data_sets = true};
}

constexpr std::array known_readers{Reader{.extension = ".uni",
                                          .name = "mantaflow",
                                          .read_headers = read_only_header<read_uni_header>,
                                          .open_dense = open_only_grid,
                                          .has_fixed_axes = true},
                                   Reader{.extension = ".npz",
                                          .name = "NumPy",
                                          .read_headers = read_npz_headers,
                                          .open_dense = open_npz_array},
                                   Reader{.extension = ".npy",
                                          .name = "NumPy",
                                          .read_headers = read_only_header<read_npy_header>,
                                          .open_dense = open_only_grid},
                                   Reader{.extension = ".vdb",
                                          .name = "OpenVDB",
                                          .read_headers = read_vdb_headers,
                                          .read_sparse = read_vdb_grid},
                                   vtk_xml_reader(".vti", "VTK image data"),
                                   hdf5_reader(".h5"),
                                   hdf5_reader(".hdf5"),
                                   vtk_xml_reader(".pvti", "VTK image data in pieces"),
                                   vtk_xml_reader(".vtr", "VTK rectilinear grid"),
                                   vtk_xml_reader(".pvtr", "VTK rectilinear grid in pieces"),
                                   vtk_legacy_reader,
                                   netcdf_reader(".nc"),
                                   netcdf_reader(".nc4"),
                                   Reader{.extension = ".mat",
                                          .name = "MATLAB",
                                          .read_headers = read_matlab_headers,
                                          .open_dense = open_matlab_array,
                                          .has_rows_first = true,
                                          .has_other_uses = true}};

}  // namespace

std::span<const std::string_view> grid_extensions() {
  static constexpr auto extensions = [] {
    std::array<std::string_view, known_readers.size()> all;
    std::ranges::transform(known_readers, all.begin(), &Reader::extension);
    return all;
  }();
  return extensions;
}

const Reader& reader_for(const std::filesystem::path& file) {
  const auto found =
      std::ranges::find(known_readers, lower_case(file.extension().string()), &Reader::extension);
  if (found != known_readers.end()) return *found;
  throw InputError(fmt::format("it is not a {} file", fmt::join(grid_extensions(), " or ")));
}

}  // namespace billow
