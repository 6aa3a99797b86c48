#include "methods/run_parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "import/flow_parameters.hpp"
#include "methods/method_list.hpp"
#include "parameters/scene_parameters.hpp"
#include "parameters/table_json.hpp"

namespace billow {
namespace {

constexpr std::array<std::string_view, 3> transport_names{"auto", "advected", "mapped"};

void add_method_choice(const Section& s, std::string& method) {
  std::string help;
  const std::span<const std::string_view> names = method_names();
  for (const std::string_view name : names)
    help += fmt::format("{}{} {}", help.empty() ? "" : "; ", name, method_named(name).summary);
  const Choice by_name{names,
                       [&method, names] {
                         return static_cast<int>(std::ranges::find(names, method) - names.begin());
                       },
                       [&method, names](int index) { method = names[index]; },
                       {custom_name, replay_name}};
  s.add("method", by_name, {}, "Method", "", help + '.');
}

void add_method_parameters(const Section& s, RunSettings& run) {
  for (const MethodInfo* method : all_methods()) {
    if (method->add_parameters != nullptr)
      method->add_parameters(s.within(method->name).for_readers_of(method->name), run);
  }
}

}  // namespace

ParameterTable method_parameters(RunSettings& run) {
  ParameterTable table;
  add_method_parameters(Section(table), run);
  return table;
}

void add_run_parameters(const Section& s, RunSettings& run) {
  const Section of_result = s.invalidating(Invalidates::result);
  s.invalidating(Invalidates::length)
      .add("frames", &run.frames, {1, most_frames, 10, 1000}, "Frames", "frames",
           "The length of the run. A second is 24 frames. With target.path, all its frames unless "
           "this is set too.");
  s.add("seed", &run.seed, {0, 2147483647, 0, 100}, "Seed", "",
        "Chooses all that is random: the emitters' gusts, noise, patches and training.");
  of_result.add("upres", &run.upres, {2, 16}, "Up-res factor", "",
                "The result's cells per coarse cell, along each axis.");
  of_result
      .add("motion_upres", &run.motion_upres, {0, 16}, "Motion factor", "",
           "Fine cells per coarse cell, on which the billows are simulated. The result may "
           "be 1, 2, 3 or 4 times finer than that, which gives the same billows sharper "
           "edges for little time. 0 follows upres.")
      .word_for_zero = "auto";
  of_result.add("transport", choice(run.transport, transport_names), {}, "Transport", "",
                "How the result's smoke is carried. mapped keeps its edges and threads sharp, and "
                "advected resamples it in every step. auto is mapped for method=guided and for a "
                "result that is finer than its motion.");
  add_method_choice(of_result, run.method);
  of_result.add("substeps", &run.substeps, {1, most_substeps, 1, 12}, "Substeps", "per frame",
                "The steps in which the fine smoke moves. auto gives each frame enough that the "
                "smoke moves at most 3.5 cells in one, for a target from files, and up to 7 with "
                "method=guided. It is 1 otherwise. direct and library always take 1.");

  const Section target = s.within("target").invalidating(Invalidates::target);
  add_import_parameters(target, run.target.files);
  of_result.add(
      "target.files.follow", &run.imported_follow, zero_to_one, "Follow the target", "1/frame",
      "Only the target has it: the same pull as target.follow, when it comes from files.");
  target.add("files.add_obstacles", &run.obstructs_files, {}, "Add the obstacles", "",
             "Only the target has it: target.obstacles also act on it when it comes from files. "
             "billow upres turns this on if there are any.");
  target.add("files.deflect", &run.deflects_files, {}, "Deflect its smoke", "",
             "Only the target has it: its smoke goes around those obstacles. Turn it off if the "
             "simulation had them already, so that they only keep the fine smoke out.");
  add_solver_parameters(target, run.target, "Target");
  of_result.add(
      "target.follow", &run.target.scene.follow, zero_to_one, "Follow the target", "1/frame",
      "Only the target has it: how fast the fine smoke is pulled toward its density, on scales "
      "above a coarse cell.");

  const Section source = s.within("source").invalidating(Invalidates::source);
  add_import_parameters(source, run.source.files);
  source.add("start", &run.source_start, {0, 10'000, 0, 200}, "Head start", "frames",
             "Only the source has it: how long it has run when the target begins. For a target "
             "from files, auto is 40, or a third of a shorter source's files; otherwise it is 0. "
             "With a target from files or method=guided, a simulated source also goes back in time "
             "whenever it clogs its box, unless this is set to 0.");
  source.add("still", &run.is_source_still, {}, "Stand still", "",
             "Only the source has it: it stops once its head start is over, and every frame learns "
             "from that one moment, whatever the seed. A simulated one is then only computed once. "
             "Here a head start of auto is 40, or for files a late frame with smoke.");
  add_solver_parameters(source, run.source, "Source");

  add_method_parameters(of_result, run);
  s.invalidating(Invalidates::target)
      .for_readers_of(replay_name)
      .animating(run.replay)
      .add("replay.speed", &run.replay.speed, {0, 1000, 0, 4}, "Speed", "",
           "How many frames of the target pass in each frame of a replay. At 0 it stands still.");
  s.invalidating(Invalidates::nothing)
      .add("state.keep", &run.kept_frames, {-1e9, 1e9}, "Keep the state", "",
           "A bake keeps its state after the frames with these numbers, in its folder state.");
  of_result.add("state.from", Path{&run.starting_state}, {}, "Go on from", "",
                "Such a state's JSON file, or the folder of a bake with only one. The run has that "
                "bake's frames up to there, and its own tunable values from the next on.");
  s.invalidating(Invalidates::detail)
      .for_readers_of("regions")
      .add_list("regions", run.regions, "Regions",
                "Shapes in which the detail is stronger or weaker.", add_zone_parameters);
}

std::string changed_settings(RunSettings run) {
  RunSettings defaults;
  ParameterTable from;
  ParameterTable to;
  add_run_parameters(Section(from), defaults);
  add_run_parameters(Section(to), run);
  return fmt::format("{}", fmt::join(settings_between(from, to), "\n"));
}

}  // namespace billow
