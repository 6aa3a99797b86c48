#include "live/presenter.hpp"

#include "core/error.hpp"

namespace billow {

Presenter::Presenter(std::function<void()> on_news)
    : on_news_(std::move(on_news)), thread_([this] { work(); }) {}

Presenter::~Presenter() {
  {
    const std::lock_guard lock(mutex_);
    quit_ = is_outdated_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Presenter::request(const ViewRequest& request) {
  const std::lock_guard lock(mutex_);
  if (request == request_) return;
  request_ = request;
  pending_ = is_outdated_ = true;
  wake_.notify_one();
}

std::shared_ptr<const View> Presenter::latest() {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  return latest_;
}

void Presenter::work() {
  for (bool may_refine = false;;) {
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [&] { return quit_ || pending_ || may_refine; });
    if (quit_) return;
    const bool refines = !std::exchange(pending_, false);
    is_outdated_ = false;
    const ViewRequest request = request_;
    std::shared_ptr<const View> view = latest_;
    std::exception_ptr failure;
    lock.unlock();
    try {
      // It takes one thread unless it refines or draws a look, because the worker occupies the
      // thread pool.
      run_with({refines || request.styled_as ? 0 : 1, refines ? &is_outdated_ : &quit_}, [&] {
        view = std::make_shared<const View>(refines ? refine_view(*view)
                                                    : make_view(request, view.get()));
      });
    } catch (const Cancelled&) {
      continue;
    } catch (...) {
      failure = std::current_exception();
    }
    may_refine = !failure && view->is_draft();
    lock.lock();
    latest_ = view;
    failure_ = failure;
    lock.unlock();
    on_news_();
  }
}

}  // namespace billow
