// The part of `Sequence` that tells apart the orders of axes which the files leave possible.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "core/error.hpp"
#include "formats/volumes/dense.hpp"
#include "import/choose/dense_axes.hpp"
#include "import/detect/sample_frames.hpp"
#include "import/sequence.hpp"

namespace billow {
namespace {

std::string without_space(std::string letters) {
  std::ranges::replace_if(letters, [](char letter) { return letter >= 'x'; }, '-');
  return letters;
}

/// Returns the divergence that samples read as `read` would have if they were read as `other`.
double divergence_as(const std::string& other, const std::string& read,
                     const SampleFrames& samples) {
  ivec3 components(0, 1, 2);
  for (std::size_t i = 0; i < read.size(); ++i) {
    if (read[i] >= 'x') components[read[i] - 'x'] = other[i] - 'x';
  }
  return std::min(samples.divergence(Staggering::faces, components),
                  samples.divergence(Staggering::centres, components));
}

double least_misfit(const SampleFrames& samples) {
  return std::min(samples.fit_motion(Staggering::centres, Timing::leading).misfit,
                  samples.fit_motion(Staggering::centres, Timing::trailing).misfit);
}

std::string describe_axes(const SequenceHeader& header) {
  std::string flipped;
  for (int axis = 0; axis < 3; ++axis) {
    if (header.is_flipped[axis])
      flipped += fmt::format(" {} {} flipped", flipped.empty() ? "with" : "and", "xyz"[axis]);
  }
  return header.axes + flipped;
}

/// Nothing tells an array of (x, y, z) from one of (z, y, x), but smoke seldom drifts sideways.
Reason doubt_without_velocity(const std::string& axes, vec3 drift) {
  if (std::abs(drift.x) <= 2 * std::max(std::abs(drift.y), std::abs(drift.z)))
    return {Basis::assumption, "", "axes"};
  std::string reversed = axes;
  std::reverse(reversed.begin() + static_cast<int>(axes.find_first_of("xyz")),
               reversed.begin() + static_cast<int>(axes.find_last_of("xyz")) + 1);
  return {Basis::assumption,
          fmt::format(", but the smoke drifts along x; if it should rise, set files.axes={}",
                      reversed)};
}

}  // namespace

void Sequence::settle_axes(SampleFrames& samples) {
  if (header().axes.empty()) return;
  Reason reason{options_.axes.empty() ? Basis::files : Basis::setting};
  if (!header().axes_are_certain && !has_velocity()) {
    reason = doubt_without_velocity(header().axes, samples.drift());
  } else if (!header().axes_are_certain) {
    std::vector<std::string> possible = header().other_axes;
    possible.insert(possible.begin(), header().axes);
    // mantaflow's 2D velocities have a third component, of zeros.
    if (header().axes == "zyx" && (frames() == 1 || selection_.density.series->named_number) &&
        samples.drift().z == 0 && samples.drift() != vec3(0))
      read_as("tyx", options_.flip, samples);
    reason = {Basis::divergence};
    if (!choose_by_divergence(possible, samples))
      reason = choose_by_motion(possible, samples) ? Reason{Basis::motion, "", "axes"}
                                                   : Reason{Basis::assumption, "", "axes"};
  }
  const auto falls = [](const std::vector<double>& row) {
    return !row.empty() && row.back() < row.front();
  };
  if (options_.flip.empty() && std::ranges::any_of(header().coordinates, falls))
    reason.detail += "; its coordinates fall";
  find(Aspect::axes, describe_axes(header()), reason);
}

void Sequence::read_as(const std::string& axes, const std::string& flip, SampleFrames& samples) {
  ImportOptions options = options_;
  options.axes = axes;
  options.flip = flip;
  if (has_time_axis(axes) && selection_.density.series->named_number)
    selection_.file_numbers = {*selection_.density.series->named_number};
  open_reader(options);
  samples = SampleFrames(*reader_);
}

bool Sequence::choose_by_divergence(const std::vector<std::string>& possible,
                                    SampleFrames& samples) {
  const std::string read = header().axes;
  std::string best = read;
  double least = divergence_as(read, read, samples);
  double next_least = 1;
  for (const std::string& other : possible) {
    if (other == read || without_space(other) != without_space(read)) continue;
    double divergence = divergence_as(other, read, samples);
    if (divergence < clearly_less * least) {
      best = other;
      std::swap(divergence, least);
    }
    next_least = std::min(next_least, divergence);
  }
  if (best != read) read_as(best, options_.flip, samples);
  return best != read || least < clearly_less * next_least;
}

// Each other reading takes its own samples, so they are only tried if this one explains little.
bool Sequence::choose_by_motion(const std::vector<std::string>& possible, SampleFrames& samples) {
  constexpr double good_fit = 0.6;
  // A frame of an array with time last is spread over all of its file.
  constexpr std::uint64_t most_values = 50'000'000;
  if (frames() < 2 || selection_.density_from == DensityFrom::speed) return false;
  const std::string first = header().axes;
  std::pair best(first, options_.flip);
  double least = least_misfit(samples);
  if (least < good_fit) return false;
  for (const std::string& axes : possible) {
    const bool moves_time = without_space(axes) != without_space(first);
    if (!std::ranges::is_permutation(axes, first) ||
        (moves_time && count_values(selection_.density.header) > most_values))
      continue;
    // The rows of a picture run down.
    for (const std::string& flip : {options_.flip, std::string("y")}) {
      if (flip != options_.flip && (!options_.flip.empty() || header().grid.dim() == 3)) continue;
      try {
        read_as(axes, flip, samples);
      } catch (const InputError&) {
        continue;
      }
      const double misfit = least_misfit(samples);
      if (misfit >= std::min(good_fit, clearly_less * least)) continue;
      best = {axes, flip};
      least = misfit;
    }
  }
  read_as(best.first, best.second, samples);
  return least < good_fit;
}

}  // namespace billow
