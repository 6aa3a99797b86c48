#pragma once

#include <functional>

#include "grid/row_reader.hpp"
#include "methods/footprint.hpp"

namespace billow {

class Pipeline;

/// A field of a run, by the name that `--fields` and the installed library give it.
struct NamedField {
  enum class Owner : std::uint8_t { result, target, source };

  std::string name;
  Owner owner = Owner::result;
  bool is_vector = false;
  bool is_default = false;  ///< It is exported unless `--fields` says otherwise.
  std::function<void(Pipeline&, Array&)> copy;
  /// A field of the result can also be read in place, and its velocities are then clipped to the
  /// smoke. The reader is valid until the pipeline advances.
  std::function<GridReader(Pipeline&)> read;
  Grid grid;
  int refinement = 1;  ///< This many of its cells are as long as one of the target.
  /// This many of its cells are as long as one of its motion, of whose grid that much is in memory.
  int ratio = 1;
  Footprint footprint;
};

/// Returns those of `fields` that `names` ask for, in the order of an exported file. "all" is every
/// one, and no name at all gives the default ones. Throws `InputError` for an unknown name.
std::vector<NamedField> select_fields(std::vector<NamedField> fields,
                                      std::span<const std::string> names);

}  // namespace billow
