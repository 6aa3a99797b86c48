#include "methods/wavelet/wavelet.hpp"

#include <numbers>
#include <utility>

#include "grid/interpolation.hpp"
#include "grid/potential.hpp"
#include "methods/run_settings.hpp"
#include "methods/wavelet/energy.hpp"

namespace billow {
namespace {

constexpr std::array layer_names{"first layer", "second layer"};

/// The least density that gets detail.
float visible_smoke(const FlowFrame& flow) {
  constexpr float share_of_peak = 0.01F;
  return share_of_peak * peak(flow.density);
}

/// The mean rate at which the flow strains its smoke, per frame.
float strain_in_smoke(const FlowFrame& flow) {
  Coordinates one_step(flow.density.grid(), Random(0));
  one_step.advect_by(flow.velocity);
  const float visible = visible_smoke(flow);
  glm::vec2 sum_and_mass(0, 1e-20F);
  for_each_cell(flow.density.samples(), [&](ivec3 cell) {
    if (flow.density[cell] > visible)
      sum_and_mass +=
          flow.density[cell] * glm::vec2(std::log(stretch_of(one_step.jacobian(cell))), 1);
  });
  return sum_and_mass.x / sum_and_mass.y;
}

}  // namespace

Wavelet::Wavelet(const Grid& coarse, int factor, const Scene& scene, const WaveletOptions& options,
                 std::uint32_t seed)
    : FineSmokeMethod(coarse, factor, scene),
      coarse_(coarse),
      factor_(factor),
      options_(options),
      seed_(seed),
      tiles_(coarse.refined(factor), factor),
      detail_(coarse.refined(factor)) {
  for (int i = 0; i <= coarse.dim(); ++i)
    upsamplers_.emplace_back(coarse, detail_.grid(), factor, centred);
  start_layers();
  fine_smoke_.pool().reserve(detail_.grid(), pair_count(coarse.dim()));
  // Smoke seldom fills a tenth of the grid with particles, of four values each.
  constexpr double values_per_particle = 0.1 * 4;
  const double noise_tile = coarse.dim() == 3 ? 2e7 : 0;  // It includes the buffers that make it.
  MemoryLedger::expect(noise_tile +
                       values_per_particle * options.particles * field_bytes(detail_.grid()));
}

void Wavelet::start_layers() {
  layers_.clear();
  layers_.push_back({Coordinates(coarse_, Random(seed_, 3)), 0.5F});
  if (options_.regeneration == Regeneration::blended)
    layers_.push_back({Coordinates(coarse_, Random(seed_, 4)), 0});
  if (options_.particles > 0) particles_.emplace(detail_.grid(), options_.particles, seed_);
}

bool Wavelet::retune(const RunSettings& run) {
  const WaveletOptions last = std::exchange(options_, run.options<WaveletOptions>());
  if (options_.falloff != last.falloff || options_.octaves != last.octaves) turbulence_.reset();
  return true;
}

void Wavelet::advance(const MethodInput& input) {
  if (!turbulence_) {
    band_.emplace(coarse_, Wrap::clamp);
    turbulence_.emplace(coarse_.dim(), factor_, options_, seed_);
  }
  const FlowFrame& target = input.target;
  StageTimer timer(report_, {"energy", "noise", "smoke"});
  fine_smoke_.begin_frame(target);
  advance_layers(target);
  weigh_layers(target);
  timer.finish("energy");

  synthesize();
  timer.finish("noise");

  if (particles_) {
    particles_->advance(fine_smoke_, detail_,
                        [&](vec3 position) { return particle_velocity(target, position); });
  } else {
    fine_smoke_.advect(&detail_, peak(detail_, detail_region_));
  }
  timer.finish("smoke");
}

/// Resetting single cells, as the paper does, tears the coordinates and soon pins the noise to the
/// grid. So by default two layers take turns: each fades in and out over the time in which the mean
/// strain stretches it to the paper's limit, and is regenerated unseen.
void Wavelet::advance_layers(const FlowFrame& target) {
  const bool is_blended = options_.regeneration == Regeneration::blended;
  constexpr float fastest_ageing = 0.25F;
  const float ageing =
      is_blended
          ? std::min(strain_in_smoke(target) / std::log(Coordinates::most_stretch), fastest_ageing)
          : 0;
  for (Layer& layer : layers_) {
    layer.age += ageing;
    if (layer.age >= 1) {
      layer.age -= 1;
      layer.coordinates.regenerate(Random(seed_, 5 + target.number));
    }
    layer.coordinates.advect_by(target.velocity);
    if (!is_blended) layer.coordinates.regenerate_where_stretched();
  }
}

/// The weight of Eq. 9, near the smoke.
void Wavelet::weigh_layers(const FlowFrame& target) {
  const float visible = visible_smoke(target);
  tiles_.turn_all_off();
  tiles_.turn_on_above(fine_smoke_.smoke().density(), visible, fine_smoke_.smoke().region(),
                       factor_ / 2);
  for_each_cell(coarse_.cells(), [&](ivec3 cell) {
    if (target.density[cell] > visible) tiles_.turn_on(cell);
  });
  report_.active_cells = tiles_.cells_on();

  const Field speed = eddy_speed(target, *band_);
  const float gain = options_.strength * std::exp2(-options_.falloff) * static_cast<float>(factor_);
  for (Layer& layer : layers_) {
    layer.weight = Field(coarse_);
    // The squares of the two layers' fades sum to 1.
    const float fade = std::sin(std::numbers::pi_v<float> * layer.age);
    for_each_cell(Region(coarse_.cells()), [&](ivec3 cell) {
      if (!tiles_.is_on(cell)) return;
      // Stretched noise has steeper slopes, which would add energy that the flow does not have.
      const float stretch = stretch_of(layer.coordinates.jacobian(cell));
      layer.weight[cell] =
          gain * fade * speed[cell] / std::sqrt((stretch * stretch + 1 / (stretch * stretch)) / 2);
    });
  }
}

void Wavelet::synthesize() {
  const Grid& fine = detail_.grid();
  clear(detail_, detail_region_);
  tiles_.cover(fine.each_axis(factor_ / 2 + 2), fine.all_samples(), detail_region_);
  Scratch<Potential> potential(fine_smoke_.pool(), fine, detail_region_);
  for (Field& component : potential) clear(component, detail_region_);
  for (const Layer& layer : layers_) {
    upsamplers_.back().load(layer.weight);
    for (int axis = 0; axis < fine.dim(); ++axis)
      upsamplers_[axis].load(layer.coordinates.shift(axis));
    detail_region_.for_each([&](const Span& whole) {
      const Span span = whole.clipped(fine.cells());
      if (span.length == 0) return;
      std::array<RowBuffer<float>, 4> rows;
      upsamplers_.back().read(span, rows[3].data());
      std::array<float*, 3> out{};
      for (int k = 0; Field & component : potential) out[k++] = &component[span.start];
      const float cell = 1 / static_cast<float>(factor_);
      const vec3 first = layer.coordinates.origin() + position_of(span.start) * cell;
      for (int axis = 0; axis < fine.dim(); ++axis) {
        upsamplers_[axis].read(span, rows[axis].data());
        const float step = axis == 0 ? cell : 0;
        for (int x = 0; x < span.length; ++x)
          rows[axis][x] += first[axis] + step * static_cast<float>(x);
      }
      turbulence_->add_potential(span.length, {rows[0].data(), rows[1].data(), rows[2].data()},
                                 rows[3].data(), out);
    });
  }
  fine_smoke_.take_curl(detail_region_, potential, detail_);
}

vec3 Wavelet::particle_velocity(const FlowFrame& target, vec3 position) const {
  const vec3 in_coarse = position / static_cast<float>(factor_);
  vec3 speed = static_cast<float>(factor_) * interpolate(target.velocity, in_coarse) +
               interpolate(detail_, position);
  if (!turbulence_->has_finer_octaves()) return speed;
  const ivec3 cell(glm::clamp(in_coarse, vec3(0), vec3(coarse_.size() - 1)));
  const float by_zone = fine_smoke_.zone_weights().at(position);
  for (const Layer& layer : layers_) {
    speed += by_zone * interpolate(layer.weight, in_coarse) *
             turbulence_->finer_velocity(layer.coordinates.at(in_coarse),
                                         layer.coordinates.jacobian(cell));
  }
  return speed;
}

std::span<const glm::vec4> Wavelet::particles() const {
  return particles_ ? particles_->all() : std::span<const glm::vec4>();
}

MethodState Wavelet::save() const {
  MethodState state = FineSmokeMethod::save();
  state.velocity = {detail_, detail_region_};
  for (std::size_t i = 0; i < layers_.size(); ++i)
    state.attachments.put(layer_names[i], layers_[i]);
  if (particles_) state.attachments.put("particles", *particles_);
  return state;
}

void Wavelet::restore(const MethodState& state, const FlowFrame* target) {
  FineSmokeMethod::restore(state, target);
  start_layers();
  for (std::size_t i = 0; i < layers_.size(); ++i)
    state.attachments.get(layer_names[i], layers_[i]);
  if (particles_) state.attachments.get("particles", *particles_);
}

}  // namespace billow
