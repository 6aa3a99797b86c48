#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "formats/checksums.hpp"
#include "import/options.hpp"
#include "import/play/smoke_extent.hpp"
#include "import/read/frame_reader.hpp"

namespace billow {

class SampleFrames;

/// A user's simulation, on disk or in memory, and how to understand it. Frames are read on demand.
class Sequence {
 public:
  /// Reads all headers and a few frames. Before any frame, `check_grid` may refuse the grid, whose
  /// axes may yet be swapped. Throws `InputError`, naming the file and the cause. With frames that
  /// are `held` in memory, the path is only their name in messages.
  explicit Sequence(
      ImportOptions options, std::shared_ptr<const HeldFlow> held = nullptr,
      FunctionRef<void(const Grid&)> check_grid = [](const Grid&) {});

  const ImportOptions& options() const { return options_; }
  const SequenceHeader& header() const { return reader_->header(); }
  const Selection& selection() const { return selection_; }
  const std::vector<ImportFinding>& findings() const { return findings_; }

  int frames() const { return header().frames(); }
  bool is_live() const { return header().is_live; }
  /// `index` counts from 0, here and below.
  FrameNumber number(int index) const { return header().numbers[index]; }
  /// Without one, an `ImportedFlow` estimates it.
  bool has_velocity() const { return !selection_.velocity.empty(); }
  bool has_obstacles() const { return selection_.obstacles || header().has_holes; }
  std::vector<std::string> channel_names() const;
  /// So many frames take little memory together, and may be read side by side.
  int frames_at_once() const;
  /// Whether it has a channel flame that is not empty in every frame.
  bool burns() const { return burns_; }
  /// With y up, as Billow computes on it.
  Grid grid() const;
  Placement placement(int index = 0) const;
  /// Returns how many frames of the scene pass from the file before to this one.
  double step_until(int index) const;
  /// It turns the frame's stored velocity into cells per frame.
  double velocity_scale(int index = 0) const {
    return paces_.empty() ? scale_ : scale_ * paces_[index];
  }
  /// Whether frame n's velocity carries its smoke on to frame n + 1, rather than here from n − 1.
  bool is_leading() const { return is_leading_; }
  bool is_on_faces() const { return on_faces_; }
  bool is_clipped() const { return is_clipped_; }
  /// The largest velocity component in a few frames, in cells per frame.
  float top_speed() const { return top_speed_; }
  /// The largest density in those frames, as stored.
  float peak_density() const { return peak_density_; }
  /// Whether all its smoke is so thin that methods and pictures would take it for clear air.
  bool is_faint() const;
  /// Whether it is so thick that pictures would show a solid, as with values up to 255.
  bool is_dense() const;

  /// Whether its density's files lie directly in `folder`.
  bool is_in(const std::filesystem::path& folder) const;

  std::filesystem::file_time_type last_change() const;
  /// It depends on what the files hold for a frame: its values, its place and its time.
  std::string checksum(int index) const;
  /// It depends on the bytes of a frame's files, which is far quicker. If frames share their files,
  /// it is the same as `checksum`.
  std::string file_checksum(int index) const;

  /// It leaves out the channels.
  StoredFrame read_stored(int index) const { return reader_->read(index); }
  /// With y up, no negative density, that and its colours in `density_unit`, and the velocity on
  /// lower faces in cells per frame.
  StoredFrame read(int index, WithChannels with_channels = WithChannels::yes) const;
  /// The same as it is exported: the density, the channels and any velocity.
  std::vector<NamedArray> named_arrays(int index) const;

  struct MovingSmoke {
    SmokeExtent extent;
    vec3 top_speed{0};  ///< It has the largest speed along each axis.
  };
  /// With y up. A frame is read for this only once.
  const MovingSmoke& smoke_in(int index) const;

 private:
  void open_reader(const ImportOptions& options);
  /// Multiplies the density, and the colours that are weighted by it.
  void scale_smoke(StoredFrame& frame, float factor) const;
  void record_reading(int index, const StoredFrame& frame, WithChannels with_channels) const;

  // These are in detect/. Each settles what the files leave open, and records a finding.
  void settle_everything();
  Reason settle_density(SampleFrames& samples);
  void report_grids(const Reason& for_density);
  void settle_axes(SampleFrames& samples);
  void read_as(const std::string& axes, const std::string& flip, SampleFrames& samples);
  /// These two leave the best of the `possible` axes open, and return whether it is clearly so.
  bool choose_by_divergence(const std::vector<std::string>& possible, SampleFrames& samples);
  bool choose_by_motion(const std::vector<std::string>& possible, SampleFrames& samples);
  void settle_up_axis(const SampleFrames& samples);
  void settle_velocity(const SampleFrames& samples);
  void settle_scale(const SampleFrames& samples);
  Reason find_velocity_unit(const SampleFrames& samples);
  void settle_paces();
  void settle_placement();
  void check_obstacles(const SampleFrames& samples) const;
  void find(Aspect aspect, std::string value, Reason reason = {});

  ImportOptions options_;
  Selection selection_;
  std::unique_ptr<FrameReader> reader_;
  std::vector<ImportFinding> findings_;
  Placement placement_;
  double scale_ = 1;
  std::vector<double> paces_;  ///< If the time step changes, each frame has its share of the mean.
  std::optional<VelocityUnit> velocity_unit_;  ///< It is set if that is not the usual one.
  float top_speed_ = 0;
  float peak_density_ = 0;
  bool on_faces_ = true;
  bool is_leading_ = false;
  bool is_clipped_ = false;
  bool burns_ = false;
  mutable FirstReadings flow_readings_;
  mutable FirstReadings channel_readings_;
  mutable std::mutex extents_mutex_;
  mutable std::map<int, MovingSmoke> extents_;
};

}  // namespace billow
