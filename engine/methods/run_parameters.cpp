#include "methods/run_parameters.hpp"

#include <fmt/format.h>

#include "import/flow_parameters.hpp"
#include "methods/method_list.hpp"
#include "parameters/scene_parameters.hpp"

namespace billow {
namespace {

void add_method_choice(const Section& s, std::string& method) {
  std::string help;
  for (const MethodInfo* each : all_methods())
    help += fmt::format("{}{} {}", help.empty() ? "" : "; ", each->name, each->summary);
  const std::span<const std::string_view> names = method_names();
  const Choice by_name{names,
                       [&method, names] {
                         return static_cast<int>(std::ranges::find(names, method) - names.begin());
                       },
                       [&method, names](int index) { method = names[index]; }};
  s.add("method", by_name, {}, "Method", "", help + '.');
}

}  // namespace

void add_run_parameters(const Section& s, RunSettings& run) {
  const Section of_result = s.invalidating(Invalidates::result);
  s.invalidating(Invalidates::length)
      .add("frames", &run.frames, {1, most_frames, 10, 1000}, "Frames", "frames",
           "The length of the run. A second is 24 frames. With target.path, all its frames unless "
           "this is set too.");
  s.add("seed", &run.seed, {0, 2147483647, 0, 100}, "Seed", "",
        "Chooses all that is random: the emitters' gusts, noise, patches and training.");
  of_result.add("upres", &run.upres, {2, 16}, "Up-res factor", "",
                "Fine cells per coarse cell, along each axis.");
  add_method_choice(of_result, run.method);

  const Section target = s.within("target").invalidating(Invalidates::target);
  add_import_parameters(target, run.target.files);
  of_result.add(
      "target.files.follow", &run.imported_follow, zero_to_one, "Follow the target", "1/frame",
      "Only the target has it: the same pull as target.follow, when it comes from files.");
  add_solver_parameters(target, run.target, "Target");
  of_result.add(
      "target.follow", &run.target.scene.follow, zero_to_one, "Follow the target", "1/frame",
      "Only the target has it: how fast the fine smoke is pulled toward its density, on scales "
      "above a coarse cell.");

  const Section source = s.within("source").invalidating(Invalidates::source);
  add_import_parameters(source, run.source.files);
  add_solver_parameters(source, run.source, "Source");

  for (const MethodInfo* method : all_methods()) {
    if (method->add_parameters != nullptr)
      method->add_parameters(of_result.within(method->name).for_readers_of(method->name), run);
  }
  s.invalidating(Invalidates::detail)
      .for_readers_of("regions")
      .add_list("regions", run.regions, "Regions",
                "Shapes in which the detail is stronger or weaker.", add_zone_parameters);
}

}  // namespace billow
