#include "analysis/comparison.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "analysis/flicker.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/json.hpp"
#include "grid/array.hpp"
#include "grid/size.hpp"
#include "import/sequence.hpp"

namespace billow {
namespace {

bool have_equal_proportions(const Grid& a, const Grid& b) {
  for (int axis = 1; axis < a.dim(); ++axis) {
    if (Index{a.size()[axis]} * b.size().x != Index{b.size()[axis]} * a.size().x) return false;
  }
  return a.dim() == b.dim();
}

/// Returns the means of `field` in the cells of a coarser `grid` over the same domain.
Field means_on(const Grid& grid, const Field& field) {
  Field means(grid);
  Field counts(grid);
  for_each_cell(field.samples(), [&](ivec3 cell) {
    const ivec3 coarse = (2 * cell + 1) * grid.size() / (2 * field.grid().size());
    means[coarse] += (field[cell] - means[coarse]) / ++counts[coarse];
  });
  return means;
}

struct FieldSums {
  FieldSums(const Grid& grid, const Field& density, const Field& truth) {
    const Field a = means_on(grid, density);
    const Field b = means_on(grid, truth);
    for_each_cell(grid.cells(), [&](ivec3 cell) {
      const glm::dvec2 values(a[cell], b[cell]);
      sums += values;
      squares += values * values;
      product += values.x * values.y;
      misses += std::pow(values.x - values.y, 2);
    });
  }

  glm::dvec2 sums{0};
  glm::dvec2 squares{0};
  double product = 0;
  double misses = 0;
};

template <class AnyField>
AnyField field_from(const Array& array) {
  AnyField field(array.grid);
  copy_to(array, field);
  return field;
}

Field density_in(const Sequence& smoke, int index) {
  return field_from<Field>(smoke.read(index, WithChannels::no).density);
}

SmokeSample sample_in(const Sequence& smoke, int index) {
  const StoredFrame frame = smoke.read(index, WithChannels::no);
  SmokeSample sample{field_from<Field>(frame.density)};
  if (!smoke.has_velocity()) return sample;
  sample.velocity = field_from<FaceField>(frame.velocity);
  if (index > 0)
    sample.earlier_velocity =
        field_from<FaceField>(smoke.read(index - 1, WithChannels::no).velocity);
  return sample;
}

SmokeFigures measure_sample(const SmokeSample& smoke) {
  SmokeFigures figures{describe_look(smoke.density), flicker_in(smoke),
                       density_spectrum(smoke.density)};
  if (const std::optional<FaceField>& velocity = smoke.velocity) {
    figures.velocity_spectrum =
        energy_spectrum(*velocity, means_on(velocity->grid(), smoke.density),
                        smoke.density.grid().size().x / velocity->grid().size().x);
  }
  return figures;
}

Spectrum mean_spectrum(std::span<const SmokeFigures> frames, Spectrum SmokeFigures::* kind) {
  Spectrum mean;
  for (float count = 0; const SmokeFigures& frame : frames) {
    const Spectrum& spectrum = frame.*kind;
    if (spectrum.empty()) continue;
    if (++count == 1) mean = spectrum;
    for (std::size_t k = 0; k < mean.size(); ++k) mean[k].y += (spectrum[k].y - mean[k].y) / count;
  }
  return mean;
}

/// Pairs the frames of equal numbers, and takes the mean over the telling ones of those.
std::optional<Agreement> agreement_over_time(const Sequence& result, const Sequence& truth) {
  const std::vector<FrameNumber>& numbers = truth.header().numbers;
  std::vector<std::pair<int, int>> pairs;
  for (int index = 0; index < result.frames(); ++index) {
    if (const auto same = std::ranges::equal_range(numbers, result.number(index)); !same.empty())
      pairs.emplace_back(index, static_cast<int>(same.begin() - numbers.begin()));
  }
  if (pairs.empty()) return std::nullopt;
  glm::dvec4 sums(0);
  for (const int frame : telling_frames(static_cast<int>(pairs.size()))) {
    const auto [own, other] = pairs[frame - 1];
    if (const auto each = agreement_of(density_in(result, own), density_in(truth, other)))
      sums += glm::dvec4(each->shape, each->mass, each->error, 1);
  }
  if (sums.w == 0) return std::nullopt;
  return Agreement{sums.x / sums.w, sums.y / sums.w, sums.z / sums.w};
}

std::string why_no_agreement(const Grid& a, const Grid& b) {
  return "There is no shape, mass or error, as " +
         (have_equal_proportions(a, b)
              ? "the second has no smoke in a frame of the same number"
              : fmt::format("{} and {} are not one domain", describe(a), describe(b)));
}

/// Five digits say all that a figure means.
Json rounded_json(std::optional<double> figure) {
  return figure ? Json::parse(fmt::format("{:.5g}", *figure)) : Json();
}

Json spectrum_json(const Spectrum& spectrum) {
  Json json;
  for (const glm::vec2 point : spectrum) {
    json["wavenumber"].push_back(rounded_json(point.x));
    json["energy"].push_back(rounded_json(point.y));
  }
  return json;
}

}  // namespace

std::string Comparison::to_json() const {
  constexpr std::array names{"result", "example"};
  Json json{{"distance", rounded_json(distance())}, {names[0], {}}, {names[1], {}}};
  for (const auto& [name, figure] : {std::pair{"shape", &Agreement::shape},
                                     {"mass", &Agreement::mass},
                                     {"error", &Agreement::error}})
    json[name] = agreement ? rounded_json((*agreement).*figure) : Json();
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const SmokeFigures& side = sides[i];
    for (const std::string_view figure : look_figures) {
      if (side.look.contains(figure))
        json[names[i]][std::string(figure)] = rounded_json(side.look.at(figure));
    }
    json["flicker"][names[i]] = rounded_json(side.flicker);
    for (const FrameNumber number : side.frames)
      json["frames"][names[i]].push_back(to_json_number(number));
    json["spectra"][names[i]] = {{"density", spectrum_json(side.density_spectrum)},
                                 {"velocity", spectrum_json(side.velocity_spectrum)}};
  }
  json["notes"] = notes;
  return format_json(json);
}

