#pragma once

#include <mutex>
#include <optional>

#include "bake/export_options.hpp"
#include "billow/billow.hpp"
#include "import/read/held_flow.hpp"
#include "import/sequence.hpp"
#include "pipeline/shot.hpp"

// What the classes of the installed header hide, where another of them needs it.

namespace billow {
inline namespace v1 {

struct Simulation::State {
  /// Opens it when it is first asked for.
  const Sequence& sequence();

  ImportOptions options;
  std::shared_ptr<HeldFlow> held;
  std::mutex mutex;
  std::optional<Sequence> opened;
};

struct RunSetup::State {
  /// It adds to `notes`, and knows the `exports` of a bake. Throws `InputError`.
  SharedShot open(std::vector<std::string>& notes, const ExportOptions* exports = nullptr) const;
  /// Throws `BadInput`.
  int checked_threads() const;
  void use(Role role, const Simulation::State& simulation);

  std::string preset;
  std::optional<int> factor;  ///< Only `upres` has one.
  bool is_replay = false;
  std::string style;
  ImportOptions target;
  ImportOptions source;
  OpenFiles in_memory;  ///< It has the frames of the flows that are not in files.
  std::vector<std::string> settings;
  std::vector<std::string> fields;
  int threads = 0;
  Progress progress;
  DetailFunction detail;
  std::shared_ptr<std::atomic<bool>> stop;
};

}  // namespace v1
}  // namespace billow
