#include "surface/patch_resampling.hpp"

#include "core/parallel.hpp"

namespace billow {
namespace {

/// Calls `visit(pixel, weight)` for the four pixels around `place`.
template <class Visit>
void for_each_corner(glm::vec2 place, const Visit& visit) {
  const glm::vec2 low = glm::floor(place);
  const glm::vec2 share = place - low;
  for (const glm::ivec2 step : {glm::ivec2(0, 0), {1, 0}, {0, 1}, {1, 1}}) {
    const glm::vec2 near = glm::mix(1.0F - share, share, glm::vec2(step));
    visit(glm::ivec2(low) + step, near.x * near.y);
  }
}

}  // namespace

void resample_to_patches(const PatchCover& cover, std::span<const glm::vec4> values,
                         FunctionRef<void(int, glm::vec4)> store) {
  parallel_for(cover.size(), 16, [&](int index) {
    constexpr int padded = surface_patch + 2;
    constexpr float faint = 0.02F;
    std::array<glm::vec4, std::size_t{padded} * padded> sums{};
    std::array<float, sums.size()> weights{};
    glm::vec4 total(0);
    for (const auto& [sample, place] : cover.samples[index]) {
      const glm::vec4 value = values[sample];
      total += value;
      for_each_corner(glm::min(place + (padded - 1) / 2.0F, padded - 1.001F),
                      [&](glm::ivec2 p, float near) {
                        sums[p.y * padded + p.x] += near * value;
                        weights[p.y * padded + p.x] += near;
                      });
    }
    const glm::vec4 mean = total / std::max(static_cast<float>(cover.samples[index].size()), 1.0F);
    for (int pixel = 0; pixel < patch_pixels; ++pixel) {
      const int own = (pixel / surface_patch + 1) * padded + pixel % surface_patch + 1;
      store(index * patch_pixels + pixel, (sums[own] + faint * mean) / (weights[own] + faint));
    }
  });
}

void vote_on_samples(const PatchCover& cover, const Atlas& atlas, std::span<const Past> pasts,
                     float coherence, std::span<Paint> paints) {
  constexpr float reach = 4.4F;
  std::vector<glm::vec4> sums(paints.size(), glm::vec4(0));
  for (int index = 0; index < cover.size(); ++index) {
    const int match = cover.patches[index].match;
    if (match < 0) continue;
    for (const auto& [sample, place] : cover.samples[index]) {
      float weight = 1 - glm::dot(place, place) / (reach * reach);
      if (weight <= 0) continue;
      weight *= weight * weight * weight;
      for_each_corner(place, [&, own = sample](glm::ivec2 step, float near) {
        sums[own] += weight * near *
                     glm::vec4(vec3(atlas.image.colours[match + atlas.image.pixel_at(step)]), 1);
      });
    }
  }
  for (std::size_t i = 0; i < paints.size(); ++i) {
    const float kept = coherence * pasts[i].share;
    if (sums[i].w > 0)
      paints[i].colour = (vec3(sums[i]) / sums[i].w + kept * pasts[i].colour) / (1 + kept);
  }
}

}  // namespace billow
