#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "pipeline/smoke/smoke_shot.hpp"

namespace billow {

/// A preset's target or source, simulated once into files that any preset with the same flow can
/// play.
class Recording {
 public:
  /// `shot` must outlive it.
  Recording(const std::filesystem::path& folder, const SmokeShot& shot, Role role);

  /// Equal flows have the same key.
  const std::string& key() const { return key_; }
  /// Records the flow to files, unless it is recorded already or is read from files. If that fails,
  /// each case simulates the flow itself.
  void record() const;
  /// The recorded frames if they are all there, and otherwise the flow itself.
  std::unique_ptr<Flow> play() const;

 private:
  const FlowSettings& settings() const { return shot_.setup().flow(role_); }
  bool is_complete() const;

  const SmokeShot& shot_;
  Role role_;
  std::string key_;
  std::filesystem::path folder_;
};

}  // namespace billow
