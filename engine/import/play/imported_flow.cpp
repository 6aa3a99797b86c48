#include "import/play/imported_flow.hpp"

#include <utility>

#include "core/background.hpp"

namespace billow {
namespace {

void mix_into(Field& field, const Field& other, float share) {
  for_each_cell(Region(field.samples()),
                [&](ivec3 p) { field[p] = glm::mix(field[p], other[p], share); });
}

}  // namespace

ImportedFlow::ImportedFlow(std::shared_ptr<const Sequence> sequence, Playback playback)
    : sequence_(std::move(sequence)),
      playback_(playback),
      shown_(empty_frame()),
      next_(empty_frame()) {
  const bool moves = playback != Playback::stills;
  if (moves && !sequence_->has_velocity()) estimator_.emplace(sequence_->grid());
  if (moves && sequence_->is_clipped()) extension_.emplace();
  // Reading a frame takes two more copies of it, one as its files have it and one with y up. The
  // extension makes its fields only when it first runs.
  const Grid& grid = shown_.density.grid();
  const auto frame_fields = static_cast<double>(1 + grid.dim() + shown_.channels.size());
  constexpr int extension_fields = 20;
  MemoryLedger::expect((2 * frame_fields + (extension_ ? extension_fields : 0)) *
                       field_bytes(grid));
}

void ImportedFlow::skip(int frames) {
  frame_ += frames;
  show_frame();
  const int next = frame_ + frames;
  if (std::exchange(last_skip_, frames) == frames &&
      (playback_ == Playback::looping || next <= sequence_->frames()))
    reading_ = run_in_background([this, next] { play(next, next_); }, &is_closing_);
}

void ImportedFlow::archive(Archive& archive) {
  archive(frame_);
  if (archive.is_loading()) show_frame();
}

StoredFlow ImportedFlow::empty_frame() const {
  return {sequence_->grid(), sequence_->channel_names(), sequence_->has_obstacles()};
}

void ImportedFlow::show_frame() {
  // A frame that could not be read ahead is read again here, and then throws its error.
  if (reading_.valid()) std::exchange(reading_, {}).wait();
  if (next_.number == 0 || next_.number != frame_) play(frame_, next_);
  std::swap(shown_, next_);
}

void ImportedFlow::play(int frame, StoredFlow& fields) {
  if (!loop_)
    loop_ =
        playback_ == Playback::looping ? find_loop(*sequence_) : Loop{0, sequence_->frames(), 0};
  const Loop::Blend blend = loop_->at(frame - 1);
  fields.number = 0;
  load(blend.first, fields);
  if (blend.share > 0) {
    StoredFlow other = empty_frame();
    load(blend.second, other);
    mix_into(fields.density, other.density, blend.share);
    for (Field& faces : fields.velocity)
      mix_into(faces, other.velocity[faces.stagger()], blend.share);
    for (std::size_t i = 0; i < other.channels.size(); ++i)
      mix_into(fields.channels[i].values, other.channels[i].values, blend.share);
  }
  fields.number = frame;
}

void ImportedFlow::load(int index, StoredFlow& fields) {
  StoredFrame stored = sequence_->read(index);
  copy_to(stored.density, fields.density);
  for (std::size_t i = 0; i < fields.channels.size(); ++i)
    copy_to(stored.channels[i], fields.channels[i].values);
  if (fields.obstacles) copy_to(stored.obstacles, *fields.obstacles);

  if (playback_ == Playback::stills || (estimator_ && sequence_->frames() < 2)) return;
  if (estimator_) {
    // The first frame has none before it, and takes the motion to the second.
    const Array other = sequence_->read(index > 0 ? index - 1 : 1, WithChannels::no).density;
    fields.velocity = index > 0 ? estimator_->between(other, stored.density)
                                : estimator_->between(stored.density, other);
    return;
  }
  const bool from_last_frame = sequence_->is_leading() && index > 0;
  if (from_last_frame && held_index_ != index - 1)
    held_velocity_ = sequence_->read(index - 1, WithChannels::no).velocity;
  copy_to(from_last_frame ? held_velocity_ : stored.velocity, fields.velocity);
  if (sequence_->is_leading()) held_velocity_ = std::move(stored.velocity);
  held_index_ = index;
  if (extension_)
    extension_->extend(fields.velocity, fields.obstacles ? &*fields.obstacles : nullptr);
}

}  // namespace billow
