#pragma once

#include <algorithm>
#include <glm/vec4.hpp>

#include "grid/mesh.hpp"
#include "pipeline/frame_stats.hpp"
#include "pipeline/invalidation.hpp"
#include "pipeline/picture.hpp"

namespace billow {

class SmokePipeline;

/// Computes the frames of a shot in order, whatever its kind. `Shot::start` makes one.
class Pipeline {
 public:
  virtual ~Pipeline() = default;

  const Shot& shot() const { return *shot_; }
  const Preset& preset() const { return shot_->preset(); }
  const FrameStats& stats() const { return stats_; }
  /// The number that files give to the current frame.
  FrameNumber number() const { return shot_->number_of(std::max(stats_.frame, 1)); }

  /// Computes the next frame. After an exception the pipeline is not to be used again.
  virtual const FrameStats& advance() = 0;
  /// Goes as far toward `frame` as it can without computing the frames on the way, which as a rule
  /// is not at all. It must advance before anything is read of it.
  virtual void skip_toward(int /*frame*/) {}
  /// Goes on from the current frame with other options for the method or the pictures, or another
  /// length. Throws `InputError`, and changes nothing, if `edited` differs in more than that.
  void change(const Preset& edited);
  /// Saves its state, or loads that of a pipeline made the same way.
  virtual void archive(Archive& archive) = 0;

  /// Draws the current frame as the preset's `picture`, `render` and `camera` ask.
  virtual Picture picture() { return Picture({result_panel(preset().picture.height)}); }
  /// Draws its result alone, `height` pixels high.
  virtual Picture::Panel result_panel(int height) = 0;
  /// It is null unless the shot `has_meshes`, and empty before the first frame.
  virtual std::shared_ptr<const TexturedMesh> mesh() const { return nullptr; }
  /// If particles carry its smoke, each has its x, y and z in fine cells, and its mass.
  virtual std::span<const glm::vec4> particles() const { return {}; }
  /// Whether it has the source's fields.
  virtual bool has_source() const { return false; }
  /// It is null if `Shot::smoke` is.
  virtual SmokePipeline* smoke() { return nullptr; }

 protected:
  explicit Pipeline(SharedShot shot) : shot_(std::move(shot)) {}
  Pipeline(Pipeline&&) = default;

  /// Prepares to go on with `changed`, or throws `InputError` before it has changed anything.
  virtual void adopt(const Shot& /*changed*/, const Invalidation& /*invalid*/) {}

  FrameStats stats_;

 private:
  SharedShot shot_;
};

}  // namespace billow
