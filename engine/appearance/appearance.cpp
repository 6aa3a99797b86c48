#include "appearance/appearance.hpp"

#include <numbers>

#include "grid/calculus.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

/// Takes an assignment to `to`, whose sheet and atlas are both twice as fine.
Assignment enlarged(const Assignment& coarse, const Pairing& from, const Pairing& to) {
  const int reach = to.patch_size / 2;
  const int coarse_pitch = from.atlas.sheet.width();
  Assignment fine(to.target.pixels(), -1);
  for (const Pairing::Segment& segment : to.segments) {
    for (const int pixel : segment.pixels) {
      const glm::ivec2 place = to.target.place_of(pixel) - reach;
      const int patch = coarse[from.target.pixel_at(place / 2 + reach)];
      if (patch < 0) continue;
      const glm::ivec2 in_atlas = from.atlas.sheet.place_of(patch);
      const glm::ivec2 tile(0, in_atlas.y / coarse_pitch);
      const glm::ivec2 first =
          tile * to.atlas.sheet.width() + 2 * (in_atlas - tile * coarse_pitch - reach) + reach;
      const int found = to.atlas.beside(to.atlas.sheet.pixel_at(first), to.turns[pixel], place % 2);
      // At a segment's edge it may be of another, and still tells the vote what belongs there.
      if (found >= 0 && to.atlas.sheet.segments[found] != Sheet::no_segment) fine[pixel] = found;
    }
  }
  return fine;
}

/// A level starts from the vote of the coarser one's patches and, where the past counts, mostly
/// from the warped last frame that it holds. EM stays near its start, so the coarser level alone
/// would redraw the detail in every frame.
void start_from(const Assignment& coarser, float full_coherence, Pairing& pairing) {
  constexpr float most = 0.8F;
  const std::vector<glm::vec4> warped = pairing.target.colours;
  vote(coarser, pairing);
  for (int pixel = 0; pixel < pairing.target.pixels(); ++pixel) {
    const float share = most * pairing.coherence[pixel] / (full_coherence + 0.01F);
    pairing.target.set_colour(pixel, glm::mix(pairing.target.colours[pixel], warped[pixel], share));
  }
}

/// Each pixel gets the patch of the pixel that it has come from.
Assignment carried_along(const Assignment& last, const Motion& motion, int reach) {
  const Box pixels = motion[0].samples();
  const auto index = [&](ivec3 p) {
    return (p.y + reach) * (pixels.hi.x + 2 * reach) + p.x + reach;
  };
  Assignment moved(last.size(), -1);
  for_each_cell(pixels, [&](ivec3 p) {
    moved[index(p)] =
        last[index(pixels.nearest(p - ivec3(glm::round(vec3(motion[0][p], motion[1][p], 0)))))];
  });
  return moved;
}

}  // namespace

Styled::Styled(const Grid& grid)
    : colours(planes_of<4>([&](int) { return Field(grid); })),
      alpha(grid),
      parameter(grid),
      directions{Field(grid), Field(grid)} {
  directions[1].fill(1);
}

void Styled::archive(Archive& archive) {
  for (Field& plane : colours) archive(plane);
  archive(alpha, parameter, directions[0], directions[1], assignment);
}

Appearance::Appearance(std::shared_ptr<const LookFiles> files, AppearanceOptions options,
                       const Grid& grid, int full_height, std::uint32_t seed)
    : files_(std::move(files)),
      options_(std::move(options)),
      grid_(grid),
      full_height_(full_height),
      seed_(seed) {}

Guide Appearance::guide(int frame, const Field& density, const FaceField& velocity) const {
  if (files_->has_guide()) return files_->guide(frame, grid_);
  const vec3 scale = vec3(grid_.size()) / vec3(density.grid().size());
  Guide guide{.density = resized(density, grid_)};
  guide.alpha = plane_of(grid_, [&](ivec3 p) {
    return glm::smoothstep(0.0F, options_.opaque_density, guide.density[p]);
  });
  guide.motion = planes_of<2>([&](int axis) {
    return plane_of(grid_, [&](ivec3 p) {
      return scale[axis] * interpolate(velocity[axis], position_of(p) / scale);
    });
  });
  return guide;
}

Styled Appearance::next(const Styled& last, const Guide& guide, int frame,
                        FunctionRef<void(const Pairing&, const Assignment&)> inspect) {
  Styled styled(grid_);
  if (classes_of(*files_) > 1) {
    styled.parameter = warped(last.parameter, guide.motion);
    evolve_parameter(guide, options_, styled.parameter);
  }
  if (options_.orient) styled.directions = turned_with_the_flow(last.directions, guide);

  Task task = task_for(guide, styled, last, guide.motion);
  if (!last.assignment.empty() && options_.coherence > 0)
    task.carried = carried_along(last.assignment, guide.motion, options_.patch / 2);
  synthesize(task, guide, frame, styled, inspect);
  return styled;
}