std::optional<double> flicker_in(const SmokeSample& smoke) {
  if (!smoke.velocity || !smoke.earlier_velocity) return std::nullopt;
  return flicker_between(*smoke.earlier_velocity, *smoke.velocity,
                         means_on(smoke.velocity->grid(), smoke.density));
}

std::optional<Agreement> agreement_of(const Field& density, const Field& truth) {
  constexpr int cells_in_a_block = 4;
  if (!have_equal_proportions(density.grid(), truth.grid())) return std::nullopt;
  const ivec3 coarser = glm::min(density.grid().size(), truth.grid().size());
  const ivec3 finer = glm::max(density.grid().size(), truth.grid().size());
  const int dim = truth.grid().dim();
  const FieldSums by_cell(Grid(dim, coarser), density, truth);
  if (by_cell.squares.y == 0) return std::nullopt;
  // The shape must not depend on where each billow lies, so it is that of blocks of cells.
  const FieldSums by_block(Grid(dim, glm::clamp(finer / cells_in_a_block, ivec3(1), coarser)),
                           density, truth);
  const double norms = std::sqrt(by_block.squares.x * by_block.squares.y);
  return Agreement{.shape = norms > 0 ? by_block.product / norms : 0,
                   .mass = by_cell.sums.x / by_cell.sums.y,
                   .error = std::sqrt(by_cell.misses / by_cell.squares.y)};
}

SmokeFigures measure_smoke(const Sequence& smoke) {
  with_error_context(smoke.options().path, [&] { check_size(smoke.grid(), "its size"); });
  const std::vector<int> frames = telling_frames(smoke.frames());
  SmokeFigures mean;
  std::vector<SmokeFigures> each;
  std::vector<Description> looks;
  glm::dvec2 flickers(0);
  for (const int frame : frames) {
    const SmokeFigures& figures = each.emplace_back(measure_sample(sample_in(smoke, frame - 1)));
    looks.push_back(figures.look);
    if (figures.flicker) flickers += glm::dvec2(*figures.flicker, 1);
    mean.frames.push_back(smoke.number(frame - 1));
    report_progress("Measuring", static_cast<int>(each.size()), static_cast<int>(frames.size()));
  }
  mean.look = mean_of(looks);
  if (mean.look.empty())
    throw InputError(fmt::format("{}: there is no smoke in the frames {}, which are measured",
                                 smoke.options().path, fmt::join(mean.frames, ", ")));
  if (flickers.y > 0) mean.flicker = flickers.x / flickers.y;
  mean.density_spectrum = mean_spectrum(each, &SmokeFigures::density_spectrum);
  mean.velocity_spectrum = mean_spectrum(each, &SmokeFigures::velocity_spectrum);
  return mean;
}

Comparison compare_smoke(const SmokeSample& result, const SmokeSample& example) {
  Comparison both;
  both.sides[0] = measure_sample(result);
  both.sides[1] = measure_sample(example);
  both.agreement = agreement_of(result.density, example.density);
  if (!both.agreement)
    both.notes.push_back(why_no_agreement(result.density.grid(), example.density.grid()));
  return both;
}

Comparison compare_smoke(const Sequence& result, const Sequence& example) {
  if (result.grid().dim() != example.grid().dim())
    throw InputError(fmt::format("{} is {}D, but {} is {}D", result.options().path,
                                 result.grid().dim(), example.options().path,
                                 example.grid().dim()));
  Comparison both;
  both.sides[0] = measure_smoke(result);
  both.sides[1] = measure_smoke(example);
  if (have_equal_proportions(result.grid(), example.grid()))
    both.agreement = agreement_over_time(result, example);
  if (!both.agreement) both.notes.push_back(why_no_agreement(result.grid(), example.grid()));
  for (const Sequence* side : {&result, &example}) {
    if (!side->has_velocity())
      both.notes.push_back(fmt::format("The {} has no velocity, and so no flicker",
                                       side == &result ? "first" : "second"));
  }
  return both;
}

}  // namespace billow
