#include "bake/sweep/slurm.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/files.hpp"

namespace billow {

std::string submit_to_slurm(const Sweep& sweep, const std::vector<std::string>& command,
                            const std::vector<std::string>& sbatch_options) {
  namespace fs = std::filesystem;
  const std::optional<fs::path> sbatch = find_program("sbatch");
  if (!sbatch) throw InputError("--slurm needs sbatch, which is not on the PATH");
  sweep.claim_folder();
  const fs::path logs = fs::absolute(sweep.options().folder / "slurm");
  fs::create_directory(logs);
  // The command goes to the script as arguments, so no shell ever reads it.
  write_file(logs / "job.sh", "#!/bin/sh\nexec \"$@\"\n");
  std::string log_pattern;
  for (const char c : logs.string()) log_pattern.append(c == '%' ? 2 : 1, c);

  std::string last_job;
  const auto submit = [&](const std::string& part, std::vector<std::string> words) {
    words.insert(words.end(), {"--parsable", "--job-name=billow-" + part,
                               fmt::format("--output={}/{}-%j.log", log_pattern, part)});
    if (!last_job.empty()) words.push_back("--dependency=afterany:" + last_job);
    if (const int threads = sweep.options().execution.threads; threads > 0)
      words.push_back(fmt::format("--cpus-per-task={}", threads));
    words.insert(words.end(), sbatch_options.begin(), sbatch_options.end());
    words.push_back(logs / "job.sh");
    words.insert(words.end(), command.begin(), command.end());
    words.insert(words.end(), {"--part", part});
    // Its last line is the job's number, and perhaps ";cluster". Warnings may come before it.
    std::string output = run_program(*sbatch, words, fs::current_path());
    output.erase(output.find_last_not_of('\n') + 1);
    output.erase(0, output.rfind('\n') + 1);
    last_job = output.substr(0, output.find(';'));
  };
  const std::vector<int> pending = sweep.pending();
  if (pending.size() > 1) submit("flows", {});
  if (!pending.empty()) submit("case", {fmt::format("--array={}", fmt::join(pending, ","))});
  submit("report", {});
  return last_job;
}

}  // namespace billow
