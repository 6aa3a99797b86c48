#pragma once

#include <filesystem>
#include <span>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"
#include "grid/array.hpp"

namespace billow {

/// A format that simulations are read from. `readers.cpp` lists them.
struct Reader {
  std::string_view extension;
  std::string_view name;
  /// These three throw `InputError`, and leave naming the file to the caller. A format has either
  /// `open_dense`, which gives the bytes that a header describes, or `read_sparse`.
  std::vector<GridHeader> (*read_headers)(const std::filesystem::path&) = nullptr;
  std::unique_ptr<ByteStream> (*open_dense)(const std::filesystem::path&,
                                            const GridHeader&) = nullptr;
  Array (*read_sparse)(const std::filesystem::path&, const GridHeader&) = nullptr;
  /// Its dense arrays are always indexed z, y, x and have y up, so there is nothing to detect.
  bool has_fixed_axes = false;
  /// One file is a whole data set as a rule, and the numbers in its name are parameters.
  bool holds_data_sets = false;
  /// Its arrays are usually indexed y, x, z, t, as MATLAB's meshgrid makes them.
  bool has_rows_first = false;
  /// A ParaView collection may give its files their times.
  bool is_of_paraview = false;
  /// Its files name others beside them, which are no sequences of their own.
  bool lists_pieces = false;
  /// Files of this extension often hold no grid, but particles or a solver's settings.
  bool has_other_uses = false;
};

/// Of two sequences of one length in a folder, that of the earlier extension is read.
std::span<const std::string_view> grid_extensions();
/// Picks by the file's extension, in either case. Throws `InputError` if no reader has it.
const Reader& reader_for(const std::filesystem::path& file);

}  // namespace billow
