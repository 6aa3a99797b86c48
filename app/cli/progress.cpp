#include "cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace billow {

ProgressBar::ProgressBar(int total, std::string unit)
    : total_(total), unit_(std::move(unit)), on_terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressBar::~ProgressBar() {
  if (line_open_) static_cast<void>(std::fputc('\n', stderr));
}

void ProgressBar::show(int done) {
  // Frames get slower as the smoke spreads, so the latest count for most.
  ms_per_step_ = std::lerp(ms_per_step_, stopwatch_.lap_ms(), std::max(0.1, 1.0 / ++steps_));
  const auto tenths = static_cast<int>(10LL * done / total_);
  if (std::exchange(shown_tenths_, tenths) == tenths && !on_terminal_) return;

  constexpr int width = 30;
  std::string bar(done * width / total_, '#');
  bar.resize(width, '-');
  const std::string line = fmt::format("[{}] {} {}/{}, {} left", bar, unit_, done, total_,
                                       describe_duration(ms_per_step_ * (total_ - done) / 1000));
  const std::string shown = on_terminal_ ? "\r" + line + "\033[K" : line + "\n";
  static_cast<void>(std::fputs(shown.c_str(), stderr));
  line_open_ = on_terminal_;
}

void ActivityBars::operator()(std::string_view activity, int done, int total) const {
  if (total == 0) {
    fmt::print(stderr, "{}.\n", activity);
    return;
  }
  if (!bar_) bar_.emplace(total, std::string(activity) + ':');
  bar_->show(done);
  if (done == total) bar_.reset();
}

std::string describe_duration(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  const long whole = std::lround(seconds);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace billow
