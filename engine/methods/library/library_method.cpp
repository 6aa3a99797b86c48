#include "methods/library/library_method.hpp"

#include "methods/library/libraries.hpp"
#include "methods/library/patch_synthesis.hpp"

namespace billow {
namespace {

using namespace std::string_view_literals;

constexpr std::array descriptor_names{"learned"sv, "plain"sv};

constexpr std::array stamp_fit_names{"scale"sv, "carve"sv};

void add_library_parameters(const Section& s, RunSettings& run) {
  auto& l = run.options<LibraryOptions>();
  s.add("path", Path{&l.path}, {}, "Library", "",
        "A file from billow library build. Without one, a library of the source is built and "
        "cached.");
  s.add("descriptor", choice(l.descriptor, descriptor_names), {}, "Descriptor", "",
        "learned compares patches through the networks; plain by their downsampled density and "
        "curl.");
  s.add("weights", Path{&l.weights}, {}, "Weights", "",
        "A file from billow library train, instead of the shipped weights.");
  s.add("frames", &l.frames, {0, 10'000, 0, 1000}, "Example length", "frames",
        "How much of the source goes into a library. 0 is 800 frames in 2D and 160 in 3D.")
      .word_for_zero = "auto";
  s.add("patch", &l.patch, {4, 32, 4, 12}, "Patch", "coarse cells", "The side of a patch.", "s_p");
  s.add("fade", &l.fade, {1, 40}, "Fade", "frames",
        "How long a patch takes to fade in or out, and so how far the method looks ahead.", "t_f");
  s.add("stiffness", &l.stiffness, {0, 10, 0, 0.2}, "Stiffness", "",
        "How strongly a cage resists deformation. 0 is plain advection.", "λ₀");
  s.add("deformation", &l.deformation, {0.001, 10, 0.01, 0.5}, "Deformation limit", "",
        "A patch fades out when its cage's energy exceeds this, times its side squared.");
  s.add("mismatch", &l.mismatch, {0, 2}, "Mismatch limit", "",
        "A patch fades out when its descriptor is this far from the flow's. 2 is never.");
  s.add("motion_weight", &l.motion_weight, {0, 10, 0, 2}, "Motion weight", "",
        "The weight of the curl's descriptor against the density's.", "w_m");
  // The rest only change how the patches are painted.
  const Section tunable = s.invalidating(Invalidates::detail).animating(l);
  tunable.add(
      "sharpness", &l.sharpness, {1, 10}, "Sharpness", "",
      "The power of the weights that overlapping patches are blended by. 1 is the paper's, and "
      "softer.");
  tunable.add("strength", &l.strength, {0, 4, 0, 2}, "Strength", "",
              "The gain on what the patches add to the target's density.");
  tunable.add("follow", &l.follow, zero_to_one, "Follow the target", "",
              "How far the patches are fitted to the target's mass nearby. 0 is the paper's.");
  tunable.add("fit", choice(l.fit, stamp_fit_names), {}, "Fit", "",
              "carve cuts the patches to the target's outline, with crisp edges. scale dims and "
              "brightens them, which leaves faint discs and soft hollows.");
}

bool builds_library(const RunSettings& run) { return run.options<LibraryOptions>().path.empty(); }

std::unique_ptr<Method> make_patch_synthesis(const SmokeSetup& run,
                                             std::shared_ptr<const Library> library) {
  PatchSynthesis::LookAhead look_ahead{[run] { return run.make_flow(Role::target); }};
  if (run.target.is_imported()) look_ahead.last_frame = run.sequence(Role::target)->frames();
  return std::make_unique<PatchSynthesis>(run.target.grid, run.motion_factor(), run.fine_scene(),
                                          std::move(library), run.options<LibraryOptions>(),
                                          std::move(look_ahead), run.seed);
}

void measure_patch_synthesis(const SmokeSetup& run) {
  MemoryLedger::count_apart([&] { make_patch_synthesis(run, nullptr); });
  if (!builds_library(run)) return;
  // Building comes first. It runs the source, and holds the frames that wait for their patches.
  constexpr int fields_per_frame = 3;
  const auto& options = run.options<LibraryOptions>();
  const int waiting = options.frames > 0 ? std::min(options.fade, options.frames) : options.fade;
  MemoryLedger::count_apart([&] {
    run.make_flow(Role::source);
    MemoryLedger::expect(fields_per_frame * field_bytes(run.source.grid) * waiting);
  });
}

void mark_idle_in_library(const RunSettings& run, IdleKeys& idle) {
  idle.mark_if(true, "the method is library", {"target.follow", "target.files.follow"});
  idle.mark_if(!run.target.is_imported(), "the method is library", {"substeps"});
  idle.mark_if(!builds_library(run), "library.path gives the library", {"library.frames"});
  idle.mark_if(run.options<LibraryOptions>().descriptor == DescriptorKind::plain,
               "library.descriptor is plain", {"library.weights"});
}

}  // namespace

const MethodInfo& library_method() {
  static const MethodInfo info{
      .name = "library",
      .title = "Patch library",
      .summary = "stamps patches of the source's smoke (Chu and Thuerey 2017)",
      .rank = 20,
      .add_parameters = add_library_parameters,
      .make =
          [](const SmokeSetup& run, Progress progress) {
            return make_patch_synthesis(run, open_library(run, progress));
          },
      .measure = measure_patch_synthesis,
      .check =
          [](const RunSettings& run) {
            if (builds_library(run)) check_library_fits(run);
          },
      .mark_idle_keys = mark_idle_in_library,
      .source_use =
          [](const RunSettings& run) {
            return builds_library(run) ? SourceUse::in_advance : SourceUse::none;
          },
      .look_ahead = [](const RunSettings& run) { return run.options<LibraryOptions>().fade - 1; },
      .input_files =
          [](const RunSettings& run) {
            return std::vector{run.options<LibraryOptions>().path,
                               run.options<LibraryOptions>().weights};
          },
      .places_smoke = [](const RunSettings&) { return std::string_view("method=library"); },
      .carries_channels = false};
  return info;
}

}  // namespace billow
