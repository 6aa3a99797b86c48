#include "bake/sweep/sweep.hpp"

#include <fmt/format.h>

#include "bake/slurm.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/output_folder.hpp"

namespace billow {
namespace {

/// Submits the shared flows, an array of the pending cases, and the report. Returns the number of
/// that last job.
std::string submit_to_slurm(const Sweep& sweep, const SweepArguments& arguments) {
  std::vector<std::string> command = command_for_jobs("sweep", arguments.run);
  for (const std::string& variation : arguments.variations)
    command.push_back("--vary=" + variation);
  SlurmChain jobs(
      {sweep.options().folder, command, arguments.jobs.sbatch_options, arguments.run.threads});
  sweep.claim_folder();
  const std::vector<int> pending = sweep.pending();
  if (pending.size() > 1) jobs.submit("flows");
  if (!pending.empty()) jobs.submit("case", pending);
  return jobs.submit("report");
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
    if (!run_and_tell(sweep, slurm_task(part, static_cast<int>(sweep.cases().size()))))
      throw std::runtime_error("the case failed");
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
  if (arguments.jobs.part.empty()) print_notes(sweep.notes());
  // The parts of a sweep on a cluster share its folder.
  std::optional<OutputFolder> claim;
  if (arguments.jobs.part.empty()) claim.emplace(options.folder);
  if (run.overwrite) sweep.forget_results();
  if (arguments.jobs.slurm) {
    const std::size_t pending = sweep.pending().size();
    const std::string job = submit_to_slurm(sweep, arguments);
    fmt::print("Submitted {} of {} cases. Job {} will write {}.\n", pending, sweep.cases().size(),
               job, (options.folder / "report.html").string());
    return;
  }
  try {
    run_parts(sweep, arguments.jobs.part);
  } catch (const Cancelled&) {
    throw std::runtime_error(
        "interrupted; the same command continues with the cases that are not finished");
  }
}

}  // namespace billow
