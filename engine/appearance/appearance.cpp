#include "appearance/appearance.hpp"

#include <numbers>

#include "appearance/feature_laws.hpp"
#include "grid/calculus.hpp"
#include "grid/interpolation.hpp"
#include "grid/resize.hpp"

namespace billow {
namespace {

/// Upsamples an assignment to the next pyramid level, `to`, which has twice the resolution.
Assignment upsample_assignment(const Assignment& coarse, const SearchLevel& from,
                               const SearchLevel& to) {
  const int patch_radius = to.patch_size / 2;
  const int coarse_pitch = from.atlas.image.width();
  Assignment fine(to.target.pixels(), -1);
  for (const SearchLevel::Segment& segment : to.segments) {
    for (const int pixel : segment.pixels) {
      const glm::ivec2 place = to.target.place_of(pixel) - patch_radius;
      const int patch = coarse[from.target.pixel_at(place / 2 + patch_radius)];
      if (patch < 0) continue;
      const glm::ivec2 in_atlas = from.atlas.image.place_of(patch);
      const glm::ivec2 tile(0, in_atlas.y / coarse_pitch);
      const glm::ivec2 first = tile * to.atlas.image.width() +
                               2 * (in_atlas - tile * coarse_pitch - patch_radius) + patch_radius;
      const int found =
          to.atlas.neighbour_of(to.atlas.image.pixel_at(first), to.rotations[pixel], place % 2);
      // At the edge of a segment the patch may belong to another segment. It is kept, because it
      // still gives the vote a plausible colour.
      if (found >= 0 && to.atlas.image.segments[found] != SearchImage::no_segment)
        fine[pixel] = found;
    }
  }
  return fine;
}

/// Initialises a level's target by a vote of the coarser level's patches. Where temporal coherence
/// applies, the result is mostly the warped previous frame, which the target already holds. EM
/// stays near its start, so the coarser level alone would redraw the detail in every frame.
void initialise_from_coarser(const Assignment& coarser, float full_coherence, SearchLevel& search) {
  constexpr float max_share = 0.8F;
  const std::vector<glm::vec4> warped = search.target.colours;
  vote(coarser, search);
  for (int pixel = 0; pixel < search.target.pixels(); ++pixel) {
    const float share = max_share * search.coherence[pixel] / (full_coherence + 0.01F);
    search.target.set_colour(pixel, glm::mix(search.target.colours[pixel], warped[pixel], share));
  }
}

/// Returns the place of a pixel in an assignment, which has a margin of half a patch all around.
int place_in_assignment(ivec3 pixel, int width, int patch_radius) {
  return (pixel.y + patch_radius) * (width + 2 * patch_radius) + pixel.x + patch_radius;
}

/// Advects an assignment: each pixel gets the patch of the pixel that it came from.
Assignment advect_assignment(const Assignment& last, const Motion& motion, int patch_radius) {
  const Box pixels = motion[0].samples();
  const auto index = [&](ivec3 p) { return place_in_assignment(p, pixels.hi.x, patch_radius); };
  Assignment moved(last.size(), -1);
  for_each_cell(pixels, [&](ivec3 p) {
    moved[index(p)] =
        last[index(pixels.nearest(p - ivec3(glm::round(vec3(motion[0][p], motion[1][p], 0)))))];
  });
  return moved;
}

}  // namespace

StyledFrame::StyledFrame(const Grid& grid)
    : colours(planes_of<4>([&](int) { return Field(grid); })),
      alpha(grid),
      density(grid),
      age(grid),
      parameter(grid),
      directions{Field(grid), Field(grid)} {
  directions[1].fill(1);
}

void StyledFrame::archive(Archive& archive) {
  for (Field& plane : colours) archive(plane);
  archive(alpha, density, age, parameter, directions[0], directions[1], assignment);
}

Appearance::Appearance(std::shared_ptr<const LookFiles> files, AppearanceOptions options,
                       const Grid& grid, int full_height, std::uint32_t seed)
    : files_(std::move(files)),
      options_(std::move(options)),
      grid_(grid),
      full_height_(full_height),
      seed_(seed) {}

double Appearance::expected_bytes(const LookFiles& files, const AppearanceOptions& options,
                                  const Grid& grid) {
  constexpr double for_a_pixel = 350;
  constexpr double for_a_pixel_of_the_atlas = 80;  // This counts its coarser levels too.
  return for_a_pixel * static_cast<double>(grid.cells().volume()) +
         for_a_pixel_of_the_atlas * atlas_pixels(files, options, grid.size().y);
}

Guide Appearance::guide(int frame, const Field& density, const FaceField& velocity,
                        std::span<const Channel> channels) const {
  if (files_->has_guide()) return files_->guide(frame, grid_);
  const vec3 scale = vec3(grid_.size()) / vec3(velocity.grid().size());
  Guide guide{.density = resized_amount(density, grid_)};
  guide.alpha = plane_of(grid_, [&](ivec3 p) {
    return glm::smoothstep(0.0F, options_.opaque_density, guide.density[p]);
  });
  guide.motion = planes_of<2>([&](int axis) {
    return plane_of(grid_, [&](ivec3 p) {
      return scale[axis] * interpolate(velocity[axis], position_of(p) / scale);
    });
  });
  for (const Channel& channel : channels) {
    if (std::ranges::count(options_.features, channel.name, &FeatureTerm::name) > 0)
      guide.channels[channel.name] = resized(channel.values, grid_);
  }
  return guide;
}

void Appearance::prepare() {
  if (tones_) return;
  atlases_ = make_atlases(*files_, options_, grid_.size().y, full_height_);
  tones_.emplace(atlases_.front());
}

StyledFrame Appearance::next(const StyledFrame& last, const Guide& guide, int frame,
                             FunctionRef<void(const SearchLevel&, const Assignment&)> inspect) {
  prepare();
  StyledFrame styled(grid_);
  std::optional<VelocityGradient> gradient;
  if (files_->has_parameter() || options_.orient) gradient.emplace(guide);
  if (files_->has_parameter()) {
    const Field old_share = share_of_old_fluid(last.density, guide);
    const std::vector<FeatureTerm> terms = options_.terms();
    if (std::ranges::any_of(terms, [](const FeatureTerm& term) {
          return feature_named(term.name) == Feature::age;
        }))
      styled.age = next_age(last.age, last.density, old_share, guide);
    styled.density = guide.density.clone();
    // Fluid that has just been emitted does not take on the parameter of the air around it.
    const Field carried = warped(last.parameter, guide.motion);
    styled.parameter = plane_of(grid_, [&](ivec3 p) { return old_share[p] * carried[p]; });
    evolve_parameter(guide, *gradient, styled.age, options_, styled.parameter);
  }
  if (options_.orient) styled.directions = advect_directions(last.directions, guide, *gradient);

  Constraints constraints = constraints_for(guide, styled, last, guide.motion);
  if (!last.assignment.empty() && options_.coherence > 0) {
    constraints.advected_assignment =
        advect_assignment(last.assignment, guide.motion, options_.patch / 2);
    if (std::ranges::any_of(files_->exemplars(), &Exemplar::is_video)) play_videos(constraints);
  }
  if (options_.uniform && constraints.advected_assignment)
    tones_->restore(constraints.layers, guide.motion);
  synthesize(constraints, guide, frame, styled, inspect);
  return styled;
}

/// Each patch goes on to the next moment of its video, and its pixel starts from the change that
/// the video shows there (§4.2 of Narain et al. 2007).
void Appearance::play_videos(Constraints& constraints) const {
  const Atlas& atlas = atlases_.front();
  Assignment& assignment = *constraints.advected_assignment;
  for (int& patch : assignment) patch = patch >= 0 ? atlas.later(patch) : patch;
  const int radius = options_.patch / 2;
  for (int c = 0; c < 4; ++c) {
    const Field change = blurred_by(
        plane_of(grid_,
                 [&](ivec3 p) {
                   const int patch = assignment[place_in_assignment(p, grid_.size().x, radius)];
                   return patch >= 0 ? atlas.image.change_at(patch)[c] : 0;
                 }),
        1);
    // A video that fades as a whole would otherwise take the fluid with it.
    const Field fading = blurred_by(change, atlas.extent / 8);
    Field& now = constraints.layers.planes[Layers::now + c];
    now = plane_of(grid_, [&](ivec3 p) { return now[p] + change[p] - fading[p]; });
  }
}

StyledFrame Appearance::refine(const StyledFrame& preview, const Guide& guide, int frame) {
  prepare();
  StyledFrame styled(grid_);
  styled.colours = planes_of<4>([&](int c) { return resized(preview.colours[c], grid_); });
  styled.alpha = guide.alpha.clone();
  styled.parameter = resized(preview.parameter, grid_);
  styled.directions =
      planes_of<2>([&](int axis) { return resized(preview.directions[axis], grid_); });
  synthesize(constraints_for(guide, styled, styled, {Field(grid_), Field(grid_)}), guide, frame,
             styled, [](const SearchLevel&, const Assignment&) {});
  return styled;
}

Appearance::Constraints Appearance::constraints_for(const Guide& guide, const StyledFrame& styled,
                                                    const StyledFrame& last,
                                                    const Motion& motion) const {
  Constraints constraints;
  std::array<Field, Layers::count>& planes = constraints.layers.planes;
  const Field last_alpha = warped(last.alpha, motion);
  // Eq. 6: fluid that has just appeared has no previous frame to stay coherent with.
  const auto old_share = [&](ivec3 p) {
    return 1 - std::max(guide.alpha[p] - last_alpha[p], 0.0F);
  };
  const bool has_past = peak(last.alpha, Region(grid_.cells())) > 0;
  constraints.coherence =
      plane_of(grid_, [&](ivec3 p) { return has_past ? options_.coherence * old_share(p) : 0; });
  for (int c = 0; c < 4; ++c) {
    planes[Layers::before + c] = warped(last.colours[c], motion);
    planes[Layers::now + c] = plane_of(grid_, [&](ivec3 p) {
      return glm::mix((c == 3 ? 1 : 0.5F) * guide.alpha[p], planes[Layers::before + c][p],
                      constraints.coherence[p] > 0 ? old_share(p) : 0);
    });
  }
  planes[Layers::blurred_alpha] =
      blurred_alpha_of(guide.alpha, options_, grid_.size().y, full_height_);
  planes[Layers::parameter] = styled.parameter.clone();
  planes[Layers::parameter_before] = warped(last.parameter, motion);
  return constraints;
}

SearchLevel Appearance::search_level_at(int level, const Constraints& constraints,
                                        const Directions& directions) const {
  const int patch_radius = options_.patch / 2;
  const glm::ivec2 size = (glm::ivec2(grid_.size()) + (1 << level) - 1) >> level;
  const Grid grid = picture_grid(size);
  SearchImage target(size + 2 * patch_radius, options_, atlases_[level].image.classes());
  target.paste(constraints.layers.resized_to(grid), glm::ivec2(patch_radius));

  SearchLevel search(atlases_[level], std::move(target), options_.patch);
  const Field coherence = resized(constraints.coherence, grid);
  for_each_cell(grid.cells(), [&](ivec3 p) {
    const int pixel = search.target.pixel_at(glm::ivec2(p) + patch_radius);
    search.coherence[pixel] = std::max(coherence[p], 0.0F);
    if (!options_.orient) return;
    const ivec3 finest = grid_.cells().nearest(p * (1 << level));
    const float angle = std::atan2(-directions[0][finest], directions[1][finest]);
    search.rotations[pixel] = static_cast<std::uint8_t>(
        (std::lround(angle / (2 * std::numbers::pi) * Atlas::rotations) + Atlas::rotations) %
        Atlas::rotations);
  });
  return search;
}

/// Runs the multi-scale EM of §4.4, which alternates patch matching and voting from coarse to fine.
void Appearance::synthesize(const Constraints& constraints, const Guide& guide, int frame,
                            StyledFrame& styled,
                            FunctionRef<void(const SearchLevel&, const Assignment&)> inspect) {
  Random random(seed_, frame);
  std::optional<SearchLevel> search;
  Assignment assignment;
  for (int level = static_cast<int>(atlases_.size()) - 1; level >= 0; --level) {
    SearchLevel finer = search_level_at(level, constraints, styled.directions);
    std::vector<Assignment> hints;
    if (search)
      initialise_from_coarser(hints.emplace_back(upsample_assignment(assignment, *search, finer)),
                              options_.coherence, finer);
    if (level == 0 && constraints.advected_assignment)
      hints.push_back(*constraints.advected_assignment);
    search.emplace(std::move(finer));

    // Coarser levels get more iterations, because they are cheap and decide the overall layout.
    for (int iteration = 0; iteration < options_.iterations + level; ++iteration) {
      assignment = (options_.uniform ? assign_uniformly : assign_freely)(*search, hints, random);
      patch_match_sweep(*search, options_.uniform, iteration % 2 != 0, random, assignment);
      vote(assignment, *search);
      hints = {assignment};
    }
  }
  inspect(*search, assignment);

  const SearchImage& result = search->target;
  styled.colours = planes_of<4>([&](int c) {
    return plane_of(grid_, [&](ivec3 p) {
      return result.colours[result.pixel_at(glm::ivec2(p) + options_.patch / 2)][c];
    });
  });
  styled.alpha = guide.alpha.clone();
  styled.assignment = std::move(assignment);
  styled.picture =
      options_.motion_blur > 0
          ? to_image(motion_blurred(styled.colours, guide.motion, options_.motion_blur))
          : to_image(styled.colours);
}

}  // namespace billow
