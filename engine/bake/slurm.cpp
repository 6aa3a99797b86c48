#include "bake/slurm.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <optional>
#include <utility>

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

SlurmChain::SlurmChain(SlurmRequest request) : request_(std::move(request)) {
  const std::optional<std::filesystem::path> sbatch = find_program("sbatch");
  if (!sbatch) throw InputError("--slurm needs sbatch, which is not on the PATH");
  sbatch_ = *sbatch;
  conditions_ = take_dependencies(request_.sbatch_options);
}

std::string SlurmChain::submit(const std::string& part, const std::vector<int>& tasks) {
  namespace fs = std::filesystem;
  const fs::path logs = fs::absolute(request_.folder / "slurm");
  fs::create_directories(logs);
  // The command goes to the script as arguments, so no shell ever reads it.
  if (last_job_.empty()) write_file(logs / "job.sh", "#!/bin/sh\nexec \"$@\"\n");
  std::string log_pattern;
  for (const char c : logs.string()) log_pattern.append(c == '%' ? 2 : 1, c);

  std::vector<std::string> words;
  if (!tasks.empty()) words.push_back(fmt::format("--array={}", fmt::join(tasks, ",")));
  words.insert(words.end(), {"--parsable", "--job-name=billow-" + part,
                             fmt::format("--output={}/{}-%j.log", log_pattern, part)});
  std::vector<std::string> waits_for = conditions_;
  if (!last_job_.empty()) waits_for.insert(waits_for.begin(), "afterany:" + last_job_);
  if (!waits_for.empty())
    words.push_back(fmt::format("--dependency={}", fmt::join(waits_for, ",")));
  // Slurm cannot mix "any of" with "all of", so such a condition holds back the first job only.
  std::erase_if(conditions_, [](const std::string& condition) {
    return condition.find('?') != std::string::npos;
  });
  if (request_.threads > 0) words.push_back(fmt::format("--cpus-per-task={}", request_.threads));
  words.insert(words.end(), request_.sbatch_options.begin(), request_.sbatch_options.end());
  words.push_back(logs / "job.sh");
  words.insert(words.end(), request_.command.begin(), request_.command.end());
  words.insert(words.end(), {"--part", part});

  // Its last line is the job's number, and perhaps ";cluster". Warnings may come before it.
  std::string output = run_program(sbatch_, words, fs::current_path());
  output.erase(output.find_last_not_of('\n') + 1);
  output.erase(0, output.rfind('\n') + 1);
  last_job_ = output.substr(0, output.find(';'));
  return last_job_;
}

int slurm_task(const std::string& part, int tasks) {
  const char* variable = std::getenv("SLURM_ARRAY_TASK_ID");
  const std::string_view text = variable != nullptr ? variable : "";
  int index = -1;
  std::from_chars(text.begin(), text.end(), index);
  if (index >= 0 && index < tasks) return index;
  throw InputError(
      fmt::format("--part {} needs SLURM_ARRAY_TASK_ID to be from 0 to {}", part, tasks - 1));
}

}  // namespace billow
