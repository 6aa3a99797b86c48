#include "surface/surface_search.hpp"

#include "core/parallel.hpp"

namespace billow {

SurfaceSearch::SurfaceSearch(const Atlas& atlas, PatchCover& cover, std::span<const Past> pasts,
                             std::span<const Paint> paints, const AppearanceOptions& options)
    : atlas_(atlas),
      cover_(cover),
      pasts_(pasts),
      search_(atlas, blank_tiles(paints, options), surface_patch) {
  for (int index = 0; index < cover.size(); ++index)
    search_.coherence[centre_of(index)] = options.coherence * pasts[cover.home[index]].share;
  SearchImage& tiles = search_.target;
  std::vector<glm::vec4> values(paints.size());
  std::ranges::transform(pasts, values.begin(),
                         [](const Past& past) { return glm::vec4(past.colour, past.parameter); });
  resample_to_patches(cover, values, [&](int pixel, glm::vec4 past) {
    tiles.set_past(pixel, {vec3(past), 1}, past.w);
  });
  std::ranges::transform(paints, values.begin(),
                         [](const Paint& paint) { return glm::vec4(paint.parameter); });
  resample_to_patches(cover, values, [&](int pixel, glm::vec4 parameter) {
    tiles.set_parameter(pixel, parameter.x);
  });
}

void SurfaceSearch::take_colours(std::span<const Paint> paints) {
  std::vector<glm::vec4> colours(paints.size());
  std::ranges::transform(paints, colours.begin(),
                         [](const Paint& paint) { return glm::vec4(paint.colour, 1); });
  resample_to_patches(cover_, colours, [&](int pixel, glm::vec4 colour) {
    search_.target.set_colour(pixel, colour);
  });
}

void SurfaceSearch::start_at_random(Random& random) {
  for (int index = 0; index < cover_.size(); ++index) {
    if (cover_.patches[index].match < 0) cover_.patches[index].match = random_patch(index, random);
  }
}

void SurfaceSearch::match(std::span<const int> hints, std::uint64_t seed) {
  const std::vector<SurfacePatch> before = cover_.patches;
  parallel_for(cover_.size(), 32, [&](int index) {
    std::vector<int> continuations;
    for (const PatchCover::Member& neighbour : cover_.neighbours[index]) {
      if (const int theirs = before[neighbour.index].match; theirs >= 0)
        continuations.push_back(theirs - atlas_.image.pixel_at(glm::round(neighbour.place)));
    }
    Random random(seed, index);
    cover_.patches[index].match = best_match(index, hints[index], continuations, random);
  });
}

int SurfaceSearch::random_patch(int index, Random& random) const {
  const auto segment =
      std::ranges::find_if(search_.segments, [&](const SearchLevel::Segment& each) {
        return search_.allows(each.patches.front(), centre_of(index));
      });
  return random_element(segment->patches, random);
}

/// Returns the same place in the nearest sheet that suits the patch's parameter, or −1.
int SurfaceSearch::in_its_class(int index, int match) const {
  for (int sheets = 0; sheets * atlas_.tile_pixels() < atlas_.patches && match >= 0; ++sheets) {
    for (const int moved :
         {match + sheets * atlas_.tile_pixels(), match - sheets * atlas_.tile_pixels()}) {
      if (moved < atlas_.patches && search_.allows(moved, centre_of(index))) return moved;
    }
  }
  return -1;
}

/// A free search would replace what the flow has smeared with the exemplar's blandest patches,
/// and end as in Fig. 5 of the paper. So a patch favours its own place and those that continue
/// its neighbours', and only searches the whole exemplar if it has none of these.
int SurfaceSearch::best_match(int index, int hint, std::span<const int> continuations,
                              Random& random) const {
  constexpr float loyalty = 1.3F;
  constexpr float company = 2;
  constexpr float least_energy = 1000;  // So that the favours count between good matches too.
  int best = -1;
  float least = std::numeric_limits<float>::max();
  const auto consider = [&](int match, float favour) {
    if (match < 0 || match >= atlas_.patches || !search_.allows(match, centre_of(index))) return;
    for (const int other : continuations) favour *= is_beside(match, other) ? company : 1;
    const float energy =
        (least_energy + search_.distance(match, centre_of(index), least * favour)) / favour;
    if (energy < least) std::tie(least, best) = std::pair(energy, match);
  };
  consider(in_its_class(index, cover_.patches[index].match), has_past(index) ? loyalty : 1);
  if (!has_past(index) || best < 0) consider(in_its_class(index, hint), company);
  for (const int match : continuations) consider(in_its_class(index, match), 1);
  const bool is_free = best < 0 || (hint < 0 && !has_past(index));
  for (int tries = is_free ? 30 : 0; tries > 0; --tries) consider(random_patch(index, random), 1);
  for (int radius = is_free ? 8 : 1; radius > 0; radius /= 2) {
    for (int tries = 0; tries < 3; ++tries)
      consider(best + atlas_.image.pixel_at(random_step(radius, random)), 1);
  }
  return best;
}

/// Whether two matches show about the same place, in whichever sheets.
bool SurfaceSearch::is_beside(int a, int b) const {
  const glm::ivec2 gap = atlas_.image.place_of(a % atlas_.tile_pixels()) -
                         atlas_.image.place_of(b % atlas_.tile_pixels());
  return std::abs(gap.x) <= 1 && std::abs(gap.y) <= 1;
}

SearchImage SurfaceSearch::blank_tiles(std::span<const Paint> paints,
                                       const AppearanceOptions& options) const {
  SearchImage tiles({surface_patch, surface_patch * cover_.size()}, options,
                    atlas_.image.classes());
  for (int index = 0; index < cover_.size(); ++index)
    tiles.segments[centre_of(index)] =
        SearchImage::segment_of(1, paints[cover_.home[index]].parameter, tiles.classes());
  return tiles;
}

}  // namespace billow
