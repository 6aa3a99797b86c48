#include "surface/optimiser.hpp"

#include "surface/surface_search.hpp"

namespace billow {
namespace {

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
      sheets_(files, moments_on_a_surface),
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
    SurfaceSearch search(atlas, cover, pasts, state.paints, options_);
    // The coarser levels leave surface that has a past as it is.
    const float coherence = is_finest ? options_.coherence : 1e3F;
    std::vector<int> hints(cover.size(), -1);
    if (coarser) hints = hints_from(*coarser, atlases_[level + 1], cover, atlas);
    const bool starts_afresh = !coarser && !is_finest;
    if (starts_afresh) search.start_at_random(random);
    if (starts_afresh || (is_finest && has_video_))
      vote_on_samples(cover, atlas, pasts, coherence, state.paints);

    for (int iteration = 0; iteration < options_.iterations; ++iteration) {
      search.take_colours(state.paints);
      search.match(hints, random.bits());
      vote_on_samples(cover, atlas, pasts, coherence, state.paints);
    }
    coarser = std::move(cover);
  }
  state.patches = std::move(coarser->patches);
}

}  // namespace billow
