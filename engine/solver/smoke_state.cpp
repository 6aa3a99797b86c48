#include "solver/smoke_state.hpp"

namespace billow {

void MappedState::archive(Archive& archive) {
  archive(map, age, kept);
  if (age > 0) {
    archive(sharp);
    return;
  }
  // Right after a reset the two are the same.
  sharp.clear();
  for (const KeptScalar& scalar : kept) sharp.push_back(scalar.values);
}

std::size_t SmokeState::bytes() const {
  std::size_t total = density.bytes() + mapped.map.bytes();
  for (const PackedChannel& channel : channels) total += channel.values.bytes();
  // The kept scalars are shared with the frames since their reset, so each frame has a part.
  for (const KeptScalar& scalar : mapped.kept)
    total += mapped.age > 0 ? scalar.values.bytes() / (mapped.age + 1) : 0;
  for (const TiledField& scalar : mapped.sharp) total += scalar.bytes();
  return total;
}

void SmokeState::shift(ivec3 offset, int ratio) {
  density.shift(offset);
  for (PackedChannel& channel : channels) channel.values.shift(offset);
  mapped.map.shift(offset);
  for (KeptScalar& scalar : mapped.kept) scalar.values.shift(offset * ratio);
  for (TiledField& scalar : mapped.sharp) scalar.shift(offset * ratio);
}

void SmokeState::unpack_shown(std::size_t scalar, Field& field) const {
  if (!mapped.sharp.empty()) {
    mapped.sharp[scalar].unpack(field);
  } else {
    (scalar == 0 ? density : channels[scalar - 1].values).unpack(field);
  }
}

}  // namespace billow
