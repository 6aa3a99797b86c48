#include "surface/optimiser.hpp"

#include "appearance/search_level.hpp"
#include "core/parallel.hpp"

namespace billow {
namespace {

constexpr int patch_pixels = surface_patch * surface_patch;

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

/// One level of the pyramid. Its patches are a column of tiles in a picture, as the search wants
/// them.
class SurfaceLevel {
 public:
  SurfaceLevel(const Atlas& atlas, PatchCover& cover, std::span<const Past> pasts,
               std::span<const Paint> paints, const AppearanceOptions& options)
      : atlas_(atlas),
        cover_(cover),
        pasts_(pasts),
        search_(atlas, blank_tiles(paints, options), surface_patch) {
    for (int index = 0; index < cover.size(); ++index)
      search_.coherence[centre_of(index)] = options.coherence * pasts[cover.home[index]].share;
    SearchImage& tiles = search_.target;
    gather([&](int i) { return glm::vec4(pasts_[i].colour, pasts_[i].parameter); },
           [&](int pixel, glm::vec4 past) { tiles.set_past(pixel, {vec3(past), 1}, past.w); });
    gather([&](int i) { return glm::vec4(paints[i].parameter); },
           [&](int pixel, glm::vec4 parameter) { tiles.set_parameter(pixel, parameter.x); });
  }

  void gather_colours(std::span<const Paint> paints) {
    gather([&](int i) { return glm::vec4(paints[i].colour, 1); },
           [&](int pixel, glm::vec4 colour) { search_.target.set_colour(pixel, colour); });
  }

  /// New surface starts from random patches, since from one colour it would all take the same.
  void start_at_random(Random& random) {
    for (int index = 0; index < cover_.size(); ++index) {
      if (cover_.patches[index].match < 0)
        cover_.patches[index].match = random_patch(index, random);
    }
  }

