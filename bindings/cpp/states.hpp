#pragma once

#include <mutex>
#include <optional>

#include "billow/billow.hpp"
#include "import/read/held_flow.hpp"
#include "preset/preset.hpp"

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
  /// Returns the preset with its files open. Throws `InputError`.
  Preset resolved() const;
  void use(Role role, const Simulation::State& simulation);

  std::string preset;
  std::optional<int> factor;  ///< Only `upres` has one.
  std::string style;
  ImportOptions target;
  ImportOptions source;
  std::vector<std::string> settings;
  std::vector<std::string> fields;
  int threads = 0;
  Progress progress;
  std::shared_ptr<std::atomic<bool>> stop;
};

}  // namespace v1
}  // namespace billow
