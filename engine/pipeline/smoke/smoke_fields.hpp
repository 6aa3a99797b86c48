#pragma once

#include <functional>

#include "grid/row_reader.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"

namespace billow {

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
};

/// Every field of `run`, in the order of an exported file.
std::vector<NamedField> all_fields(const RunSettings& run);
/// The fields that `names` ask for, in the same order. "all" is every one, and no name at all gives
/// the default ones. Throws `InputError` for an unknown name.
std::vector<NamedField> select_fields(const RunSettings& run, std::span<const std::string> names);
/// Throws `InputError` if the pipeline has no field of that name.
void copy_field(Pipeline& pipeline, const std::string& name, Array& array);

}  // namespace billow
