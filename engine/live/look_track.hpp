#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "grid/image.hpp"
#include "grid/mesh.hpp"
#include "preset/preset.hpp"

namespace billow {

/// Makes the pictures of a look, or the textured meshes of a surface, exactly as a bake does, on a
/// thread of its own. Each depends on all before it, so the window shows quick previews of a look
/// until this has come as far.
class LookTrack {
 public:
  /// A frame has one of these two, or neither until it is made.
  struct Made {
    std::shared_ptr<const Image> picture;
    std::shared_ptr<const TexturedMesh> surface;

    explicit operator bool() const { return picture || surface; }
  };

  struct Overview {
    std::vector<Made> frames;  ///< They go by frame number.
    bool idle = false;
    std::string error;
  };

  /// The preset's files must be open. The pictures take no more than about `budget` bytes.
  LookTrack(Preset preset, double budget, std::function<void()> on_news);
  ~LookTrack();
  LookTrack(const LookTrack&) = delete;
  LookTrack& operator=(const LookTrack&) = delete;

  /// Whether `other` has the same pictures.
  bool is_for(const Preset& other) const;
  void set_wanted(int frame);
  Overview overview() const;

 private:
  void work();
  bool has_work() const;
  void store(Made made);

  const Preset preset_;
  const int capacity_;
  std::function<void()> on_news_;
  std::atomic<bool> quit_ = false;

  mutable std::mutex mutex_;  ///< Guards the members below, and is never held during a frame.
  std::condition_variable wake_;
  std::vector<Made> frames_;
  int wanted_ = 1;
  int last_made_ = 0;
  std::string error_;

  std::thread thread_;
};

}  // namespace billow
