#include "methods/library/pairs.hpp"

#include "core/random.hpp"
#include "methods/library/downsampled_frame.hpp"
#include "methods/library/network.hpp"
#include "methods/library/tracker.hpp"
#include "solver/solver.hpp"

namespace billow {
namespace {

Scene varied(Scene scene, bool with_obstacle, Random& random) {
  const auto around = [&](float reach) { return reach * (2 * random.uniform() - 1); };
  const auto vary = [&](float& value, float octaves) { value *= std::exp2(around(octaves)); };
  for (const int axis : {0, 2}) {
    scene.buoyancy_direction[axis] += around(0.25F) * glm::length(scene.buoyancy_direction);
    for (Emitter& emitter : scene.emitters) emitter.shape.position[axis] += around(0.1F);
  }
  vary(scene.buoyancy, 0.5F);
  vary(scene.vorticity, 0.5F);
  scene.wind.x += around(0.02F);
  if (with_obstacle && !scene.emitters.empty()) {
    scene.obstacles.push_back({.position = scene.emitters.front().shape.position +
                                           vec3{around(0.08F), 0.35F + around(0.1F), around(0.08F)},
                               .radius = 0.07F + around(0.03F)});
  }
  for (Emitter& emitter : scene.emitters) {
    vary(emitter.shape.radius, 0.5F);
    vary(emitter.speed, 0.5F);
  }
  return scene;
}

}  // namespace

double pairs_bytes(const PairOptions& options) {
  const double scale = std::clamp(static_cast<double>(Network::side) / options.tracking.patch, 1.0,
                                  1.0 * options.factor);
  const double values = static_cast<double>(options.coarse.cells().volume()) *
                        (1 + std::pow(scale, options.coarse.dim()));
  const int moments = options.frames / options.stride;
  const MemoryLedger ledger;
  const Solver measured(options.coarse.refined(options.factor), options.scene, 0);
  return ledger.total().resident + sizeof(glm::vec4) * values * options.runs * moments;
}

TrainingPairs simulate_pairs(const PairOptions& options, Progress progress) {
  LibraryOptions tracking = options.tracking;
  tracking.fade = 1;
  const auto signals_of = [&](const FlowFrame& frame, int factor) {
    return FlowSignals(frame.density, frame.velocity, factor, tracking.patch, Network::side);
  };
  TrainingPairs pairs;
  for (int run = 0; run < options.runs; ++run) {
    Random random(options.seed, run);
    const bool with_obstacle = run % 3 == 1;
    Scene scene = varied(options.scene, with_obstacle, random);
    const auto seed = static_cast<std::uint32_t>(random.bits());
    Solver fine(options.coarse.refined(options.factor), scene, seed);
    // Targets use little vorticity confinement, because it makes eddies that are one cell wide.
    constexpr float max_confinement_share = 0.15F;
    scene.vorticity *= max_confinement_share * random.uniform();
    Solver coarse(options.coarse, scene, seed);
    Tracker tracker(tracking, seed);

    for (int frame = 1; frame <= options.frames; ++frame) {
      fine.advance();
      coarse.advance();
      const DownsampledFrame filtered(fine.frame(), options.factor);
      tracker.advance(filtered.frame(), [](TrackedPatch&) { return true; });
      const std::vector<TrackedPatch> patches = tracker.take();
      if (frame % options.stride == 0) {
        for (const TrackedPatch& patch : patches)
          pairs.places.push_back({static_cast<int>(pairs.moments.size()), patch.cage});
        pairs.moments.push_back(
            {signals_of(coarse.frame(), 1), signals_of(fine.frame(), options.factor)});
      }
      if (frame % options.interval == 0) coarse.continue_from(filtered.frame());
      progress("Simulating pairs", run * options.frames + frame, options.runs * options.frames);
    }
  }
  return pairs;
}

}  // namespace billow
