#include "methods/library/signals.hpp"

#include <algorithm>
#include <glm/glm.hpp>

#include "grid/downsample.hpp"
#include "grid/region.hpp"

namespace billow {
namespace {

vec3 curl_at_centre(const FaceField& u, ivec3 cell) {
  const Box cells = u.grid().cells();
  const auto centred_at = [&](ivec3 p) {
    vec3 velocity(0);
    for (const Field& faces : u)
      velocity[faces.stagger()] = faces[p] + faces[p + unit(faces.stagger())];
    return velocity / 2.0F;
  };
  vec3 curl(0);
  for (int axis = 0; axis < u.dim(); ++axis) {
    const ivec3 lo = cells.nearest(cell - unit(axis));
    const ivec3 hi = cells.nearest(cell + unit(axis));
    curl += glm::cross(vec3(unit(axis)), centred_at(hi) - centred_at(lo)) /
            static_cast<float>(std::max(hi[axis] - lo[axis], 1));
  }
  return curl;
}

}  // namespace

FlowSignals::FlowSignals(const Field& density, const FaceField& velocity, int factor, int patch,
                         int samples) {
  const int reduction = std::min((patch * factor + samples - 1) / samples, factor);
  scale_ = static_cast<float>(factor) / static_cast<float>(reduction);
  Field reduced_density(density.grid().coarsened(reduction));
  FaceField reduced_velocity(reduced_density.grid());
  downsample(density, reduction, reduced_density);
  downsample(velocity, reduction, reduced_velocity);
  values_ = Block<glm::vec4>(reduced_density.grid().size());
  for_each_cell(Region(values_.cells()), [&](ivec3 cell) {
    values_[cell] = {curl_at_centre(reduced_velocity, cell), reduced_density[cell]};
  });
}

PatchSamples FlowSignals::sample(const Cage& cage, int side, int subsamples) const {
  const ivec3 size(side, side, cage.dim() == 3 ? side : 1);
  const ivec3 within(subsamples, subsamples, cage.dim() == 3 ? subsamples : 1);
  Block<glm::vec4> taken;
  taken.size = size * within;
  taken.values.reserve(taken.cells().volume());
  for_each_sample(cage, taken.size,
                  [&](vec3 position) { taken.values.push_back(values_.at(position * scale_)); });
  if (subsamples > 1) {
    Block<glm::vec4> sums(size);
    for_each_cell(taken.cells(), [&](ivec3 cell) { sums[cell / within] += taken[cell]; });
    taken = std::move(sums);
  }

  // A curl is an axial vector: in a mirrored frame it changes sign.
  glm::mat3 frame = cage.axes();
  for (int axis = 0; axis < 3; ++axis) frame[axis] /= std::max(glm::length(frame[axis]), 1e-6F);
  if (glm::determinant(frame) < 0) frame *= -1.0F;
  const int first_component = cage.dim() == 3 ? 0 : 2;
  PatchSamples samples;
  samples.density.reserve(taken.values.size());
  samples.curl.reserve(taken.values.size() * (3 - first_component));
  float squares = 0;
  for (const glm::vec4& value : taken.values) {
    const vec3 curl = vec3(value) * frame;
    samples.density.push_back(value.w);
    for (int i = first_component; i < 3; ++i) samples.curl.push_back(curl[i]);
    squares += glm::dot(curl, curl);
  }
  stretch_to_unit_range(samples.density);
  const float gain = 1 / (std::sqrt(squares / static_cast<float>(samples.curl.size())) + 1e-6F);
  for (float& value : samples.curl) value *= gain;
  return samples;
}

void stretch_to_unit_range(std::span<float> values) {
  constexpr float least_range = 1e-6F;
  const auto [least, most] = std::ranges::minmax(values);
  const float gain = 1 / std::max(most - least, least_range);
  for (float& value : values) value = (value - least) * gain;
}

}  // namespace billow
