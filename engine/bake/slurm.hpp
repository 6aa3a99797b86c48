#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace billow {

struct SlurmRequest {
  std::filesystem::path folder;  ///< The logs go into its subfolder slurm.
  std::vector<std::string> command;
  std::vector<std::string> sbatch_options;
  int threads = 0;
};

/// Submits jobs that each wait for the last. Each runs the command with --part, in this working
/// directory.
class SlurmChain {
 public:
  /// Throws `InputError` if there is no sbatch, or for a wrong option. It writes nothing.
  explicit SlurmChain(SlurmRequest request);

  /// With `tasks` the job is an array of those. Returns its number.
  std::string submit(const std::string& part, const std::vector<int>& tasks = {});

 private:
  SlurmRequest request_;
  std::filesystem::path sbatch_;
  std::vector<std::string> conditions_;
  std::string last_job_;
};

/// Returns which of `tasks` this process is in an array. Throws `InputError` if it is none.
int slurm_task(const std::string& part, int tasks);

}  // namespace billow
