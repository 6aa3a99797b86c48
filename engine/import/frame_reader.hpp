#pragma once

#include <glm/mat4x4.hpp>
#include <memory>
#include <optional>
#include <string>

#include "grid/array.hpp"
#include "import/catalogue.hpp"

namespace billow {

/// One frame as its files have it, over the whole domain and on their own x, y and z.
struct StoredFrame {
  Array density;
  Array velocity;               ///< May be empty.
  Array obstacles;              ///< 1 inside and 0 outside. May be empty.
  std::vector<Array> channels;  ///< In the order of the selection.
};

enum class WithChannels : std::uint8_t { no, yes };

/// What the headers of a sequence say. They may leave the optional parts open.
struct SequenceHeader {
  std::string format;
  Grid grid;
  ivec3 origin{0};  ///< The files' index of the domain's first cell.
  int frames = 1;
  std::string axes;  ///< Of a dense density.
  bool axes_are_certain = true;
  std::optional<bool> z_up;
  std::optional<bool> on_faces;
  std::optional<bool> leading;
  /// From stored velocity to cells per frame: what is usual for the format, and what the files say.
  double usual_scale = 1;
  std::optional<double> scale;
  std::string scale_basis;
  std::optional<glm::dmat4> to_world;  ///< From a position in the domain's cells.
  double usual_fps = 24;               ///< Goes with the usual scale.
};

/// Reads the frames of a selection. Making one checks the headers of all its files.
class FrameReader {
 public:
  virtual ~FrameReader() = default;
  const SequenceHeader& header() const { return header_; }
  /// Any thread may call it. Throws `InputError`, naming the file.
  StoredFrame read(int index, WithChannels with_channels = WithChannels::no) const;

  /// Whether a scalar grid has no value above 0 in any frame.
  bool is_always_empty(const Track& track) const;

 protected:
  explicit FrameReader(Selection selection) : selection_(std::move(selection)) {}

  /// Writes the channels of `track` to those of `out` from `first_channel` on.
  virtual void read_track(const Track& track, int index, int first_channel, Array& out) const = 0;
  /// The file that holds the frame.
  virtual const std::filesystem::path& file_of(const Track& track, int index) const {
    return selection_.file_of(track, index);
  }
  std::vector<const Track*> tracks() const;
  /// Throws unless there is a component for each axis, and the files are large enough for their
  /// grid.
  void check_domain() const;

  Selection selection_;
  SequenceHeader header_;
};

/// For .uni, .npy and .npz. `axes` names the long axes of the density, or is empty.
std::unique_ptr<FrameReader> read_dense_frames(Selection selection, const std::string& axes);
/// For OpenVDB.
std::unique_ptr<FrameReader> read_sparse_frames(Selection selection);

}  // namespace billow
