#include "appearance/tones.hpp"

#include <algorithm>
#include <numeric>

#include "appearance/search_level.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

float tone_of(glm::vec4 colour) { return brightness_of(vec3(colour)) + 0.1F * colour.a; }

}  // namespace

Tones::Tones(const Atlas& atlas) : extent_(atlas.extent), ladders_(atlas.image.classes()) {
  std::vector<std::vector<glm::vec4>> by_class(ladders_.size());
  for (int patch = 0; patch < atlas.patches; ++patch) {
    if (const std::uint8_t segment = atlas.image.segments[patch]; SearchImage::is_interior(segment))
      by_class[segment / 2 - 1].push_back(atlas.image.colours[patch]);
  }
  for (std::size_t kind = 0; kind < ladders_.size(); ++kind) {
    std::vector<glm::vec4>& sorted = by_class[kind];
    if (sorted.size() < bins) continue;
    std::ranges::sort(sorted, {}, tone_of);
    const auto start_of = [&](int bin) { return sorted.begin() + std::ssize(sorted) * bin / bins; };
    for (int bin = 0; bin < bins; ++bin) {
      ladders_[kind].edges[bin] = tone_of(*start_of(bin));
      ladders_[kind].colours.push_back(
          std::accumulate(start_of(bin), start_of(bin + 1), glm::vec4(0)) /
          static_cast<float>(start_of(bin + 1) - start_of(bin)));
    }
    ladders_[kind].edges[bins] = tone_of(sorted.back());
  }
  // A class that the atlas lacks takes the nearest, as in the search.
  const std::vector<Ladder> found = ladders_;
  const auto count = static_cast<int>(found.size());
  for (int kind = 0; kind < count; ++kind) {
    const auto nearest = nearest_class(kind, count, [&](int other) {
      return found[other].colours.empty() ? std::nullopt : std::optional(0);
    });
    ladders_[kind] = found[nearest.value_or(kind)];
  }
}

float Tones::Ladder::rank_of(float brightness) const {
  const auto bin =
      std::upper_bound(edges.begin() + 1, edges.end() - 1, brightness) - edges.begin() - 1;
  const float within = (brightness - edges[bin]) / (edges[bin + 1] - edges[bin] + 1e-6F);
  return static_cast<float>(bin) + std::clamp(within, 0.0F, 0.999F);
}

glm::vec4 Tones::Ladder::colour_at(float rank) const {
  const float place = std::clamp(rank - 0.5F, 0.0F, bins - 1.001F);
  const auto bin = static_cast<int>(place);
  return glm::mix(colours[bin], colours[bin + 1], place - static_cast<float>(bin));
}

const Tones::Ladder* Tones::ladder_for(const Layers& layers, ivec3 pixel) const {
  const std::uint8_t segment = SearchImage::segment_of(layers.planes[Layers::blurred_alpha][pixel],
                                                       layers.planes[Layers::parameter][pixel],
                                                       static_cast<int>(ladders_.size()));
  if (!SearchImage::is_interior(segment)) return nullptr;
  const Ladder& ladder = ladders_[segment / 2 - 1];
  return ladder.colours.empty() ? nullptr : &ladder;
}

void Tones::restore(Layers& layers, const Motion& motion) const {
  constexpr float cells_in_an_exemplar = 10;
  constexpr float deviation = 1.6F;  // This and the lag are in those cells.
  constexpr float lag = 1.5F;
  constexpr float pull = 0.7F;  // Each frame makes up this share of the difference.
  const int cell = std::max(static_cast<int>(extent_ / cells_in_an_exemplar), 2);
  const Grid& grid = layers.grid();
  const Grid coarse = picture_grid((glm::ivec2(grid.size()) + cell - 1) / cell);

  // Ranks are comparable between classes, so one histogram serves them all.
  const Field ranks = plane_of(grid, [&](ivec3 p) {
    const Ladder* ladder = ladder_for(layers, p);
    return ladder != nullptr ? ladder->rank_of(tone_of(layers.colour_at(p))) : -1;
  });
  auto below = planes_of<bins + 1>([&](int) { return Field(coarse); });
  for_each_cell(grid.cells(), [&](ivec3 p) {
    if (ranks[p] >= 0) below[static_cast<int>(ranks[p]) + 1][p / cell] += 1;
  });
  for (int bin = 1; bin <= bins; ++bin) {
    const Field nearby = blurred_by(below[bin], deviation);
    below[bin] = plane_of(coarse, [&](ivec3 p) { return below[bin - 1][p] + nearby[p]; });
  }

  for_each_cell(Region(grid.cells()), [&](ivec3 p) {
    if (ranks[p] < 0) return;
    // Fluid is compared with what follows it, so it need not wait for brighter fluid to move on.
    const glm::vec2 flow(motion[0][p], motion[1][p]);
    const glm::vec2 upstream = -lag * flow / (glm::length(flow) + 0.1F);
    const vec3 place(glm::vec2(position_of(p)) / static_cast<float>(cell) + upstream, 0.5F);
    const auto bin = static_cast<int>(ranks[p]);
    const float darker =
        glm::mix(interpolate(below[bin], place), interpolate(below[bin + 1], place),
                 ranks[p] - static_cast<float>(bin));
    const Ladder& ladder = *ladder_for(layers, p);
    const glm::vec4 change =
        pull * (ladder.colour_at(bins * darker / (interpolate(below[bins], place) + 1e-6F)) -
                ladder.colour_at(ranks[p]));
    for (int c = 0; c < 4; ++c) {
      layers.planes[Layers::now + c][p] += change[c];
      layers.planes[Layers::before + c][p] += change[c];
    }
  });
}

}  // namespace billow
