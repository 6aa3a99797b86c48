#include "methods/guided/guided_method.hpp"

#include "methods/guided/adaptive_domain.hpp"

namespace billow {
namespace {

void add_guided_parameters(const Section& section, RunSettings& run) {
  auto& g = run.options<GuidedOptions>();
  const Section s = section.invalidating(Invalidates::detail).animating(g);
  s.add("freedom", &g.freedom, {0, 4, 0, 2}, "Freedom", "",
        "How large the billows are that the fine smoke forms by itself. Lower values keep more of "
        "the target's shape.");
  s.add("example", &g.example, zero_to_one, "Example", "",
        "How far the source decides the style. At 0 no source is needed, and the smoke is as "
        "turbulent as smoke usually is.");
  s.add("tilt", &g.tilt, {-1, 1}, "Tilt", "",
        "Above 0, large billows are deeper than the source's and the smallest are flatter, as if "
        "their eddies were faster by 2 to the power of this from each octave to the next.");
  s.add("sharpness", &g.sharpness, {0, 10, 0, 2}, "Sharpness", "",
        "Makes the edges crisper than the source's: the veil around billows is 1 plus this times "
        "as thin, and gives its smoke to them.");
  s.add("pressure_tolerance", &g.pressure_tolerance, {1e-5, 0.1, 1e-4, 0.1, true},
        "Pressure tolerance", "1/frame",
        "The largest divergence that the detail may have in any cell.");
}

std::unique_ptr<Method> make_guided(const SmokeSetup& run, Progress /*progress*/) {
  if (AdaptiveDomain::suits(run)) return std::make_unique<AdaptiveDomain>(run);
  return std::make_unique<Guided>(run);
}

Footprint footprint_of_guided(const SmokeSetup& run) {
  if (AdaptiveDomain::suits(run)) return AdaptiveDomain::footprint(run);
  Footprint whole{run.fine_grid()};
  // A finer result may be far larger than its motion, and only takes memory where it has smoke.
  if (run.result_ratio() > 1 && run.sequence(Role::target) != nullptr &&
      !run.is_live(Role::target)) {
    const Footprint part = AdaptiveDomain::footprint(run);
    whole.share_of_tiles =
        part.share_of_tiles * static_cast<double>(part.box.cells().volume()) / whole.cells();
  }
  return whole;
}

bool has_example(const RunSettings& run) { return run.options<GuidedOptions>().example > 0; }

void mark_idle_in_guided(const RunSettings& run, IdleKeys& idle) {
  idle.mark_all_but(!has_example(run), "guided.example is 0", "transfer",
                    {"strength", "match_speed", "mask_threshold"});
  for (const std::vector<std::string>& keys : {seam_optimisation_keys(), {"transfer.seams"}})
    idle.mark_if(true, "method=guided optimises no seams", keys);
}

}  // namespace

const MethodInfo& guided_method() {
  static const MethodInfo info{
      .name = "guided",
      .title = "Guided simulation",
      .summary = "simulates billows that follow the target, in the source's style",
      .rank = 40,
      .add_parameters = add_guided_parameters,
      .also_reads = {"regions", "transfer"},
      .make = make_guided,
      .measure = [](const SmokeSetup& run) { const Guided measured(run); },
      .footprint = footprint_of_guided,
      .check =
          [](const RunSettings& run) {
            if (has_example(run)) check_patches_fit(run);
          },
      .mark_idle_keys = mark_idle_in_guided,
      .source_use =
          [](const RunSettings& run) {
            return has_example(run) ? SourceUse::each_frame : SourceUse::none;
          },
      .renews_source = true,
      .is_mapped_by_default = true,
      .has_draft = true};
  return info;
}

}  // namespace billow
