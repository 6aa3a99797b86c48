#pragma once

#include <memory>

#include "grid/channel.hpp"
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
  bool is_live() const { return sequence() != nullptr && sequence()->is_live(); }
  /// The names of the channels that its frames have beside the density.
  std::vector<std::string> channels() const {
    if (!is_imported()) return scene.channels();
    return sequence() != nullptr ? sequence()->channel_names() : std::vector<std::string>{};
  }
  /// False for files that hold only flame. Their frames have it in place of the density too, and
  /// neither pictures nor files may show that as smoke.
  bool has_smoke() const { return sequence() == nullptr || sequence()->selection().has_smoke; }
  bool burns() const {
    return sequence() != nullptr ? sequence()->burns()
                                 : std::ranges::count(channels(), flame_name) > 0;
  }
  bool operator==(const FlowSettings&) const = default;
};

/// Throws `InputError`, naming the flow as `name`, if its values do not fit together.
void check_flow(const FlowSettings& flow, std::string_view name);

}  // namespace billow
