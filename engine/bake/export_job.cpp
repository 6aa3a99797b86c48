#include "bake/export_job.hpp"

#include <fmt/format.h>

#include "core/platform.hpp"

namespace billow {

ExportJob::ExportJob(const SharedShot& shot, BakeOptions options,
                     const std::function<void()>& on_news)
    : frames_(shot->frames()) {
  options.execution.stop = &stop_;
  outcome_ = std::async(std::launch::async, [this, shot, options, on_news]() mutable {
    const std::shared_ptr<void> announce_the_end(nullptr, [&](void*) {
      finished_ = true;
      on_news();
    });
    lower_thread_priority();
    std::string warnings;
    options.warn = [&](const std::string& warning) { warnings += ". " + warning; };
    const int last = bake(*shot, options, [&](const FrameStats& stats) {
      frames_done_ = stats.frame;
      on_news();
    });
    return fmt::format("{} {} of {} frames to {}{}",
                       last < shot->frames() ? "Cancelled after exporting" : "Exported",
                       std::max(last - options.first_frame + 1, 0),
                       shot->frames() - options.first_frame + 1, options.folder.string(), warnings);
  });
}

}  // namespace billow
