#pragma once

#include <atomic>
#include <functional>
#include <future>

#include "bake/bake.hpp"

namespace billow {

/// A `bake` on a thread of its own. Destroying it cancels it.
class ExportJob {
 public:
  /// `on_news` is called on the job's thread after each frame and at the end.
  ExportJob(const SharedShot& shot, BakeOptions options, const std::function<void()>& on_news);
  ~ExportJob() { cancel(); }
  ExportJob(const ExportJob&) = delete;
  ExportJob& operator=(const ExportJob&) = delete;

  void cancel() { stop_ = true; }
  float share_done() const {
    return static_cast<float>(frames_done_) / static_cast<float>(frames_);
  }
  bool finished() const { return finished_; }
  /// Once finished: a line on what was written. Throws whatever ended the bake.
  std::string outcome() { return outcome_.get(); }

 private:
  int frames_;
  std::atomic<int> frames_done_ = 0;
  std::atomic<bool> stop_ = false;
  std::atomic<bool> finished_ = false;
  std::future<std::string> outcome_;  ///< Last, so that its destructor waits for the thread first.
};

}  // namespace billow
