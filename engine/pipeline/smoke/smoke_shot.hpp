#pragma once

#include "core/lazy.hpp"
#include "methods/footprint.hpp"
#include "methods/smoke_setup.hpp"
#include "pipeline/shot.hpp"

namespace billow {

/// The kind of run in which a method makes fine smoke of a target and a source. In 2D that may
/// take on the look of an exemplar.
class SmokeShot final : public Shot {
 public:
  SmokeShot(Preset preset, OpenFiles files);

  const SmokeSetup& setup() const { return setup_; }
  bool has_look() const { return files().look != nullptr; }
  /// The pixels of a picture with the exemplar's look on it.
  Grid look_grid() const;
  SharedShot without_look() const;

  std::shared_ptr<const SmokeShot> smoke() const override;
  void check(WithSource with_source) const override;
  MemoryNeed memory(WithSource with_source) const override;
  std::vector<std::string> notes() const override;
  std::vector<RunInput> inputs() const override;
  std::unique_ptr<Pipeline> start(const StartOptions& options) const override;

  ivec3 size() const override { return setup_.result_grid().size(); }
  std::string description() const override;
  FrameNumber number_of(int frame) const override { return setup_.number_of(frame); }
  Placement placement(int frame) const override;
  std::vector<NamedField> fields() const override;

  glm::ivec2 picture_size() const override;
  double bytes_to_draw() const override;
  bool is_look_alone() const override;
  Framing framing() const override;
  /// The same, whether or not its camera frames the smoke.
  Framing smoke_framing() const;

 private:
  void mark_idle_keys(const ParameterTable& table, WithSource with_source,
                      IdleKeys& idle) const override;
  /// Finding it reads some frames of an imported target.
  const Footprint& footprint() const;
  bool has_guide() const;
  void check_look() const;
  /// Returns the index of the target's last file that a frame is made of.
  int last_file_of(int frame) const;
  int frames_read(Role role) const;

  SmokeSetup setup_;
  Lazy<Footprint> footprint_;
  Lazy<MemoryNeed> method_memory_;
};

}  // namespace billow
