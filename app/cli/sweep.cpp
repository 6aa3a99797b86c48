#include "bake/sweep/sweep.hpp"

#include <fmt/format.h>

#include <charconv>

#include "bake/slurm.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/output_folder.hpp"

namespace billow {
namespace {

/// This program with the same arguments, less those about Slurm.
std::vector<std::string> command_for_jobs(const SweepArguments& arguments) {
  const BakeArguments& run = arguments.run;
  std::vector<std::string> words{own_executable(), "sweep", run.preset};
  const auto add = [&](const char* option, const std::vector<std::string>& values) {
    for (const std::string& value : values) words.push_back(fmt::format("{}={}", option, value));
  };
  add("--out", {run.folder});
  add("--set", settings_of(run));
  add("--vary", arguments.variations);
  add("--export", run.formats);
  add("--fields", run.fields);
  if (run.threads > 0) add("--threads", {std::to_string(run.threads)});
  return words;
}

int index_from_slurm(const Sweep& sweep) {
  const char* variable = std::getenv("SLURM_ARRAY_TASK_ID");
  const std::string_view text = variable != nullptr ? variable : "";
  int index = -1;
  std::from_chars(text.begin(), text.end(), index);
  if (index >= 0 && index < std::ssize(sweep.cases())) return index;
  throw InputError(fmt::format("--part case needs SLURM_ARRAY_TASK_ID to be from 0 to {}",
                               sweep.cases().size() - 1));
}

/// Returns whether it finished.
bool run_and_tell(const Sweep& sweep, int index) {
  const SweepCase& each = sweep.cases()[index];
  fmt::print(stderr, "Case {} of {}: {}\n", index + 1, sweep.cases().size(), each.label);
  std::string fault;
  {
    ProgressBar bar(each.shot ? each.shot->frames() : 1);
    fault = sweep.run_case(index, [&](int frame) { bar.show(frame); });
  }
  if (!fault.empty()) fmt::print(stderr, "billow: that case failed: {}\n", fault);
  return fault.empty();
}

void run_parts(const Sweep& sweep, const std::string& part) {
  if (part == "case") {
    if (!run_and_tell(sweep, index_from_slurm(sweep))) throw std::runtime_error("the case failed");
    return;
  }
  sweep.claim_folder();
  if (part != "report") sweep.record_shared_flows();
  if (part == "flows") return;

  const std::vector<int> pending = part.empty() ? sweep.pending() : std::vector<int>{};
  for (int index = 0; index < std::ssize(sweep.cases()); ++index) {
    if (!sweep.cases()[index].shot || std::count(pending.begin(), pending.end(), index) > 0)
      run_and_tell(sweep, index);
  }
  const int failed = sweep.report();
  fmt::print("Ran {} of {} cases. The report is {}.\n", pending.size(), sweep.cases().size(),
             (sweep.options().folder / "report.html").string());
  if (failed > 0)
    throw std::runtime_error(fmt::format("{} of {} cases failed", failed, sweep.cases().size()));
}

}  // namespace

void run_sweep(const SweepArguments& arguments) {
  const BakeArguments& run = arguments.run;
  SweepOptions options{.preset = run.preset,
                       .settings = settings_of(run),
                       .variations = arguments.variations,
                       .folder = run.folder};
  set_exports(run, options.exports);
  options.execution = {run.threads, &stop_on_signals()};
  const Sweep sweep(options);
  if (arguments.part.empty()) print_notes(sweep.notes());
  // The parts of a sweep on a cluster share its folder.
  std::optional<OutputFolder> claim;
  if (arguments.part.empty()) claim.emplace(options.folder);
  if (run.overwrite) sweep.forget_results();
  if (arguments.slurm) {
    const std::size_t pending = sweep.pending().size();
    const std::string job =
        submit_to_slurm(sweep, command_for_jobs(arguments), arguments.sbatch_options);
    fmt::print("Submitted {} of {} cases. Job {} will write {}.\n", pending, sweep.cases().size(),
               job, (options.folder / "report.html").string());
    return;
  }
  try {
    run_parts(sweep, arguments.part);
  } catch (const Cancelled&) {
    throw std::runtime_error(
        "interrupted; the same command continues with the cases that are not finished");
  }
}

}  // namespace billow
