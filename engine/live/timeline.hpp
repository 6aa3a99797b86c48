#pragma once

#include <array>
#include <optional>
#include <vector>

#include "grid/image.hpp"
#include "grid/mesh.hpp"
#include "live/measures.hpp"
#include "pipeline/invalidation.hpp"

namespace billow {

enum class FrameStatus : std::uint8_t {
  missing,
  flows_only,   ///< The target and the source are cached, but there is no result.
  stale,        ///< The result was made with other parameters.
  provisional,  ///< Made with these parameters, but from an earlier frame that was not exact.
  exact,        ///< The frame is the one that `bake` gives.
};

/// What texture synthesis has made of a frame: the picture of its look, or its surface. Each
/// depends on all before it.
struct Texture {
  std::shared_ptr<const Image> look;
  std::shared_ptr<const TexturedMesh> mesh;

  explicit operator bool() const { return look || mesh; }
  std::size_t bytes() const { return (look ? look->rgba.size() : 0) + (mesh ? mesh->bytes() : 0); }
};

/// The frames of a run that are in memory, and what to compute next. It does no computing itself
/// and has no lock; `Worker` has both.
class Timeline {
 public:
  struct Slot {
    std::shared_ptr<const KeptFlow> target;
    std::shared_ptr<const KeptFlow> source;
    std::shared_ptr<const Frame> frame;
    FrameStatus frame_status = FrameStatus::missing;
    std::shared_ptr<const FrameStats> exact_stats;   ///< These outlive an evicted frame.
    std::shared_ptr<const SourceAnalysis> analysis;  ///< A method has made this of `source`.
    Texture texture;
    bool needs_texture = false;
    Measures measures;  ///< These are of the exact frame, and outlive it too.

    /// A result that lacks its look is provisional, as the window then shows a preview of that.
    FrameStatus status() const;
    double bytes() const;
  };

  struct Job {
    enum Kind : std::uint8_t { target, source, result, texture, measure, kinds };
    Kind kind;
    int frame;
    bool exact = true;
  };
  /// The frame that the last job of each kind computed, or 0 if that kind must start over.
  using LastFrames = std::array<int, Job::kinds>;

  Invalidation set_shot(SharedShot shot);
  const SharedShot& shot() const { return shot_; }

  /// Takes over what is exact in the slots of another timeline of the same shot.
  void adopt(const std::vector<Slot>& known);

  /// This is taken of every exact frame.
  void set_measure(Measure measure) { measure_ = measure; }
  Measure measure() const { return measure_; }
  void set_budget(double bytes);
  /// The frame on screen, which is computed first and evicted last.
  void set_wanted(int frame);

  /// First a quick redo of the wanted frame, then the exact frames up to it, then as many after it
  /// as there is room for, and then their textures. Nothing if all that is done.
  std::optional<Job> next_job(const LastFrames& last);
  void store(const Job& job, std::shared_ptr<const KeptFlow> flow);
  void store(const Job& job, const std::shared_ptr<const Frame>& frame,
             std::shared_ptr<const SourceAnalysis> analysis);
  void store(const Job& job, Texture texture);
  void store(const Job& job, const Measures& measures);

  int frames() const { return static_cast<int>(slots_.size()) - 1; }
  /// By frame number; slot 0 is always empty.
  const std::vector<Slot>& slots() const { return slots_; }
  double bytes() const;

 private:
  bool is_exact(int frame) const {
    return frame == 0 || slots_[frame].frame_status == FrameStatus::exact;
  }
  bool can_redo_wanted() const;
  bool has_room_for(int frame) const;
  int next_texture(const LastFrames& last) const;
  std::optional<Job> next_job_of_smoke(const LastFrames& last);
  bool lacks_measure(int frame) const;
  std::optional<Job> next_measure() const;
  std::optional<Job> towards_a_measure(const LastFrames& last);
  Job towards(int goal, const LastFrames& last);
  Job with_flows(const Job& job, const LastFrames& last) const;
  void evict();

  SharedShot shot_;
  std::vector<Slot> slots_{1};
  double budget_ = 0;
  double frame_bytes_ = 0;  ///< The next frame and its flows are taken to be as large as the last.
  Measure measure_ = Measure::none;
  int wanted_ = 1;
  int aim_ = 1;  ///< The exact frame to compute next. It and the one before are not evicted.
};

}  // namespace billow
