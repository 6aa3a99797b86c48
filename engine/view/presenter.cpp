#include "view/presenter.hpp"

namespace billow {

Presenter::Presenter(std::function<void()> on_news)
    : on_news_(std::move(on_news)), thread_([this] { work(); }) {}

Presenter::~Presenter() {
  {
    const std::lock_guard lock(mutex_);
    quit_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Presenter::request(const ViewRequest& request) {
  const std::lock_guard lock(mutex_);
  if (request == request_) return;
  request_ = request;
  pending_ = true;
  wake_.notify_one();
}

std::shared_ptr<const View> Presenter::latest() {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  return latest_;
}

void Presenter::work() {
  while (true) {
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [&] { return quit_ || pending_; });
    if (quit_) return;
    pending_ = false;
    const ViewRequest request = request_;
    std::shared_ptr<const View> view = latest_;
    std::exception_ptr failure;
    lock.unlock();
    try {
      // One thread: the pool's are busy with the engine, and would keep this one waiting.
      run_with({1, &quit_},
               [&] { view = std::make_shared<const View>(make_view(request, view.get())); });
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    latest_ = view;
    failure_ = failure;
    lock.unlock();
    on_news_();
  }
}

}  // namespace billow
