#include "methods/transfer/transfer_method.hpp"

#include "methods/transfer/transfer.hpp"

namespace billow {
namespace {

using namespace std::string_view_literals;

constexpr std::array seam_names{"optimize"sv, "none"sv, "blend"sv};

void add_transfer_parameters(const Section& section, RunSettings& run) {
  auto& t = run.options<TransferOptions>();
  const Section s = section.invalidating(Invalidates::detail).animating(t);
  s.add(
      "alpha", &t.alpha, {0, 1000, 1e-5, 0.1, true}, "Mask weight", "",
      "How much a match must share the shape of the smoke: the term α ‖D_t − D_s‖² of Eq. 1 and 2. "
      "At 0.001 a mismatched cell costs half the source's mean squared speed.",
      "α");
  s.add("beta", &t.beta, {0, 1000, 0, 4}, "Coherence", "",
        "How much a match must resemble the last frame's detail, carried along by the target: the "
        "term β ‖Û_h − U_sh‖² of Eq. 2. At 0 the detail flickers.",
        "β");
  s.add("gamma", &t.gamma, {0.001, 1000, 0.1, 100, true}, "Incompressibility", "",
        "How much the seams avoid divergence, against keeping the source's vorticity: the term "
        "γ (div U_h)² of Eq. 3. Larger values take longer to solve.",
        "γ");
  s.add(
      "broad_patch", &t.broad_patch, {1, 65, 1, 17}, "Broad patch", "coarse cells",
      "The side of the patches that the global search compares (Eq. 1) when smoke enters a patch.",
      "b");
  s.add("narrow_patch", &t.narrow_patch, {3, 257, 5, 65}, "Narrow patch", "fine cells",
        "The side of the patches that the local search compares (Eq. 2) and that are copied.", "B");
  s.add("search_range", &t.search_range, {0, 257, 0, 65}, "Search range", "fine cells",
        "The width of the local search: how many positions it spans on each axis. 0 keeps the "
        "narrow patch inside the broad one, which is ±(b · upres − B) / 2.",
        "m")
      .word_for_zero = "auto";
  s.add("search_step", &t.search_step, {1, 64, 1, 16}, "Search step", "fine cells",
        "The first spacing of the adaptive search (§6), which halves down to 1, in the local and "
        "the seam search. 1 tries every position.",
        "m₀");
  s.add("search_rows", &t.search_rows, {0, 100000, 0, 300}, "Compared rows", "",
        "The local search compares at most this many evenly spread rows of a narrow patch, which "
        "has 17 in 2D and 289 in 3D. 0 compares all, as the paper does.")
      .word_for_zero = "all";
  s.add("liveliness", &t.liveliness, {0, 1000, 0, 10}, "Liveliness", "",
        "How much a match must be as turbulent as the source's smoke is on average. It adds "
        "δ max(n − ‖U_sh‖, 0)² to Eq. 2, where n is that average norm. At 0, as in the paper, caps "
        "stay smooth; 2 roughens them.",
        "δ");
  s.add("strength", &t.strength, {0, 10, 0, 2}, "Strength", "", "The gain on the detail.");
  s.add("detail_scale", &t.detail_scale, {1, 4}, "Detail scale", "",
        "Moves the band split to this many times the paper's wavelength, so that larger billows "
        "are transferred too.");
  s.add("align", &t.align, {}, "Align", "",
        "Matches turn and travel with the local mean flow, which is discounted, so the source need "
        "not flow the target's way.");
  s.add("match_speed", choice(t.match_speed, toggle_names), {}, "Match speeds", "",
        "Scales the source's velocity, in each frame, to the target's RMS speed in the smoke. auto "
        "does so for a target from files.");
  s.add("source_scale", &t.source_scale, {0.01, 100, 0.1, 10, true}, "Source scale", "",
        "A further factor on the source's velocity.");
  // Every method's divergence is measured above this density.
  s.for_readers_of("").add("mask_threshold", &t.mask_threshold, {0.0001, 100, 0.001, 0.5, true},
                           "Mask threshold", "", "The density above which a cell counts as smoke.");
  s.add("seams", choice(t.seams, seam_names), {}, "Seams", "",
        "optimize smooths the borders between patches (Algorithm 2); none leaves them as copied; "
        "blend overlaps patches of the vector potential, for no divergence at all.");
  s.add("seam_width", &t.seam_width, {1, 32, 1, 12}, "Seam width", "fine cells",
        "The width of the band around each border that the smoothing may change. With blend, how "
        "far patches overlap on each side.",
        "Ω");
  s.add("seam_patch", &t.seam_patch, {3, 33, 3, 9}, "Boundary patch", "fine cells",
        "The side of the patches whose vorticity the seam search compares (Eq. 3).", "C");
  s.add("seam_search_range", &t.seam_search_range, {1, 65, 1, 33}, "Seam search range",
        "fine cells",
        "The width of the search for each boundary patch. 1 keeps the narrow patch's match. "
        "With align, it reaches a quarter of a narrow patch at most.");
  s.add("seam_stride", &t.seam_stride, {1, 3}, "Seam stride", "fine cells",
        "The spacing of the boundary patches. Above 1, 3D patches also compare only every second "
        "row. 1 is the paper's setting.");
  s.add("seam_iterations", &t.seam_iterations, {1, 100, 1, 10}, "Seam iterations", "",
        "How many times the seam search and the solve of Eq. 4 alternate.");
  s.add("seam_tolerance", &t.seam_tolerance, {1e-6, 0.5, 1e-4, 0.5, true}, "Seam tolerance", "",
        "The solve of Eq. 4 stops when its residual has shrunk to this share.");
}

}  // namespace

const MethodInfo& transfer_method() {
  static const MethodInfo info{
      .name = "transfer",
      .title = "Transfer",
      .summary = "adds the source's turbulence",
      .rank = 30,
      .add_parameters = add_transfer_parameters,
      .make = [](const SmokeSetup& run, Progress) -> std::unique_ptr<Method> {
        return std::make_unique<Transfer>(run.target.grid, run.motion_factor(), run.fine_scene(),
                                          run.source.grid, transfer_options(run));
      },
      .check = check_patches_fit,
      .mark_idle_keys =
          [](const RunSettings& run, IdleKeys& idle) {
            idle.mark_if(run.options<TransferOptions>().seams != Seams::optimize,
                         "transfer.seams is not optimize", seam_optimisation_keys());
          },
      .source_use = [](const RunSettings&) { return SourceUse::each_frame; },
      .has_draft = true,
      .energies = {seam_energy_name}};
  return info;
}

}  // namespace billow
