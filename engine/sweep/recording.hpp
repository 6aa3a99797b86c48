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
  Recording(const std::filesystem::path& folder, const Preset& preset, bool source);

  /// The same for equal flows.
  const std::string& key() const { return key_; }
  /// Does nothing if that is done or needless, or cannot be done; the flow is then simulated as
  /// usual.
  void record() const;
  /// The recorded frames if they are all there, and otherwise the flow itself.
  std::unique_ptr<Flow> play() const;

 private:
  const FlowSettings& settings() const { return source_ ? preset_.source : preset_.target; }
  std::unique_ptr<Flow> make_flow() const;
  bool is_complete() const;

  const Preset& preset_;
  bool source_;
  std::string key_;
  std::filesystem::path folder_;
};

}  // namespace billow
