#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "core/function_ref.hpp"
#include "grid/array.hpp"
#include "import/sequence.hpp"
#include "preset/preset.hpp"

namespace billow {

/// Writes Billow's arrays as OpenVDB files that lie where the target does.
class VolumeWriter {
 public:
  /// `imported` is null for a built-in target.
  VolumeWriter(const Grid& target, const Sequence* imported, const VdbOptions& options);

  /// `cells_per_target_cell(name)` gives the resolution of each array.
  void write(const std::filesystem::path& path, std::span<const NamedArray> arrays,
             FunctionRef<int(std::string_view)> cells_per_target_cell) const;

 private:
  Placement placement_;
  bool half_;
};

/// Zeroes a velocity, other than on the faces of the cells that have smoke, so that it is as
/// sparse as they are.
void clip_to_smoke(const Array& density, Array& velocity);

}  // namespace billow
