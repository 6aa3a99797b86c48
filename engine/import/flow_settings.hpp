#pragma once

#include <memory>

#include "import/sequence.hpp"
#include "solver/scene.hpp"

namespace billow {

inline constexpr int fewest_cells = 4;  ///< A flow has at least this many along each side.

/// Holds files that a preset has opened. Copies of the preset share them, and comparisons of
/// presets ignore them.
template <class Files>
struct Opened {
  std::shared_ptr<const Files> value;
  bool operator==(const Opened& /*other*/) const { return true; }
};

/// Describes a flow: a scene for the solver, or files to read.
struct FlowSettings {
  Grid grid;
  Scene scene;
  ImportOptions files;
  Opened<Sequence> opened;

  bool is_imported() const { return !files.path.empty(); }
  /// Null for a built-in flow, and until the files are open.
  const Sequence* sequence() const { return is_imported() ? opened.value.get() : nullptr; }
  /// The names of the channels that its frames have beside the density.
  std::vector<std::string> channels() const {
    return is_imported() ? std::vector<std::string>{} : scene.channels();
  }
  bool operator==(const FlowSettings&) const = default;
};

/// Throws `InputError`, naming the flow as `name`, if its values do not fit together.
void check_flow(const FlowSettings& flow, std::string_view name);

}  // namespace billow