Styled Appearance::refine(const Styled& preview, const Guide& guide, int frame) {
  Styled styled(grid_);
  styled.colours = planes_of<4>([&](int c) { return resized(preview.colours[c], grid_); });
  styled.alpha = guide.alpha.clone();
  styled.parameter = resized(preview.parameter, grid_);
  styled.directions =
      planes_of<2>([&](int axis) { return resized(preview.directions[axis], grid_); });
  synthesize(task_for(guide, styled, styled, {Field(grid_), Field(grid_)}), guide, frame, styled,
             [](const Pairing&, const Assignment&) {});
  return styled;
}

Appearance::Task Appearance::task_for(const Guide& guide, const Styled& styled, const Styled& last,
                                      const Motion& motion) const {
  Task task;
  std::array<Field, Layers::count>& planes = task.layers.planes;
  const Field last_alpha = warped(last.alpha, motion);
  // Eq. 6: there is no past to be true to where fluid has just appeared.
  const auto old_share = [&](ivec3 p) {
    return 1 - std::max(guide.alpha[p] - last_alpha[p], 0.0F);
  };
  const bool has_past = peak(last.alpha, Region(grid_.cells())) > 0;
  task.coherence =
      plane_of(grid_, [&](ivec3 p) { return has_past ? options_.coherence * old_share(p) : 0; });
  for (int c = 0; c < 4; ++c) {
    planes[Layers::before + c] = warped(last.colours[c], motion);
    planes[Layers::now + c] = plane_of(grid_, [&](ivec3 p) {
      return glm::mix((c == 3 ? 1 : 0.5F) * guide.alpha[p], planes[Layers::before + c][p],
                      task.coherence[p] > 0 ? old_share(p) : 0);
    });
  }
  planes[Layers::outline] = outline_of(guide.alpha, options_, grid_.size().y, full_height_);
  planes[Layers::parameter] = styled.parameter.clone();
  planes[Layers::parameter_before] = warped(last.parameter, motion);
  return task;
}

Pairing Appearance::pairing_at(int level, const Task& task, const Directions& directions) const {
  const int reach = options_.patch / 2;
  const glm::ivec2 size = (glm::ivec2(grid_.size()) + (1 << level) - 1) >> level;
  const Grid grid = picture_grid(size);
  Sheet sheet(size + 2 * reach, options_, classes_of(*files_));
  sheet.paste(task.layers.resized_to(grid), glm::ivec2(reach));

  Pairing pairing(atlases_[level], std::move(sheet), options_.patch);
  const Field coherence = resized(task.coherence, grid);
  for_each_cell(grid.cells(), [&](ivec3 p) {
    const int pixel = pairing.target.pixel_at(glm::ivec2(p) + reach);
    pairing.coherence[pixel] = std::max(coherence[p], 0.0F);
    if (!options_.orient) return;
    const ivec3 finest = grid_.cells().nearest(p * (1 << level));
    const float angle = std::atan2(-directions[0][finest], directions[1][finest]);
    pairing.turns[pixel] = static_cast<std::uint8_t>(
        (std::lround(angle / (2 * std::numbers::pi) * Atlas::turns) + Atlas::turns) % Atlas::turns);
  });
  return pairing;
}

/// The multi-scale EM of §4.4: match patches, let them vote, and again, from coarse to fine.
void Appearance::synthesize(const Task& task, const Guide& guide, int frame, Styled& styled,
                            FunctionRef<void(const Pairing&, const Assignment&)> inspect) {
  const auto is_video = [](const Exemplar& exemplar) { return exemplar.is_video(); };
  if (atlases_.empty() ||
      std::any_of(files_->exemplars().begin(), files_->exemplars().end(), is_video)) {
    atlases_ = make_atlases(*files_, options_, grid_.size().y, full_height_, frame);
  }
  Random random(seed_, frame);
  std::optional<Pairing> pairing;
  Assignment assignment;
  for (int level = static_cast<int>(atlases_.size()) - 1; level >= 0; --level) {
    Pairing finer = pairing_at(level, task, styled.directions);
    std::vector<Assignment> hints;
    if (pairing)
      start_from(hints.emplace_back(enlarged(assignment, *pairing, finer)), options_.coherence,
                 finer);
    if (level == 0 && task.carried) hints.push_back(*task.carried);
    pairing.emplace(std::move(finer));

    // The coarsest levels cost little, and decide the most.
    for (int iteration = 0; iteration < options_.iterations + level; ++iteration) {
      assignment = (options_.uniform ? assign_uniformly : assign_freely)(*pairing, hints, random);
      improve(*pairing, options_.uniform, iteration % 2 != 0, random, assignment);
      vote(assignment, *pairing);
      hints = {assignment};
    }
  }
  inspect(*pairing, assignment);

  const Sheet& sheet = pairing->target;
  styled.colours = planes_of<4>([&](int c) {
    return plane_of(grid_, [&](ivec3 p) {
      return sheet.colours[sheet.pixel_at(glm::ivec2(p) + options_.patch / 2)][c];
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
