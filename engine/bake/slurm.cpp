#include "bake/slurm.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/files.hpp"

namespace billow {
namespace {

/// Removes the user's dependencies from `options`, in any way that sbatch takes them, and returns
/// the conditions. Of two --dependency options, sbatch would only heed the last.
std::vector<std::string> take_dependencies(std::vector<std::string>& options) {
  std::vector<std::string> conditions;
  std::vector<std::string> others;
  for (std::size_t i = 0; i < options.size(); ++i) {
    const std::string& word = options[i];
    const std::string name = word.substr(0, word.starts_with("--") ? word.find_first_of("= ") : 2);
    if (name != "-d" &&
        !(name.starts_with("--dep") && std::string_view("--dependency").starts_with(name))) {
      others.push_back(word);
    } else if (name != word) {
      conditions.push_back(
          word.substr(std::min(word.find_first_not_of("= ", name.size()), word.size())));
    } else if (i + 1 < options.size()) {
      conditions.push_back(options[++i]);
    } else {
      throw InputError(fmt::format("--sbatch={} needs a condition, such as afterok:123", word));
    }
  }
  options = std::move(others);
  return conditions;
}

}  // namespace

std::string submit_to_slurm(const Sweep& sweep, const std::vector<std::string>& command,
                            const std::vector<std::string>& sbatch_options) {
  namespace fs = std::filesystem;
  const std::optional<fs::path> sbatch = find_program("sbatch");
  if (!sbatch) throw InputError("--slurm needs sbatch, which is not on the PATH");
  std::vector<std::string> options = sbatch_options;
  std::vector<std::string> conditions = take_dependencies(options);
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
    std::vector<std::string> waits_for = conditions;
    if (!last_job.empty()) waits_for.insert(waits_for.begin(), "afterany:" + last_job);
    if (!waits_for.empty())
      words.push_back(fmt::format("--dependency={}", fmt::join(waits_for, ",")));
    // Slurm cannot mix "any of" with "all of", so such a condition holds back the first job only.
    std::erase_if(conditions, [](const std::string& condition) {
      return condition.find('?') != std::string::npos;
    });
    if (const int threads = sweep.options().execution.threads; threads > 0)
      words.push_back(fmt::format("--cpus-per-task={}", threads));
    words.insert(words.end(), options.begin(), options.end());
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
