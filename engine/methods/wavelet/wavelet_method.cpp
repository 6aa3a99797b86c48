#include "methods/wavelet/wavelet_method.hpp"

#include "methods/wavelet/wavelet.hpp"

namespace billow {
namespace {

using namespace std::string_view_literals;

constexpr std::array regeneration_names{"blended"sv, "local"sv};

void add_wavelet_parameters(const Section& s, RunSettings& run) {
  auto& w = run.options<WaveletOptions>();
  const Section tunable = s.invalidating(Invalidates::detail).animating(w);
  tunable.add("strength", &w.strength, {0, 20, 0, 3}, "Strength", "",
              "The gain on the noise. 1 is the paper's.");
  tunable.add(
      "falloff", &w.falloff, {0, 3, 0, 1.5}, "Falloff", "",
      "Each octave has 2 to the minus this of the last one's speed. The paper's 5/6 gives its "
      "energy a slope of −5/3 by octave.");
  tunable
      .add("octaves", &w.octaves, {0, 12}, "Octaves", "",
           "How many octaves are added. 0 is as many as the fine grid holds; only particles feel "
           "more.")
      .word_for_zero = "auto";
  s.add("regeneration", choice(w.regeneration, regeneration_names), {}, "Regeneration", "",
        "blended fades between two sets of texture coordinates. local resets each overstretched "
        "cell of one set, as the paper does.");
  s.add("particles", &w.particles, {0, 4096, 0, 64}, "Particles", "per cell",
        "Above 0, particles carry the smoke, this many in a full fine cell. Each npz then has them "
        "too.");
}

}  // namespace

const MethodInfo& wavelet_method() {
  static const MethodInfo info{
      .name = "wavelet",
      .title = "Wavelet noise",
      .summary = "adds noise (Kim et al. 2008)",
      .rank = 10,
      .add_parameters = add_wavelet_parameters,
      .make = [](const SmokeSetup& run, Progress) -> std::unique_ptr<Method> {
        return std::make_unique<Wavelet>(run.target.grid, run.motion_factor(), run.fine_scene(),
                                         run.options<WaveletOptions>(), run.seed);
      },
      .places_smoke =
          [](const RunSettings& run) {
            return std::string_view(
                run.options<WaveletOptions>().particles > 0 ? "wavelet.particles" : "");
          }};
  return info;
}

}  // namespace billow
