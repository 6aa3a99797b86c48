#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "import/play/retimed_flow.hpp"
#include "preset/preset.hpp"

namespace billow {

class HeldFlow;
class KeptState;
class LookFiles;
class MeshSequence;
class Sequence;
class ShapeSeries;

/// The files that a preset names, opened. Those that it does not name are null.
struct OpenFiles {
  std::array<std::shared_ptr<const Sequence>, 2> flows;  ///< They go by `index_of` a role.
  /// A flow that has frames here reads them from memory, and its path is only their name.
  std::array<std::shared_ptr<const HeldFlow>, 2> held;
  std::shared_ptr<const LookFiles> look;
  std::shared_ptr<const MeshSequence> meshes;
  std::vector<std::shared_ptr<const ShapeSeries>> shapes;
  std::shared_ptr<const KeptState> state;

  const Sequence* flow(Role role) const { return flows[index_of(role)].get(); }
  /// Returns null unless the files of that shape are open.
  std::shared_ptr<const ShapeSeries> of_shape(const Shape& shape) const;
  /// Whether `later` has found other files for one of these shapes.
  bool has_reopened_a_shape(const OpenFiles& later) const;
  /// Lists the frames of a retimed replay of the target, and none for any other run.
  std::vector<Moment> moments_of(const RunSettings& run) const;
  /// How long `run` can be, if any of them limits that.
  std::optional<int> frames(const RunSettings& run) const;
};

/// Brings `files` up to date with `preset`, and keeps those that are open with the same options.
/// The flows take the sizes of their files, and the run ends with its files at the latest. Throws
/// `InputError`.
void open_files(Preset& preset, OpenFiles& files);

}  // namespace billow
