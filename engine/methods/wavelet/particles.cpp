#include "methods/wavelet/particles.hpp"

#include <fmt/format.h>

#include "core/error.hpp"

namespace billow {

Particles::Particles(const Grid& fine, int per_cell, std::uint32_t seed)
    : per_cell_(static_cast<float>(per_cell)), random_(seed, 2), shown_(fine) {}

void Particles::advance(FineSmoke& fine_smoke, const FaceField& detail,
                        FunctionRef<vec3(vec3)> velocity) {
  const vec3 reach = move(fine_smoke.steps(), velocity);
  const Box cells = shown_.samples();
  std::erase_if(particles_, [&](const glm::vec4& p) {
    return !cells.contains(glm::floor(glm::clamp(vec3(p), -1.0F, 1e6F)));
  });
  const auto write = [&](Field& density) {
    splat(density);
    fine_smoke.smoke().region().for_each([&](const Span& span) {
      std::copy_n(&density[span.start], span.length, &shown_[span.start]);
    });
  };
  constexpr float splat_margin = 2;
  fine_smoke.place({.write = write, .reach = reach + splat_margin}, &detail);
  take_on_changes(fine_smoke.smoke());
}

/// By the midpoint rule. Returns the longest way along each axis.
vec3 Particles::move(std::span<const Step> steps, FunctionRef<vec3(vec3)> velocity) {
  const auto some = [&](int begin, int end) {
    vec3 longest(0);
    for (int i = begin; i < end; ++i) {
      const vec3 from(particles_[i]);
      vec3 way(0);
      for (const Step& step : steps) {
        const vec3 here = from + way;
        way += step.duration() * velocity(here + step.duration() / 2 * velocity(here));
      }
      particles_[i] += glm::vec4(way, 0);
      longest = glm::max(longest, glm::abs(way));
    }
    return longest;
  };
  return parallel_fold<vec3>(static_cast<int>(particles_.size()), 1024, some,
                             [](vec3 a, vec3 b) { return glm::max(a, b); });
}

void Particles::splat(Field& density) const {
  const Grid& grid = density.grid();
  for (const glm::vec4& particle : particles_) {
    const vec3 place = glm::clamp(vec3(particle) - 0.5F, vec3(0), vec3(grid.size() - 1));
    const ivec3 base(place);
    for_each_cell(Box{base, base + 2}.clipped(grid.cells()), [&](ivec3 cell) {
      const vec3 nearness = 1.0F - glm::abs(place - vec3(cell));
      density[cell] += particle.w * nearness.x * nearness.y * nearness.z;
    });
  }
}

void Particles::take_on_changes(const Smoke& smoke) {
  constexpr float lightest = 0.02F;  // This is a share of a new particle's mass.
  const Field& density = smoke.density();
  const auto has_risen = [&](ivec3 cell) { return density[cell] > shown_[cell]; };
  for (const Span& span : smoke.region().spans()) {
    for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x)
      peak_ = has_risen(cell) ? std::max(peak_, density[cell]) : peak_;
  }
  const float mass = peak_ / per_cell_;
  for (glm::vec4& particle : particles_) {
    // An emitter tops up the cells that chance has left low, so it must also trim those left high.
    const ivec3 cell(particle);
    float kept = density[cell];
    for (int axis = 0; axis < density.grid().dim(); ++axis) {
      if (has_risen(cell - unit(axis)) || has_risen(cell + unit(axis)))
        kept = std::min(kept, peak_);
    }
    particle.w *= std::min(kept / (shown_[cell] + 1e-30F), 1.0F);
  }
  std::erase_if(particles_,
                [&](const glm::vec4& particle) { return particle.w <= lightest * mass; });

  for (const Span& span : smoke.region().spans()) {
    for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x) {
      if (density[cell] <= shown_[cell]) continue;
      const float wanted = std::min((density[cell] - shown_[cell]) / mass, 100 * per_cell_);
      for (int count = static_cast<int>(wanted + random_.uniform()); count > 0; --count) {
        const vec3 within{random_.uniform(), random_.uniform(),
                          density.grid().dim() == 3 ? random_.uniform() : 0.5F};
        particles_.emplace_back(vec3(cell) + within, mass);
      }
    }
    if (particles_.size() > most)
      throw InputError(
          fmt::format("the smoke needs more than {} particles; lower wavelet.particles", most));
  }
}

}  // namespace billow
