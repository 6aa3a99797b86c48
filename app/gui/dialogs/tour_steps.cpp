#include "gui/dialogs/tour_steps.hpp"

namespace billow {
namespace {

const ViewOptions origins{.mode = ViewMode::lattice, .patches = PatchColours::origin};

const TourStep on_beta{
    .title = "β: coherence",
    .text =
        "At 0 the eddies jump from frame to frame; at 4 each patch must resemble the last frame's "
        "detail, and they travel with the smoke.",
    .landmark = "transfer.beta",
    .values = {"0", "4"},
    .options = {.mode = ViewMode::vorticity}};

const TourStep on_gamma{
    .title = "γ: incompressibility",
    .text =
        "At 0.1 air appears and vanishes along every seam, and at 100 hardly any does. Press Pin "
        "before you change it, and the new curve falls below the old one.",
    .landmark = "transfer.gamma",
    .values = {"0.1", "100"},
    .options = {.mode = ViewMode::divergence},
    .paused = true};

const std::array<TourStep, first_lesson + 8> steps{{
    {.title = "The problem",
     .text = "The target is cheap and easy to steer, but smooth. The source has the swirls we "
             "want, but goes its own way. The result moves like the target and swirls like the "
             "source. Set Strength to 0 to see it without them.",
     .landmark = "transfer.strength"},
    {.title = "Two bands",
     .text = "The source's velocity is split into what a coarse grid can hold and the rest. The "
             "middle view shows that rest, the high band. In the plot, the target's spectrum ends "
             "where the high band takes over.",
     .landmark = "plot",
     .options = {.mode = ViewMode::detail},
     .plot = PlotKind::spectra},
    {.title = "The patch search",
     .text =
         "Each patch of the result takes its high band from the place in the source whose coarse "
         "flow is most like the target's there. Point at a patch of the result to see that place.",
     .landmark = "result",
     .options = {.mode = ViewMode::lattice},
     .paused = true},
    {.title = "Seams",
     .text = "Patches from different places do not meet, so air appears and vanishes along their "
             "borders. Switch between Copied and Smoothed to see the seams mended. The plot shows "
             "that the first of six iterations does most of it.",
     .landmark = "stages",
     .setting = "transfer.seam_iterations=6",
     .options = {.mode = ViewMode::divergence, .stage = Stage::copied},
     .plot = PlotKind::seam_energy,
     .paused = true},
    on_gamma,
    on_beta,
    {.title = "Changing the style",
     .text = "A calm source gives a calm result, and a rough one ragged smoke, on the very same "
             "target. The source's confinement decides which it is.",
     .landmark = "source.vorticity",
     .values = {"0.01", "0.2"},
     .plot = PlotKind::spectra},
    {.title = "The limits",
     .text = "Patches are moved but never turned. This source rises at 60° to the target, so few "
             "places match and its eddies leave spikes instead of curls. The Presets menu has the "
             "paper's other experiments.",
     .landmark = "source",
     .setting = R"(source={"buoyancy_direction": [0.87, 0.5], "wind": [0.035, 0.02],)"
                R"("emitters.0.position": [0.1, 0.25]})"},
    {.title = "In 3D",
     .text = "The same method works on volumes. Drag a view to turn it, or click an axis in the "
             "corner. Press E to enlarge the result, and 3 to slice through its vorticity.",
     .landmark = "axes",
     .preset = "rising-3d",
     .frame = 50},
    {.title = "Guided simulation",
     .text = "Copied detail makes no round billows, since it knows nothing of the smoke's own "
             "edge. This "
             "method simulates the detail instead, and takes its style from the source. More "
             "freedom gives larger billows.",
     .landmark = "guided.freedom",
     .setting = "method=guided"},
    {.title = "Fire",
     .text = "Flame, temperature, fuel and colour are carried with the smoke, and get its detail. "
             "The Channel view (8) shows each of them.",
     .landmark = "result",
     .preset = "campfire-2d"},
    {.title = "Your own simulation",
     .text =
         "Drop a cache from Blender, Houdini, mantaflow or NumPy on the target, or press Ctrl+I. "
         "Billow says what it has found and how much memory it needs, and then adds the billows.",
     .landmark = "Import…",
     .preset = "campfire-2d"},
    {.title = "Taking it home",
     .text = "File > Export (Ctrl+E) writes pictures, a video, OpenVDB volumes or NumPy arrays. It "
             "can also copy the command line that does the same without a window.",
     .landmark = "Export…",
     .preset = "campfire-2d"},

    {.title = "α: the mask",
     .text = "Each colour marks a patch and its place in the source: at 0 they lie in calm, clear "
             "air, and at 0.1 smoke is matched with smoke.",
     .landmark = "transfer.alpha",
     .setting = "transfer.liveliness=0",
     .values = {"0", "0.1"},
     .options = origins,
     .paused = true,
     .frame = 30},
    on_beta,
    on_gamma,
    {.title = "b: the broad patch",
     .text = "At 1 a patch goes wherever one cell is alike, so the colours are shuffled over the "
             "source; at 17 neighbours stay together.",
     .landmark = "transfer.broad_patch",
     .setting = "transfer.search_range=1",
     .values = {"1", "17"},
     .options = origins,
     .paused = true},
    {.title = "B: the narrow patch",
     .text = "At 7 the detail is cut into crumbs, and at 49 the source's eddies arrive whole.",
     .landmark = "transfer.narrow_patch",
     .values = {"7", "49"},
     .options = {.mode = ViewMode::detail},
     .paused = true},
    {.title = "m: the search range",
     .text =
         "At 1 a patch cannot leave its first match, which grows worse and so brighter; at 65 it "
         "follows the eddies.",
     .landmark = "transfer.search_range",
     .values = {"1", "65"},
     .options = {.mode = ViewMode::lattice},
     .paused = true},
    {.title = "The seam search range",
     .text = "A wider search finds better pieces to mend the seams with. Press Pin at 1, and the "
             "curve for 33 ends at about half of it.",
     .landmark = "transfer.seam_search_range",
     .setting = "transfer.seam_iterations=6",
     .values = {"1", "33"},
     .options = {.mode = ViewMode::vorticity},
     .plot = PlotKind::seam_energy,
     .paused = true},
    {.title = "δ: liveliness",
     .text =
         "At 0, as in the paper, the cap is copied from calm air and stays bald; at 2 it is rough. "
         "The run takes some seconds to catch up.",
     .landmark = "transfer.liveliness",
     .preset = "plume-3d",
     .values = {"0", "2"},
     .paused = true,
     .frame = 75},
}};

}  // namespace

std::span<const TourStep> tour_steps() { return steps; }

std::optional<int> lesson_on(std::string_view key) {
  for (int step = first_lesson; step < std::ssize(steps); ++step) {
    if (key == steps[step].landmark) return step;
  }
  return std::nullopt;
}

}  // namespace billow
