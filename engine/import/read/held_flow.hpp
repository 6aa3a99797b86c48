#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "formats/style_file.hpp"
#include "grid/array.hpp"

namespace billow {

/// The arrays of one frame by name: density, velocity, obstacles, and any channels.
using HeldFrame = std::map<std::string, Array>;

/// A simulation that a caller has in memory, in place of files. Any thread may use it.
class HeldFlow {
 public:
  /// `read` is asked for frames in any order, one at a time. These throw `InputError`.
  HeldFlow(int frames, std::function<HeldFrame(int index)> read);
  /// Makes a live flow. Its frames are fed as they are computed, and dropped once they are read.
  explicit HeldFlow(HeldFrame first);
  /// Holds the one frame of a style file.
  explicit HeldFlow(const StyleFile& file);

  void feed(HeldFrame next);

  bool is_live() const { return !read_; }
  bool is_style() const { return is_style_; }
  /// A live flow counts the frames that it has been fed.
  int frames() const;
  const Grid& grid() const { return grid_; }
  /// The names of its arrays, with the number of components of each.
  const std::map<std::string, int>& components() const { return components_; }
  std::filesystem::file_time_type made_at() const { return made_at_; }

  /// Throws `InputError` if the frame is unlike the first, or a live flow does not have it.
  std::shared_ptr<const HeldFrame> frame(int index) const;

 private:
  void describe_by(const HeldFrame& first);
  std::shared_ptr<const HeldFrame> checked(HeldFrame frame, int index) const;

  std::function<HeldFrame(int)> read_;
  int frames_ = 0;
  bool is_style_ = false;
  Grid grid_;
  std::map<std::string, int> components_;
  std::filesystem::file_time_type made_at_ = std::filesystem::file_time_type::clock::now();

  mutable std::mutex mutex_;
  mutable std::deque<std::shared_ptr<const HeldFrame>> kept_;
  mutable int first_kept_ = 0;
};

}  // namespace billow
