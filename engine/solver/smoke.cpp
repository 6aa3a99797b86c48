#include "solver/smoke.hpp"

#include "grid/downsample.hpp"
#include "solver/burning.hpp"
#include "solver/emitters.hpp"
#include "solver/mapped/mapped_transport.hpp"
#include "solver/units.hpp"

namespace billow {
namespace {

constexpr int tile_size = 4;
constexpr float faintest = 1e-4F;  // Far below one level of an 8-bit picture.

std::unique_ptr<Transport> make_transport(const Grid& grid, const Scene& scene,
                                          const ScratchPool& pool) {
  if (scene.transport == TransportKind::advected)
    return std::make_unique<Transport>(scene.advection, pool);
  return std::make_unique<MappedTransport>(grid, scene.result_ratio, 1 + scene.channels().size(),
                                           scene.advection, pool);
}

}  // namespace

int Smoke::scratch_fields(const Scene& scene, int dim) {
  return scene.transport == TransportKind::mapped ? FlowMap::scratch_fields(dim) : 2;
}

Smoke::Smoke(const Grid& grid, Scene scene, ScratchPool pool)
    : scene_(std::move(scene)),
      scalars_(make_channels(scene_.channels(), grid)),
      regions_(scalars_.size() + 1),
      cutoffs_(regions_.size(), faintest),
      has_background_(regions_.size()),
      pool_(std::move(pool)),
      transport_(make_transport(grid, scene_, pool_)),
      occupied_(grid, tile_size),
      occupied_by_any_(grid, tile_size) {
  pool_.reserve(grid, scratch_fields(scene_, grid.dim()));
  scalars_.insert(scalars_.begin(), Channel{"density", Field(grid)});
  // Imported fuel has been burnt by its own solver, and only follows the target's.
  if (const auto fuel = index_of(scalars_, fuel_name); fuel && !scene_.emits_as_target) {
    fire_ = {.fuel = *fuel,
             .temperature = index_of(scalars_, temperature_name).value(),
             .flame = index_of(scalars_, flame_name).value()};
    expect_changes();
  }
}

std::span<const Channel> Smoke::shown() const {
  if (sharp().empty()) return scalars_;
  if (!is_shown_stale_) return shown_;
  for (std::size_t i = 0; i < scalars_.size(); ++i) {
    if (i == shown_.size())
      shown_.push_back({scalars_[i].name, Field(grid().refined(scene_.result_ratio))});
    if (i < in_shown_.size()) in_shown_[i].erase_from(shown_[i].values);
    sharp()[i].unpack(shown_[i].values);
  }
  in_shown_.assign(sharp().begin(), sharp().end());
  is_shown_stale_ = false;
  return shown_;
}

Field Smoke::downsampled(std::size_t scalar, int factor) const {
  Field coarse(grid().coarsened(factor));
  const Box bounds = regions_[scalar].bounds();
  if (bounds.empty()) return coarse;
  const Box cells = Box{bounds.lo / factor, (bounds.hi - 1) / factor + 1}.clipped(coarse.samples());
  downsample(scalars_[scalar].values, factor, Region(cells), coarse);
  return coarse;
}

void Smoke::write_expansion(Field& divergence) const {
  const auto [fuel, temperature, flame] = fire_.value();
  billow::write_expansion(scene_.fire, regions_[fuel], scalars_[fuel].values,
                          scalars_[temperature].values, divergence);
}

void Smoke::set_scale(std::size_t scalar, float peak) {
  constexpr float negligible_share = 1e-3F;
  cutoffs_[scalar] = negligible_share * peak;
  // Thin smoke still shows where there is much of it, so this only ever lowers its cutoff.
  const bool is_smoke = scalar == 0 || is_colour(scalars_[scalar].name);
  if (is_smoke && (peak == 0 || cutoffs_[scalar] > faintest)) cutoffs_[scalar] = faintest;
}

/// Colours share the region of the density, and what fuel gives must have room wherever that is.
bool Smoke::must_cover(std::size_t scalar, std::size_t other) const {
  const bool is_product =
      fire_ && (scalar == 0 || scalar == fire_->temperature || scalar == fire_->flame);
  return other == scalar || (scalar == 0 && is_colour(scalars_[other].name)) ||
         (is_product && other == fire_->fuel);
}

void Smoke::prepare(Step step, vec3 top_speed, std::span<const std::vector<Box>> more,
                    const SpeedIn* speed_in) {
  const Grid& grid = this->grid();
  step_ = step;
  scene_.go_to(step.time());
  emitters_ = place_emitters(scene_, grid, step);
  longest_path_ = glm::min(top_speed * step.duration(), vec3(grid.size()));
  const ivec3 reach = speed_in != nullptr ? ivec3(0) : ivec3(glm::ceil(longest_path_));
  const int alignment = speed_in != nullptr ? row_alignment : 1;

  occupied_by_any_.turn_all_off();
  for (std::size_t scalar = 0; scalar < scalars_.size(); ++scalar) {
    if (is_colour(scalars_[scalar].name)) {
      regions_[scalar] = regions_.front();
      continue;
    }
    occupied_.turn_all_off();
    for (std::size_t other = 0; other < scalars_.size(); ++other) {
      if (must_cover(scalar, other))
        occupied_.turn_on_above(scalars_[other].values, 0, regions_[other]);
    }
    if (speed_in != nullptr) spread_by_flow(*speed_in, step.duration(), occupied_);
    mark_emitters(emitters_, occupied_);
    if (scalar < more.size()) {
      for (const Box& cells : more[scalar]) occupied_.turn_on_over(cells);
    }
    occupied_.cover(reach, grid.cells(), regions_[scalar], alignment);
    occupied_by_any_.turn_on_all_of(occupied_);
  }
  // Spreading has already put a tile of air around the smoke.
  const int margin = speed_in != nullptr ? 0 : 1 + transport_->margin();
  occupied_by_any_.cover(reach + grid.each_axis(margin), grid.all_samples(), faces_, alignment);
  transport_->prepare(faces_);
}

void Smoke::advance(const FaceField& velocity, std::span<const Solid> solids) {
  const TransportStep step{&velocity, nullptr, solids, step_.duration(), longest_path_};
  advance_scalars([&] { carry_scalar(0, step); }, step);
}

void Smoke::advance(const Trace& trace, std::span<const Solid> solids) {
  const TransportStep step{nullptr, &trace, solids, step_.duration(), longest_path_};
  advance_scalars([&] { carry_scalar(0, step); }, step);
}

void Smoke::advance_to(FunctionRef<void(Field&)> place, const FaceField& velocity,
                       std::span<const Solid> solids) {
  const auto place_density = [&] {
    Scratch<Field> next(pool_, grid(), region());
    clear(next, region());
    place(next);
    region().for_each([&, kept = retention(0)](const Span& span) {
      for (float& value : std::span(&next[span.start], span.length)) value *= kept;
    });
    emit_and_swap(0, next);
  };
  advance_scalars(place_density, {&velocity, nullptr, solids, step_.duration(), longest_path_});
}

void Smoke::advance_scalars(FunctionRef<void()> move_density, const TransportStep& step) {
  const auto values = [&](std::size_t scalar) -> Field& { return scalars_[scalar].values; };
  if (fire_) {
    burn(scene_.fire, step_.duration(), regions_[fire_->fuel], values(fire_->fuel),
         values(fire_->temperature), values(0));
  }
  transport_->begin_step(step);
  move_density();
  for (std::size_t scalar = 1; scalar < scalars_.size(); ++scalar) {
    if (!fire_ || scalar != fire_->flame) carry_scalar(scalar, step);
  }
  if (fire_) {
    write_flame(scene_.fire, regions_[fire_->flame], values(fire_->fuel),
                values(fire_->temperature), values(fire_->flame));
  }
  remove_from(step.solids);
  note_emitters();
}

void Smoke::note_emitters() {
  if (sharp().empty()) return;
  for (const PlacedEmitter& emitter : emitters_) {
    const Solid& shape = emitter.solid;
    constexpr float rim = 1;  // The soft edge of what it emits reaches this far.
    constexpr float surely = 1;
    for_cells_near(shape, rim, Region(shape.bounds(rim).clipped(grid().cells())),
                   [&](ivec3 cell, float) { note_births({cell, 1}, &surely); });
  }
}

void Smoke::finish_step(std::span<const Solid> solids, const Region& blocked) {
  transport_->finish_step({scalars_, regions_, solids, blocked, is_edited_, softness_},
                          step_.is_last());
  is_shown_stale_ = true;
}

void Smoke::carry_scalar(std::size_t scalar, const TransportStep& step) {
  Scratch<Field> next(pool_, grid(), regions_[scalar]);
  transport_->carry(step,
                    {.index = scalar,
                     .values = scalars_[scalar].values,
                     .region = regions_[scalar],
                     .open = has_background_[scalar] ? OpenSides{} : scene_.open,
                     .retention = retention(scalar),
                     .cutoff = cutoffs_[scalar]},
                    next);
  emit_and_swap(scalar, next);
}

void Smoke::emit_and_swap(std::size_t scalar, Field& next) {
  Channel& channel = scalars_[scalar];
  if (is_colour(channel.name)) {
    const auto component = std::ranges::find(colour_names, channel.name) - colour_names.begin();
    emit_colour(emitters_, static_cast<int>(component), density(), next);
  } else {
    emit_scalar(emitters_, channel.name, next);
  }
  std::swap(channel.values, next);
}

/// Smoke fades and heat is lost, but fuel only goes by burning.
float Smoke::retention(std::size_t scalar) const {
  const std::string& name = scalars_[scalar].name;
  if (scene_.emits_as_target || name == fuel_name) return 1;
  const float rate = name == temperature_name ? scene_.fire.cooling : scene_.dissipation;
  return Units::retention(rate * step_.duration());
}

void Smoke::remove_from(const Region& cells) {
  for (Channel& scalar : scalars_) clear(scalar.values, cells);
}

void Smoke::remove_from(std::span<const Solid> solids) {
  for (const Solid& solid : solids) {
    for (std::size_t scalar = 0; scalar < scalars_.size(); ++scalar) {
      for_cells_near(solid, 0, regions_[scalar],
                     [&](ivec3 cell, float) { scalars_[scalar].values[cell] = 0; });
    }
  }
}

void Smoke::change(std::size_t scalar, FunctionRef<void(const Span&, float*)> edit) {
  change(scalar, grid().cells(), edit);
}

void Smoke::change(std::size_t scalar, const Box& box,
                   FunctionRef<void(const Span&, float*)> edit) {
  regions_[scalar].for_each([&, cutoff = cutoffs_[scalar]](const Span& whole) {
    const Span span = whole.clipped(box);
    if (span.length == 0) return;
    float* values = &scalars_[scalar].values[span.start];
    edit(span, values);
    for (int x = 0; x < span.length; ++x) values[x] = std::abs(values[x]) < cutoff ? 0 : values[x];
  });
}

void Smoke::archive(Archive& archive) {
  for (Channel& scalar : scalars_) archive(scalar.values);
  MappedState mapped = transport_->save();
  archive(regions_, faces_, mapped);
  if (archive.is_loading()) transport_->restore(mapped, {scalars_, regions_, {}, {}});
  is_shown_stale_ = true;
}

SmokeState Smoke::save() const {
  SmokeState state{.density = {density(), region()}, .mapped = transport_->save()};
  for (std::size_t scalar = 1; scalar < scalars_.size(); ++scalar) {
    PackedField values(scalars_[scalar].values, regions_[scalar]);
    state.channels.push_back({scalars_[scalar].name, std::move(values)});
  }
  return state;
}

void Smoke::restore(const SmokeState& state) {
  for (std::size_t scalar = 0; scalar < scalars_.size(); ++scalar) {
    clear(scalars_[scalar].values, regions_[scalar]);
    regions_[scalar].clear();
  }
  const auto unpack = [&](const PackedField& saved, std::size_t scalar) {
    regions_[scalar] = saved.region();
    saved.unpack(scalars_[scalar].values);
  };
  unpack(state.density, 0);
  for (const PackedChannel& saved : state.channels) {
    if (const auto scalar = index_of(scalars_, saved.name)) unpack(saved.values, *scalar);
  }
  transport_->restore(state.mapped, {scalars_, regions_, {}, {}});
  is_shown_stale_ = true;
}

}  // namespace billow
