#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "live/view.hpp"

namespace billow {

/// Runs `make_view` on a thread of its own, so that looking at a frame waits for neither the UI nor
/// the worker. Of several requests that pile up, only the last is served. With none waiting, it
/// refines the last view.
class Presenter {
 public:
  explicit Presenter(std::function<void()> on_news);
  ~Presenter();
  Presenter(const Presenter&) = delete;
  Presenter& operator=(const Presenter&) = delete;

  void request(const ViewRequest& request);
  /// Null until the first is made. Throws, once, what made a view fail.
  std::shared_ptr<const View> latest();

 private:
  void work();

  std::function<void()> on_news_;
  std::atomic<bool> quit_ = false;
  std::mutex mutex_;
  std::condition_variable wake_;
  ViewRequest request_;
  bool pending_ = false;
  std::atomic<bool> is_outdated_ = false;  ///< Stops a refinement.
  std::shared_ptr<const View> latest_;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace billow
