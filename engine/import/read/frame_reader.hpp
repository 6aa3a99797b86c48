#pragma once

#include <memory>
#include <optional>

#include "grid/array.hpp"
#include "import/choose/selection.hpp"
#include "import/read/even_cells.hpp"
#include "import/read/sequence_header.hpp"

namespace billow {

/// One frame as its files have it, but on even cells, over the whole domain and on their own x, y
/// and z.
struct StoredFrame {
  Array density;
  Array velocity;               ///< May be empty.
  Array obstacles;              ///< 1 inside and 0 outside. May be empty.
  std::vector<Array> channels;  ///< In the order of the selection.
};

enum class WithChannels : std::uint8_t { no, yes };

/// Reads the frames of a selection. Making one checks the headers of all its files.
class FrameReader {
 public:
  virtual ~FrameReader() = default;
  const SequenceHeader& header() const { return cells_.value().header(); }
  /// Any thread may call it. Throws `InputError`, naming the file.
  StoredFrame read(int index, WithChannels with_channels = WithChannels::no) const;

  /// Whether a scalar grid has no value above 0 in any frame.
  bool is_always_empty(const Track& track) const;

 protected:
  FrameReader(Selection selection, const ImportOptions& options);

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
  /// Cells with no numbers are solids if they are there from the first frame to the last. A solver
  /// that has blown up leaves them only toward the end.
  void look_for_holes(const ImportOptions& options);
  /// Each constructor ends with this.
  void settle_cells(const ImportOptions& options);

  Selection selection_;
  SequenceHeader header_;  ///< It is of the cells as they are stored.

 private:
  void read_checked(const Track& track, int index, int first_channel, Array& out) const;
  StoredFrame read_flow(int index) const;
  void make_density(int index, StoredFrame& frame) const;

  Inside obstacle_inside_;
  std::int64_t most_holes_ = 0;  ///< A grid may have this many cells with no number.
  std::optional<EvenCells> cells_;
};

/// For every format of dense arrays.
std::unique_ptr<FrameReader> read_dense_frames(Selection selection, const ImportOptions& options);
/// For OpenVDB.
std::unique_ptr<FrameReader> read_sparse_frames(Selection selection, const ImportOptions& options);
/// For arrays in memory.
std::unique_ptr<FrameReader> read_held_frames(Selection selection, const ImportOptions& options);

}  // namespace billow
