#pragma once

#include <glm/mat4x4.hpp>
#include <memory>
#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "import/frame_reader.hpp"
#include "import/options.hpp"

namespace billow {

/// A user's simulation on disk: its files, and how to understand them. Frames are read on demand.
class Sequence {
 public:
  /// What was found or assumed about one aspect, in words.
  struct Finding {
    std::string aspect;
    std::string text;
  };

  /// Reads all headers and a few frames. Before any frame, `check_grid` may refuse the grid, whose
  /// axes may yet be swapped. Throws `InputError`, naming the file and the cause.
  explicit Sequence(
      ImportOptions options, FunctionRef<void(const Grid&)> check_grid = [](const Grid&) {});

  const ImportOptions& options() const { return options_; }
  const SequenceHeader& header() const { return reader_->header(); }
  const Selection& selection() const { return selection_; }
  const std::vector<Finding>& findings() const { return findings_; }

  int frames() const { return header().frames; }
  int first_number() const { return selection_.first_number; }
  bool has_velocity() const { return !selection_.velocity.empty(); }
  std::vector<std::string> channel_names() const;
  /// Whether it has a channel flame that is not empty in every frame.
  bool burns() const { return burns_; }
  /// With y up, as Billow computes on it.
  Grid grid() const;
  const Placement& placement() const { return placement_; }
  double velocity_scale() const { return scale_; }
  /// Whether frame n's velocity carries its smoke on to frame n + 1, rather than here from n − 1.
  bool is_leading() const { return is_leading_; }
  bool is_clipped() const { return is_clipped_; }
  /// The largest velocity component in a few frames, in cells per frame.
  float top_speed() const { return top_speed_; }

  /// Whether its density's files lie directly in `folder`.
  bool is_in(const std::filesystem::path& folder) const;

  std::filesystem::file_time_type last_change() const;

  /// `index` counts from 0. It leaves out the channels.
  StoredFrame read_stored(int index) const { return reader_->read(index); }
  /// With y up, no negative density, and the velocity on lower faces in cells per frame.
  StoredFrame read(int index, WithChannels with_channels = WithChannels::yes) const;

 private:
  void open_reader();

  void settle_velocity();
  void settle_up_axis(vec3 drift);
  void find(std::string aspect, std::string_view value, std::string_view basis);

  ImportOptions options_;
  Selection selection_;
  std::unique_ptr<FrameReader> reader_;
  std::vector<Finding> findings_;
  Placement placement_;
  double scale_ = 1;
  float top_speed_ = 0;
  bool on_faces_ = true;
  bool is_leading_ = false;
  bool is_clipped_ = false;
  bool burns_ = false;
};

}  // namespace billow
