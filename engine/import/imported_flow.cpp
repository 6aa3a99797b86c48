#include "import/imported_flow.hpp"

namespace billow {
namespace {

void mix_into(Field& field, const Field& other, float share) {
  Region(field.samples()).for_each([&](const Span& row) {
    for (ivec3 p = row.start; p.x < row.end(); ++p.x)
      field[p] = glm::mix(field[p], other[p], share);
  });
}

}  // namespace

ImportedFlow::ImportedFlow(std::shared_ptr<const Sequence> sequence, Playback playback)
    : sequence_(std::move(sequence)),
      playback_(playback),
      density_(sequence_->grid()),
      velocity_(sequence_->grid()),
      channels_(make_channels(sequence_->channel_names(), sequence_->grid())) {
  if (sequence_->selection().obstacles) obstacles_.emplace(sequence_->grid());
  if (!sequence_->has_velocity()) estimator_.emplace(sequence_->grid());
  if (sequence_->is_clipped()) extension_.emplace(sequence_->grid());
}

void ImportedFlow::skip(int frames) {
  frame_ += frames;
  show_frame();
}

FlowFrame ImportedFlow::frame() const {
  return {frame_, density_, velocity_, {}, obstacles_ ? &*obstacles_ : nullptr, channels_};
}

void ImportedFlow::archive(Archive& archive) {
  archive(frame_);
  if (archive.is_loading()) show_frame();
}

void ImportedFlow::show_frame() {
  if (!loop_)
    loop_ =
        playback_ == Playback::looping ? find_loop(*sequence_) : Loop{0, sequence_->frames(), 0};
  const Loop::Blend blend = loop_->at(frame_ - 1);
  load(blend.first, density_, velocity_, channels_);
  if (blend.share == 0) return;
  Field density(density_.grid());
  FaceField velocity(density_.grid());
  std::vector<Channel> channels = make_channels(sequence_->channel_names(), density_.grid());
  load(blend.second, density, velocity, channels);
  for (std::size_t i = 0; i < channels.size(); ++i)
    mix_into(channels_[i].values, channels[i].values, blend.share);
  mix_into(density_, density, blend.share);
  for (Field& faces : velocity_) mix_into(faces, velocity[faces.stagger()], blend.share);
}

void ImportedFlow::load(int index, Field& density, FaceField& velocity,
                        std::span<Channel> channels) {
  StoredFrame stored = sequence_->read(index);
  copy_to(stored.density, density);
  for (std::size_t i = 0; i < channels.size(); ++i) copy_to(stored.channels[i], channels[i].values);
  if (obstacles_) copy_to(stored.obstacles, *obstacles_);

  if (estimator_) {
    // The first frame has none before it, and takes the motion to the second.
    const Array other = sequence_->read(index > 0 ? index - 1 : 1, WithChannels::no).density;
    velocity = index > 0 ? estimator_->between(other, stored.density)
                         : estimator_->between(stored.density, other);
    return;
  }
  const bool from_last_frame = sequence_->is_leading() && index > 0;
  if (from_last_frame && held_index_ != index - 1)
    held_velocity_ = sequence_->read(index - 1, WithChannels::no).velocity;
  copy_to(from_last_frame ? held_velocity_ : stored.velocity, velocity);
  held_velocity_ = std::move(stored.velocity);
  held_index_ = index;
  if (extension_) extension_->extend(velocity, frame().obstacles);
}

}  // namespace billow
