#include "appearance/pairing.hpp"

#include <algorithm>
#include <limits>

#include "core/error.hpp"

namespace billow {

Pairing::Pairing(const Atlas& its_atlas, Sheet its_target, int its_patch)
    : atlas(its_atlas),
      target(std::move(its_target)),
      patch_size(its_patch),
      difference(patch_difference(its_patch)),
      coherence(target.pixels()),
      turns(target.pixels()) {
  std::vector<Segment> all(1 + *std::max_element(target.segments.begin(), target.segments.end()));
  for (int patch = 0; patch < atlas.patches; ++patch) {
    const std::size_t segment = atlas.sheet.segments[patch];
    all.resize(std::max(all.size(), segment + 1));
    if (segment != Sheet::no_segment) all[segment].patches.push_back(patch);
  }

  // Another class is nearer than the other side of the boundary. A handful of patches is no
  // segment.
  std::vector<std::uint8_t> nearest(all.size());
  for (int wanted = 1; wanted < std::ssize(all); ++wanted) {
    int least = std::numeric_limits<int>::max();
    for (int other = 1; other < std::ssize(all); ++other) {
      const int cost = std::abs(other - wanted) + 1000 * ((other + wanted) % 2) +
                       (std::ssize(all[other].patches) < patch_size ? 2000 : 0);
      if (all[other].patches.empty() || cost >= least) continue;
      least = cost;
      nearest[wanted] = static_cast<std::uint8_t>(other);
    }
  }
  for (int pixel = 0; pixel < target.pixels(); ++pixel) {
    std::uint8_t& segment = target.segments[pixel];
    segment = nearest[segment];
    if (segment != Sheet::no_segment) all[segment].pixels.push_back(pixel);
  }
  std::copy_if(std::make_move_iterator(all.begin()), std::make_move_iterator(all.end()),
               std::back_inserter(segments),
               [](const Segment& segment) { return !segment.pixels.empty(); });
}

void vote(const Assignment& assignment, Pairing& pairing) {
  Sheet& target = pairing.target;
  const Sheet& source = pairing.atlas.sheet;
  const int reach = pairing.patch_size / 2;
  // Good matches count for more, as in Kwatra's robust energy, and so do the middles of patches.
  std::vector<float> trust(assignment.size());
  parallel_for(target.pixels(), 4096, [&](int pixel) {
    constexpr float perfect = 2000;
    if (assignment[pixel] >= 0)
      trust[pixel] = 1 / (perfect + pairing.distance(assignment[pixel], pixel,
                                                     std::numeric_limits<float>::max()));
  });
  std::vector<float> falloff;
  for (int offset = -reach; offset <= reach; ++offset)
    falloff.push_back(
        std::exp(-1.2F * static_cast<float>(offset * offset) / static_cast<float>(reach * reach)));

  const Box all{ivec3(0), {target.width(), target.pixels() / target.width(), 1}};
  Region(all).for_each([&](const Span& row) {
    for (ivec3 p = row.start; p.x < row.end(); ++p.x) {
      glm::vec4 sum(0);
      float weights = 1e-30F;
      glm::vec2 cover(0);  // By the patches that there are, and by all that there could be.
      for_each_cell(box_at(p).grown({reach, reach, 0}).clipped(all), [&](ivec3 centre) {
        const int pixel = target.pixel_at(centre);
        const ivec3 offset = p - centre;
        const float nearness = falloff[offset.x + reach] * falloff[offset.y + reach];
        cover.y += nearness;
        if (assignment[pixel] < 0) return;
        cover.x += nearness;
        const float weight = trust[pixel] * nearness;
        sum += weight *
               source.colours[pairing.atlas.pixel_of(assignment[pixel], pairing.turns[pixel]) +
                              source.pixel_at(offset)];
        weights += weight;
      });
      // Outside the fluid, one patch's corner would otherwise leave a speck at full strength.
      target.set_colour(target.pixel_at(p),
                        sum / weights * glm::smoothstep(0.2F, 0.8F, cover.x / cover.y));
    }
  });
}

}  // namespace billow
