#include "import/detect/sample_frames.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/parallel.hpp"
#include "import/detect/motion_estimator.hpp"

namespace billow {
namespace {

/// Returns an even sample of the interior cells whose values exceed `share` of the maximum.
std::vector<ivec3> sample_of_cells(const Array& density, float share) {
  constexpr std::size_t most_samples = 3000;
  const float threshold = share * *std::max_element(density.values.begin(), density.values.end());
  const Box inner = density.grid.cells().grown(density.grid.each_axis(-1));
  const auto is_smoke = [&](float value) { return value > threshold; };
  const std::size_t step =
      std::count_if(density.values.begin(), density.values.end(), is_smoke) / most_samples + 1;
  std::vector<ivec3> cells;
  std::size_t seen = 0;
  for_each_cell(inner, [&](ivec3 cell) {
    if (is_smoke(*density.at(cell)) && seen++ % step == 0) cells.push_back(cell);
  });
  return cells;
}

vec3 velocity_in(const Array& velocity, ivec3 cell, Staggering staggering) {
  const bool on_faces = staggering == Staggering::faces;
  vec3 result(0);
  for (int axis = 0; axis < velocity.channels; ++axis) {
    result[axis] =
        (velocity.at(cell)[axis] + velocity.at(on_faces ? cell + unit(axis) : cell)[axis]) / 2;
  }
  return result;
}

/// Returns the centre of mass, and the mass in w.
glm::dvec4 centre_of_mass(const Array& density) {
  glm::dvec4 sums(0);
  for_each_cell(density.grid.cells(), [&](ivec3 cell) {
    sums += static_cast<double>(*density.at(cell)) * glm::dvec4(cell, 1);
  });
  return {glm::dvec3(sums) / (sums.w + 1e-300), sums.w};
}

}  // namespace

SampleFrames::SampleFrames(const FrameReader& reader) {
  constexpr int max_pairs = 4;
  constexpr float smoke_share = 0.02F;
  constexpr float change_share = 0.1F;
  constexpr std::int64_t small_grid = 1'000'000;
  const SequenceHeader& header = reader.header();
  const int frames = header.is_live ? 1 : header.frames();
  const int count =
      std::clamp(frames - 1, 1, header.grid.cells().volume() < small_grid ? max_pairs : 1);
  for (int i = 1; i <= count; ++i) {
    report_progress("Looking at some frames", i - 1, count);
    const int index = count == 1 ? (frames - 1) / 2 : (frames - 2) * i / count;
    Pair& pair =
        pairs_.emplace_back(Pair{reader.read(index), reader.read(std::min(index + 1, frames - 1))});
    pair.pace = static_cast<float>(header.pace_until(index + 1));
    pair.cells = sample_of_cells(pair.first.density, smoke_share);
    Array change = pair.second.density;
    for (std::size_t v = 0; v < change.values.size(); ++v)
      change.values[v] = std::abs(change.values[v] - pair.first.density.values[v]);
    pair.changing = sample_of_cells(change, change_share);
  }
}

float SampleFrames::top_speed() const {
  float top = 0;
  for (const Pair& pair : pairs_) {
    for (const float speed : pair.second.velocity.values) top = std::max(top, std::abs(speed));
  }
  return top;
}

float SampleFrames::peak_density() const {
  float peak = 0;
  for (const Pair& pair : pairs_)
    peak = std::max({peak, std::ranges::max(pair.first.density.values),
                     std::ranges::max(pair.second.density.values)});
  return peak;
}

bool SampleFrames::fills_the_box(float share) const {
  constexpr double most_cells = 0.99;
  const float peak = peak_density();
  double fluid = 0;
  double even = 0;
  double empty = 0;
  for (const Pair& pair : pairs_) {
    for (const float density : pair.second.density.values) {
      // Solids hold no fluid, whether the files mark them or not.
      ++(density > 0 ? fluid : empty);
      even += density > share * peak ? 1 : 0;
    }
  }
  return fluid > empty && even > most_cells * fluid;
}

vec3 SampleFrames::travel() const {
  const glm::dvec4 first = centre_of_mass(pairs_.front().first.density);
  const glm::dvec4 last = centre_of_mass(pairs_.back().second.density);
  return first.w > 0 && last.w > 0 ? vec3(last - first) : vec3(0);
}

std::optional<double> SampleFrames::fit_centre_of_mass(Staggering staggering) const {
  constexpr double largest_change = 0.01;
  double along = 0;
  double squares = 0;
  for (const Pair& pair : pairs_) {
    const glm::dvec4 before = centre_of_mass(pair.first.density);
    const glm::dvec4 after = centre_of_mass(pair.second.density);
    if (std::abs(after.w - before.w) >= largest_change * before.w) return std::nullopt;
    glm::dvec3 mean(0);
    for (const StoredFrame* frame : {&pair.first, &pair.second}) {
      const Grid& grid = frame->density.grid;
      for_each_cell({ivec3(0), grid.size() - grid.each_axis(1)}, [&](ivec3 cell) {
        mean += *frame->density.at(cell) * velocity_in(frame->velocity, cell, staggering);
      });
    }
    mean *= pair.pace / (before.w + after.w);
    along += glm::dot(mean, glm::dvec3(after - before));
    squares += glm::dot(mean, mean);
  }
  return along > 0 ? std::optional(along / squares) : std::nullopt;
}

double SampleFrames::share_in_obstacles() const {
  double inside = 0;
  double all = 1e-30;
  for (const Pair& pair : pairs_) {
    const std::vector<float>& density = pair.second.density.values;
    if (pair.second.obstacles.empty()) continue;
    all += std::accumulate(density.begin(), density.end(), 0.0);
    inside += std::inner_product(density.begin(), density.end(),
                                 pair.second.obstacles.values.begin(), 0.0);
  }
  return inside / all;
}

void SampleFrames::estimate_velocity() {
  MotionEstimator estimator(pairs_.front().first.density.grid);
  for (Pair& pair : pairs_)
    pair.first.velocity = pair.second.velocity =
        to_array(estimator.between(pair.first.density, pair.second.density));
}

double SampleFrames::divergence(Staggering staggering, ivec3 components) const {
  const bool on_faces = staggering == Staggering::faces;
  double sums = 0;
  double terms = 1e-30;
  for (const Pair& pair : pairs_) {
    const Array& u = pair.first.velocity;
    for (const ivec3 cell : pair.cells) {
      double sum = 0;
      for (int axis = 0; axis < u.channels; ++axis) {
        const int channel = components[axis];
        const double term =
            u.at(cell + unit(axis))[channel] - u.at(on_faces ? cell : cell - unit(axis))[channel];
        sum += term;
        terms += std::abs(term);
      }
      sums += std::abs(sum);
    }
  }
  return sums / terms;
}

bool SampleFrames::is_clipped() const {
  double clear = 0;
  double still = 0;
  for (const Pair& pair : pairs_) {
    const StoredFrame& frame = pair.first;
    const Grid& grid = frame.density.grid;
    if (pair.cells.empty()) continue;
    // mantaflow's walls, where nothing moves, are up to two cells thick.
    for_each_cell(grid.cells().grown(grid.each_axis(-2)), [&](ivec3 cell) {
      if (*frame.density.at(cell) > 1e-6F ||
          (!frame.obstacles.empty() && *frame.obstacles.at(cell) > 0))
        return;
      ++clear;
      still += velocity_in(frame.velocity, cell, Staggering::centres) == vec3(0) ? 1 : 0;
    });
  }
  return still > clear / 2;
}

vec3 SampleFrames::drift() const {
  vec3 sum(0);
  for (const Pair& pair : pairs_) {
    if (pair.first.velocity.empty()) continue;
    for (const ivec3 cell : pair.cells)
      sum += *pair.first.density.at(cell) *
             velocity_in(pair.first.velocity, cell, Staggering::centres);
  }
  return sum;
}

SampleFrames::Fit SampleFrames::fit_motion(Staggering staggering, Timing timing) const {
  const auto velocity_at = [&](const Pair& pair, ivec3 cell) {
    return velocity_in((timing == Timing::leading ? pair.first : pair.second).velocity, cell,
                       staggering);
  };
  // Both frames are advected half a step toward each other, so that interpolation blurs them
  // equally. Square roots of the differences keep emitters, where smoke appears from nowhere, from
  // dominating the fit.
  const auto misfit = [&](double scale) {
    double sum = 0;
    for (const Pair& pair : pairs_) {
      for (const ivec3 cell : pair.changing) {
        const vec3 half_step = velocity_at(pair, cell) * static_cast<float>(pair.pace * scale / 2);
        const float before = pair.first.density.sample(vec3(cell) - half_step);
        const float after = pair.second.density.sample(vec3(cell) + half_step);
        // This penalises a step so long that both of its ends are in clear air.
        const float expected =
            std::max(*pair.first.density.at(cell), *pair.second.density.at(cell)) / 4;
        sum += std::sqrt(std::abs(before - after) +
                         4 * std::max(expected - std::max(before, after), 0.0F));
      }
    }
    return sum;
  };

  double speeds = 0;
  double samples = 0;
  for (const Pair& pair : pairs_) {
    for (const ivec3 cell : pair.cells) speeds += glm::length(velocity_at(pair, cell));
    samples += static_cast<double>(pair.cells.size());
  }
  const double at_rest = misfit(0);
  if (speeds <= 1e-20 || at_rest <= 0) return {};

  // The search covers mean steps from 1/256 of a cell to 16 cells, and then twice refines around
  // the best.
  Fit best;
  double centre = samples / speeds / 4;
  for (const auto& [reach, ratio] : {std::pair{12, std::sqrt(2.0)}, {5, 1.07}, {6, 1.01}}) {
    for (int step = -reach; step <= reach; ++step) {
      const double scale = centre * std::pow(ratio, step);
      if (const double share = misfit(scale) / at_rest; share < best.misfit) best = {scale, share};
    }
    centre = best.scale;
  }
  return best;
}

}  // namespace billow
