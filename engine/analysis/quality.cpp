#include "analysis/quality.hpp"

#include "analysis/flicker.hpp"
#include "analysis/likeness.hpp"
#include "analysis/octaves.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "grid/filter.hpp"
#include "grid/upsample.hpp"

namespace billow {
namespace {

constexpr int judged_frames = 12;
constexpr float judged_above = 0.02F;

double square(double value) { return value * value; }
double root_of_ratio(double a, double b) { return b > 0 ? std::sqrt(a / b) : 0; }

/// Whether `frame` is one of `count` that are spread evenly from `first` to `last`.
bool is_among_spread(int frame, int first, int last, int count) {
  for (int i = 0; i < count; ++i) {
    if (frame == first + i * (last - first) / (count - 1)) return true;
  }
  return false;
}

Field coarse_copy(const Field& fine, int factor) {
  Field coarse(fine.grid().coarsened(factor));
  downsample(fine, factor, coarse);
  return coarse;
}

/// The fine cells, other than the outermost, in which the upsampled coarse density is smoke.
std::vector<ivec3> smoky_cells(const Field& coarse, const Grid& fine, int factor) {
  Upsampler upsampler(coarse.grid(), fine, factor, centred);
  upsampler.load(coarse);
  std::vector<ivec3> cells;
  std::vector<float> row(fine.size().x);
  const Box inner = fine.cells().grown(fine.each_axis(-1));
  for_each_row(inner, [&](ivec3 start) {
    upsampler.read({start, inner.size().x}, row.data());
    for (int x = 0; x < inner.size().x; ++x) {
      if (row[x] > judged_above) cells.push_back(start + ivec3(x, 0, 0));
    }
  });
  return cells;
}

/// Three passes of a box filter about one coarse cell wide: a low band that owes nothing to the
/// method's own split.
Field blurred(const Field& field, int factor) {
  const int reach = factor / 2;
  std::vector<Tap> box;
  for (int offset = -reach; offset <= reach; ++offset)
    box.push_back({offset, 1 / static_cast<float>(2 * reach + 1)});
  Field low = field.clone();
  low.set_stagger(centred);
  for (int pass = 0; pass < 3; ++pass) filter(low, box);
  return low;
}

double mean_square_high_band(const FlowFrame& source, std::span<const ivec3> cells, int factor) {
  double sum = 0;
  for (const Field& component : source.velocity) {
    const Field low = blurred(component, factor);
    for (const ivec3 cell : cells) sum += square(component[cell] - low[cell]);
  }
  return sum / static_cast<double>(std::max<std::size_t>(cells.size(), 1));
}

double seam_ratio(const FaceField& detail, std::span<const ivec3> cells, int patch_size) {
  std::vector<double> jumps(patch_size);
  std::vector<double> counts(patch_size);
  for (const ivec3 cell : cells) {
    for (int axis = 0; axis < detail.dim(); ++axis) {
      const int row = cell[axis] % patch_size;
      for (const Field& u : detail) jumps[row] += square(u[cell] - u[cell - unit(axis)]);
      ++counts[row];
    }
  }
  std::vector<double> rows;
  for (int row = 0; row < patch_size; ++row) {
    if (counts[row] > 0) rows.push_back(std::sqrt(jumps[row] / counts[row]));
  }
  if (rows.empty()) return 0;
  std::sort(rows.begin(), rows.end());
  const double median = (rows[(rows.size() - 1) / 2] + rows[rows.size() / 2]) / 2;
  return median > 0 ? rows.back() / median : 0;
}

double texture_of(const Field& density) {
  const Box cells = density.samples();
  double gradients = 0;
  double mass = 0;
  for_each_cell(cells, [&](ivec3 cell) {
    double squared = 0;
    for (int axis = 0; axis < density.grid().dim(); ++axis)
      squared += square(density[cells.nearest(cell + unit(axis))] -
                        density[cells.nearest(cell - unit(axis))]);
    gradients += std::sqrt(squared) / 2;
    mass += density[cell];
  });
  return mass > 0 ? gradients / mass : 0;
}

void measure_shape_and_mass(const Field& fine, const Field& target, Quality& quality) {
  const Field result = coarse_copy(fine, fine.grid().size().x / target.grid().size().x);
  double product = 0;
  std::array<double, 2> sums{};
  std::array<double, 2> squares{};
  for_each_cell(target.samples(), [&](ivec3 cell) {
    product += result[cell] * target[cell];
    sums = {sums[0] + result[cell], sums[1] + target[cell]};
    squares = {squares[0] + square(result[cell]), squares[1] + square(target[cell])};
  });
  quality.shape = root_of_ratio(square(product), squares[0] * squares[1]);
  quality.mass = sums[1] > 0 ? sums[0] / sums[1] : 0;
}

}  // namespace

double shape_of(const Field& result, const Field& target) {
  Quality quality;
  measure_shape_and_mass(result, target, quality);
  return quality.shape;
}

QualityMeter::QualityMeter(int frames, int factor, int patch_size)
    : frames_(frames), factor_(factor), patch_size_(patch_size) {}

bool QualityMeter::is_judged(int frame) const {
  return frame > 1 && is_among_spread(frame, frames_ / 3 + 1, frames_, judged_frames);
}

void QualityMeter::observe(const FlowFrame& target, const FlowFrame* source, Method& result) {
  if (std::ranges::count(telling_frames(frames_), target.number) > 0)
    reliefs_.push_back({measure_relief(result.density()),
                        source != nullptr ? measure_relief(source->density) : Relief{}});
  if (is_judged(target.number)) judged_.push_back(judge(target, source, result));
  if (!is_judged(target.number + 1)) return;
  if (source != nullptr) {
    const SourceBands bands = bands_of(*source);
    carried_source_ = carried_by(bands.low(), bands.high());
  }
  if (result.detail() == nullptr) return;
  const FaceField flow = upsampled(target.velocity, result.detail()->grid(), factor_);
  carried_ = carried_by(flow, *result.detail());
}

SourceBands QualityMeter::bands_of(const FlowFrame& source) const {
  SourceBands bands(source.density.grid(), factor_);
  bands.update(source, {});
  return bands;
}

Quality QualityMeter::judge(const FlowFrame& target, const FlowFrame* source,
                            Method& result) const {
  Quality quality;
  measure_shape_and_mass(result.density(), target.density, quality);
  quality.texture = texture_of(result.density());
  const std::vector<ivec3> cells =
      smoky_cells(target.density, target.density.grid().refined(factor_), factor_);
  quality.octaves = octave_energies(result.velocity(), cells, octaves_above(factor_));

  double energy = 0;
  if (const FaceField* detail = result.detail()) {
    double divergence = 0;
    double vorticity = 0;
    for (const ivec3 cell : cells) {
      for (const Field& u : *detail) energy += square(u[cell]);
      divergence += square(divergence_at(*detail, cell));
      for (int k = 0; k < pair_count(detail->dim()); ++k)
        vorticity += square(vorticity_at(*detail, cell, axis_pairs[k]));
    }
    quality.seam = seam_ratio(*detail, cells, patch_size_);
    quality.divergence = root_of_ratio(divergence, vorticity);
    quality.flicker = flicker_of(*detail, carried_, cells);
  }
  if (source == nullptr) return quality;

  const std::vector<ivec3> in_source =
      smoky_cells(coarse_copy(source->density, factor_), source->density.grid(), factor_);
  const double gain = square(result.report().source_scale);
  quality.amplitude = root_of_ratio(energy, static_cast<double>(cells.size()) * gain *
                                                mean_square_high_band(*source, in_source, factor_));
  quality.source_flicker = flicker_of(bands_of(*source).high(), carried_source_, in_source);
  quality.source_octaves = octave_energies(source->velocity, in_source, octaves_above(factor_));
  for (double& octave : quality.source_octaves) octave *= gain;
  return quality;
}

Quality QualityMeter::mean() const {
  Quality mean;
  const auto count = static_cast<double>(judged_.size());
  for (const Quality& frame : judged_) {
    for (const auto& [name, figure] : Quality::figures) mean.*figure += frame.*figure / count;
    for (const auto spectrum : {&Quality::octaves, &Quality::source_octaves}) {
      (mean.*spectrum).resize((frame.*spectrum).size());
      for (std::size_t i = 0; i < (frame.*spectrum).size(); ++i)
        (mean.*spectrum)[i] += (frame.*spectrum)[i] / count;
    }
  }
  for (const std::array<Relief, 2>& frame : reliefs_) {
    const double share = 1 / static_cast<double>(reliefs_.size());
    for (const auto& [part, sum] :
         {std::pair(frame[0], &mean.relief), std::pair(frame[1], &mean.source_relief)}) {
      for (std::size_t i = 0; i < part.by_scale.size(); ++i)
        sum->by_scale[i] += share * part.by_scale[i];
      sum->crown += share * part.crown;
    }
  }
  return mean;
}

std::vector<double> Quality::decibels() const {
  std::vector<double> levels(source_octaves.size());
  for (std::size_t i = 0; i < source_octaves.size(); ++i)
    levels[i] = 10 * std::log10((octaves[i] + 1e-30) / (source_octaves[i] + 1e-30));
  return levels;
}

}  // namespace billow
