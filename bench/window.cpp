// Prints the window's figures of docs/performance.md. It uses the display it is given, so run it as
// xvfb-run -s "-noreset -screen 0 1280x720x24" build/billow_window_speed for those of software GL.
#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <set>

#include "gui/workbench.hpp"
#include "methods/patches/options.hpp"

namespace billow {
namespace {

void print_row(std::string_view what, std::vector<double> ms) {
  std::sort(ms.begin(), ms.end());
  fmt::print("| {} | {:.0f} ms | {:.0f} ms | {} |\n", what, ms[ms.size() / 2],
             ms[ms.size() * 95 / 100], ms.size());
}

bool shows_frame(Workbench& workbench, int frame) {
  return workbench.shown() != nullptr && workbench.shown()->frame().stats.frame == frame;
}

/// The first frame also waits for the source's moment and the shaders, so the count starts there.
void measure_live_rate(const std::string& name) {
  Workbench workbench(Document::open(name));
  const int frames = workbench.session().preset().frames;
  while (workbench.shown() == nullptr || workbench.shown()->frame().stats.frame < 1)
    workbench.step();
  const Stopwatch stopwatch;
  std::set<int> drawn{workbench.shown()->frame().stats.frame};
  while (!shows_frame(workbench, frames)) {
    workbench.step();
    drawn.insert(workbench.shown()->frame().stats.frame);
  }
  fmt::print(
      "| New frames drawn while `{}` plays for the first time | {:.1f} a second | | {} of {} |\n",
      name, 1000 * static_cast<double>(drawn.size() - 1) / stopwatch.elapsed_ms(), drawn.size(),
      frames);
}

void measure(const std::string& name) {
  Workbench workbench(Document::open(name));
  Session& session = workbench.session();
  const int frames = session.preset().frames;
  std::vector<double> ms;
  while (!shows_frame(workbench, frames)) {
    workbench.step();
    ms.push_back(workbench.frame_ms());
  }
  print_row(fmt::format("A frame of the UI while `{}` plays for the first time", name), ms);

  session.playhead.set_playing(false);
  session.playhead.seek(frames * 5 / 6);
  while (!session.run().overview().idle || !shows_frame(workbench, session.playhead.frame()))
    workbench.step(0.01);
  ms.clear();
  for (int move = 0; move < 20; ++move) {
    Preset edited = session.preset();
    edited.options<TransferOptions>().gamma = 2 + 0.05F * static_cast<float>(move);
    const Stopwatch stopwatch;
    session.edit(edited);
    workbench.step(0);  // The frame in which a slider would have made the edit.
    while (workbench.shown()->frame().preset().options<TransferOptions>() !=
           edited.options<TransferOptions>())
      workbench.step();
    ms.push_back(stopwatch.elapsed_ms());
    while (stopwatch.elapsed_ms() < ms.back() + 200) workbench.step(0.02);
  }
  print_row(fmt::format("From a change of γ to its picture, `{}` paused at frame {}", name,
                        session.playhead.frame()),
            ms);

  session.replace(Document::open(name));
  session.end_gesture();
  for (const Stopwatch settling; !session.run().overview().idle || settling.elapsed_ms() < 1000;)
    workbench.step(0.01);
  const std::clock_t before = std::clock();
  const Stopwatch stopwatch;
  while (stopwatch.elapsed_ms() < 4000) workbench.step();
  const double busy_ms = 1000.0 * static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
  fmt::print("| CPU while idle, `{}` | {:.1f} % of a core | | |\n", name,
             100 * busy_ms / stopwatch.elapsed_ms());
}

}  // namespace
}  // namespace billow

int main() try {
  fmt::print("| What | Median | 95th percentile | Samples |\n|---|---|---|---|\n");
  billow::measure_live_rate("live-3d");
  for (const char* name : {"plume-2d", "plume-3d"}) billow::measure(name);
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
