#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "preset/preset.hpp"
#include "solver/flow.hpp"

namespace billow {

/// A preset's target or source, simulated once into files that any preset with the same flow can
/// play.
class Recording {
 public:
  /// `preset` must outlive it.
  Recording(const std::filesystem::path& folder, const Preset& preset, Role role);

  /// Equal flows have the same key.
  const std::string& key() const { return key_; }
  /// Does nothing if that is done or needless, or cannot be done; the flow is then simulated as
  /// usual.
  void record() const;
  /// The recorded frames if they are all there, and otherwise the flow itself.
  std::unique_ptr<Flow> play() const;

 private:
  const FlowSettings& settings() const { return preset_.flow(role_); }

  bool is_complete() const;

  const Preset& preset_;
  Role role_;
  std::string key_;
  std::filesystem::path folder_;
};

}  // namespace billow