  /// Patches are matched in parallel, each against what its neighbours had before.
  void match(std::span<const int> hints, std::uint64_t seed) {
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

  /// Gives each sample the mean of the patches over it and of its past, whose weight is
  /// `coherence`.
  void vote(float coherence, std::span<Paint> paints) const {
    constexpr float reach = 4.4F;
    std::vector<glm::vec4> sums(paints.size(), glm::vec4(0));
    for (int index = 0; index < cover_.size(); ++index) {
      const int match = cover_.patches[index].match;
      if (match < 0) continue;
      for (const auto& [sample, place] : cover_.samples[index]) {
        float weight = 1 - glm::dot(place, place) / (reach * reach);
        if (weight <= 0) continue;
        weight *= weight * weight * weight;
        for_each_corner(place, [&, own = sample](glm::ivec2 step, float near) {
          sums[own] +=
              weight * near *
              glm::vec4(vec3(atlas_.image.colours[match + atlas_.image.pixel_at(step)]), 1);
        });
      }
    }
    for (std::size_t i = 0; i < paints.size(); ++i) {
      const float kept = coherence * pasts_[i].share;
      if (sums[i].w > 0)
        paints[i].colour = (vec3(sums[i]) / sums[i].w + kept * pasts_[i].colour) / (1 + kept);
    }
  }

 private:
  static int centre_of(int index) { return index * patch_pixels + patch_pixels / 2; }

  int random_patch(int index, Random& random) const {
    const auto segment =
        std::ranges::find_if(search_.segments, [&](const SearchLevel::Segment& each) {
          return search_.allows(each.patches.front(), centre_of(index));
        });
    return segment->patches[random.below(static_cast<int>(segment->patches.size()))];
  }

  /// Returns the same place in the nearest sheet that suits the patch's parameter, or −1.
  int in_its_class(int index, int match) const {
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
  int best_match(int index, int hint, std::span<const int> continuations, Random& random) const {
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
        consider(best + atlas_.image.pixel_at(
                            glm::ivec2{random.below(2 * radius + 1), random.below(2 * radius + 1)} -
                            radius),
                 1);
    }
    return best;
  }

  bool has_past(int index) const { return pasts_[cover_.home[index]].share > 0.5F; }

  /// Whether two matches show about the same place, in whichever sheets.
  bool is_beside(int a, int b) const {
    const glm::ivec2 gap = atlas_.image.place_of(a % atlas_.tile_pixels()) -
                           atlas_.image.place_of(b % atlas_.tile_pixels());
    return std::abs(gap.x) <= 1 && std::abs(gap.y) <= 1;
  }

  SearchImage blank_tiles(std::span<const Paint> paints, const AppearanceOptions& options) const {
    SearchImage tiles({surface_patch, surface_patch * cover_.size()}, options,
                      atlas_.image.classes());
    for (int index = 0; index < cover_.size(); ++index)
      tiles.segments[centre_of(index)] =
          SearchImage::segment_of(1, paints[cover_.home[index]].parameter, tiles.classes());
    return tiles;
  }

  /// A pixel that no sample is near, as beyond the edge of a sheet, takes the patch's mean.
  template <class ValueOf, class Store>
  void gather(const ValueOf& value_of, const Store& store) const {
    parallel_for(cover_.size(), 16, [&](int index) {
      constexpr int padded = surface_patch + 2;
      constexpr float faint = 0.02F;
      std::array<glm::vec4, std::size_t{padded} * padded> sums{};
      std::array<float, sums.size()> weights{};
      glm::vec4 total(0);
      for (const auto& [sample, place] : cover_.samples[index]) {
        const glm::vec4 value = value_of(sample);
        total += value;
        for_each_corner(glm::min(place + (padded - 1) / 2.0F, padded - 1.001F),
                        [&](glm::ivec2 p, float near) {
                          sums[p.y * padded + p.x] += near * value;
                          weights[p.y * padded + p.x] += near;
                        });
      }
      const glm::vec4 mean =
          total / std::max(static_cast<float>(cover_.samples[index].size()), 1.0F);
      for (int pixel = 0; pixel < patch_pixels; ++pixel) {
        const int own = (pixel / surface_patch + 1) * padded + pixel % surface_patch + 1;
        store(index * patch_pixels + pixel, (sums[own] + faint * mean) / (weights[own] + faint));
      }
    });
  }

  const Atlas& atlas_;
  PatchCover& cover_;
  std::span<const Past> pasts_;
  SearchLevel search_;
};

/// Returns, for each patch of `fine`, the match that continues that of the coarser patch over it.
std::vector<int> hints_from(const PatchCover& coarse, const Atlas& its_atlas,
                            const PatchCover& fine, const Atlas& atlas) {
  constexpr int margin = surface_patch / 2;
  std::vector<int> hints;
  for (const int sample : fine.home) {
    const auto [index, place] = coarse.nearest_patch[sample];
    const int match = coarse.patches[index].match;
    const glm::vec2 in_tile =
        glm::vec2(its_atlas.image.place_of(match % its_atlas.tile_pixels()) - margin) + place;
    hints.push_back(match / its_atlas.tile_pixels() * atlas.tile_pixels() +
                    atlas.image.pixel_at(glm::ivec2(glm::round(2.0F * in_tile + 0.5F)) + margin));
  }
  return hints;
}

}  // namespace

SurfaceOptimiser::SurfaceOptimiser(const LookFiles& files, AppearanceOptions options, float width,
                                   float spacing)
    : options_(std::move(options)),
      sheets_(files, 24),
      atlases_(make_surface_atlases(files, sheets_, options_, width)),
      spacing_(spacing),
      has_video_(std::ranges::any_of(files.exemplars(), &Exemplar::is_video)) {}

void SurfaceOptimiser::play_videos(std::vector<SurfacePatch>& patches) const {
  const Atlas& atlas = atlases_.front();
  for (SurfacePatch& patch : patches) {
    const int sheet = patch.match / atlas.tile_pixels();
    if (sheets_.moment_beside(sheet, patch.step) == sheet) patch.step = -patch.step;
    patch.match += (sheets_.moment_beside(sheet, patch.step) - sheet) * atlas.tile_pixels();
  }
}

void SurfaceOptimiser::optimise(std::span<const Past> pasts, const Locator& locator, Random& random,
                                SurfaceState& state) const {
  if (state.paints.empty()) return;
  // The coarser levels lay out new surface. A few stray samples are left to their neighbours.
  const auto fresh =
      std::ranges::count_if(pasts, [](const Past& past) { return past.share < 0.5F; });
  const int levels = 200 * fresh > std::ssize(pasts) ? static_cast<int>(atlases_.size()) : 1;
  std::optional<PatchCover> coarser;
  for (int level = levels - 1; level >= 0; --level) {
    const Atlas& atlas = atlases_[level];
    const bool is_finest = level == 0;
    if (is_finest && has_video_) play_videos(state.patches);
    PatchCover cover(state, locator, is_finest ? state.patches : std::span<const SurfacePatch>(),
                     spacing_ * static_cast<float>(1 << level), random);
    SurfaceLevel search(atlas, cover, pasts, state.paints, options_);
    // The coarser levels leave surface that has a past as it is.
    const float coherence = is_finest ? options_.coherence : 1e3F;
    std::vector<int> hints(cover.size(), -1);
    if (coarser) hints = hints_from(*coarser, atlases_[level + 1], cover, atlas);
    const bool starts_afresh = !coarser && !is_finest;
    if (starts_afresh) search.start_at_random(random);
    if (starts_afresh || (is_finest && has_video_)) search.vote(coherence, state.paints);

    for (int iteration = 0; iteration < options_.iterations; ++iteration) {
      search.gather_colours(state.paints);
      search.match(hints, random.bits());
      search.vote(coherence, state.paints);
    }
    coarser = std::move(cover);
  }
  state.patches = std::move(coarser->patches);
}

}  // namespace billow
