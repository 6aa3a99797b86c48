#include "solver/mapped/mapped_transport.hpp"

#include "solver/mapped/sharp_smoke.hpp"

namespace billow {

MappedTransport::MappedTransport(const Grid& grid, int ratio, std::size_t scalars, Advection scheme,
                                 const ScratchPool& pool)
    : Transport(scheme, pool),
      result_(grid, ratio),
      map_(grid, pool),
      sharp_(scalars, TiledField(result_.grid())) {
  // Each scalar is kept and shown.
  MemoryLedger::expect_in_smoke(2 * static_cast<double>(scalars) * field_bytes(result_.grid()));
  reset();
}

void MappedTransport::prepare(Region& faces) {
  map_.cover(faces);
  faces = map_.region();
}

void MappedTransport::begin_step(const TransportStep& step) {
  if (step.trace != nullptr) {
    map_.advance(*step.trace);
  } else {
    map_.advance(Trace(*step.velocity, step.duration, map_.region(), pool()));
  }
  for (KeptScalar& kept : kept_) kept.frames += step.duration;
}

void MappedTransport::carry(const TransportStep& step, const CarriedScalar& scalar, Field& next) {
  Transport::carry(step, scalar, next);
  KeptScalar& kept = kept_[scalar.index];
  kept = {kept.values, kept.frames, kept.retention * scalar.retention, scalar.open, scalar.cutoff};
}

void MappedTransport::note_births(const Span& span, const float* shares) {
  map_.mark_births(span, shares);
}

void MappedTransport::finish_step(const SoftSmoke& smoke, bool ends_frame) {
  // A frame's end has a lookup anyway, so that is the cheaper time for a reset.
  constexpr double most_at_end = 1.5;
  constexpr double most_within = 2.2;
  // The map's region only shrinks at a reset, so even a rigid motion needs one now and then.
  constexpr int oldest = 16;
  const double distortion = map_.distortion(smoke.scalars[0].values, smoke.regions[0]);
  const double wear = ends_frame ? std::max(distortion / most_at_end, 1.0 * map_.age() / oldest)
                                 : distortion / most_within;
  if (ends_frame || wear >= 1) look_up(smoke, static_cast<float>(std::clamp(wear, 0.0, 1.0)));
  if (wear >= 1) reset();
}

void MappedTransport::look_up(const SoftSmoke& smoke, float wear) {
  std::ranges::fill(sharp_, TiledField());  // The last frame makes room for this one.
  sharp_ = make_sharp_smoke(map_, wear, kept_, smoke, result_, pool());
}

void MappedTransport::reset() {
  kept_.clear();
  for (const TiledField& scalar : sharp_) kept_.push_back({scalar});
  map_.reset();
}

void MappedTransport::restore(const MappedState& state, const SoftSmoke& smoke) {
  if (state.sharp.size() == smoke.scalars.size()) {
    map_.restore(state.map, state.age);
    kept_ = state.kept;
    sharp_ = state.sharp;
    return;
  }
  // Smoke that was not mapped so far starts as its soft self.
  for (std::size_t i = 0; i < sharp_.size(); ++i) {
    const Field& soft = smoke.scalars[i].values;
    sharp_[i] = TiledField(result_.grid());
    for_each_tile(result_.over(soft, smoke.regions[i]), [&](ivec3 tile) {
      TileValues values;
      result_.read(soft, tile, values);
      sharp_[i].set(tile, values);
    });
  }
  reset();
}

}  // namespace billow
