#pragma once

#include <filesystem>

#include "figure/figure_options.hpp"

namespace billow {

/// Makes a picture, a video or a plot of a run and its pins, without a display.
class FigureMaker {
 public:
  /// It starts on the runs at once. Their frames may take about three times `budget` bytes.
  FigureMaker(const SharedShot& shot, const std::vector<Pin>& pins, FigureOptions options,
              double budget);
  /// The same, but it takes the frames that the window's runs already have.
  FigureMaker(const SharedShot& shot, const Runs& known, FigureOptions options, double budget);

  /// The extension chooses among PNG and MP4 for views, and PNG, SVG and CSV for a plot. It waits
  /// for the frames, and reports its progress. Throws `InputError` before that if it can. Returns
  /// sentences on what it has left out.
  std::vector<std::string> write(const std::filesystem::path& path);

 private:
  void check(const std::filesystem::path& path) const;
  Runs runs() const { return {live_, pins_, methods_ ? &*methods_ : nullptr}; }
  void wait_until(int frame, FunctionRef<bool()> is_ready);
  void make_view_of(int frame);
  Image draw_views() const;
  void write_plot(const std::filesystem::path& path);
  void write_views_as_video(const std::filesystem::path& path);
  void add_notes_on_pins();
  float text_height() const;

  FigureOptions options_;
  double budget_;
  LiveRun live_;
  Pins pins_{[] {}};
  std::optional<MethodComparison> methods_;
  std::optional<View> view_;
  std::vector<std::string> notes_;
  std::ptrdiff_t reported_ = 0;  ///< It has told of this many computed frames.
};

}  // namespace billow
