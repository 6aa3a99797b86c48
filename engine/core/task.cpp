#include "core/task.hpp"

#include <memory>

#include "core/platform.hpp"

namespace billow {

Task::Task(std::string title, Work work, const std::function<void()>& on_news)
    : title_(std::move(title)), status_{title_} {
  sequel_ = std::async(std::launch::async, [this, work = std::move(work), on_news] {
    const std::shared_ptr<void> announce_the_end(nullptr, [&](void*) {
      is_done_ = true;
      on_news();
    });
    const auto note = [&](std::string_view activity, int done, int total) {
      {
        const std::lock_guard lock(mutex_);
        status_ = {std::string(activity),
                   static_cast<float>(done) / static_cast<float>(std::max(total, 1))};
      }
      on_news();
    };
    lower_thread_priority();
    const Execution execution{.stop = &stop_, .progress = Progress(note)};
    Sequel sequel;
    run_with(execution, [&] { sequel = work(execution); });
    return sequel;
  });
}

Task::Status Task::status() const {
  const std::lock_guard lock(mutex_);
  return status_;
}

}  // namespace billow
