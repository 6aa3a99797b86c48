#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/frame_number.hpp"

namespace billow {

/// One of a bake's CSV files, whose rows of numbers each begin with a frame's. Every change goes to
/// the file at once, and keeps the frames in order.
class FrameTable {
 public:
  using Cells = std::vector<std::string>;

  /// Reads the file, if there is one. Throws `InputError` if it is no such table.
  explicit FrameTable(std::filesystem::path file);

  bool has(FrameNumber frame) const { return rows_.contains(frame); }
  std::set<FrameNumber> frames() const;
  /// Returns a cell of the frame's first row, if it is there and holds a number.
  std::optional<double> value(FrameNumber frame, std::string_view column) const;

  /// Replaces the rows of a frame. `columns` names their cells, which follow the frame's number.
  /// The table gains the columns that it lacks.
  void set(FrameNumber frame, const Cells& columns, const std::vector<Cells>& rows);
  void take_rows_of(const FrameTable& other);
  void erase(const std::set<FrameNumber>& frames);

 private:
  void read();
  std::string lines_of(FrameNumber frame) const;
  void rewrite();

  std::filesystem::path file_;
  Cells columns_;
  std::map<FrameNumber, std::vector<Cells>> rows_;
  bool can_append_ = false;  ///< The file is just what `rewrite` would write.
};

}  // namespace billow
