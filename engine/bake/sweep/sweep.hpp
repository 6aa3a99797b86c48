#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "bake/export_options.hpp"
#include "core/parallel.hpp"

namespace billow {

struct SweepOptions {
  std::string preset;
  std::vector<std::string> settings;
  std::vector<std::string> variations;  ///< Each is KEY=a,b,c.
  std::filesystem::path folder;
  ExportOptions exports{.formats = {}};
  Execution execution;
};

/// One combination of the varied values.
struct SweepCase {
  std::vector<std::string> values;  ///< As typed, one for each varied key.
  std::string label;
  SharedShot shot;    ///< It is null if the case cannot run,
  std::string fault;  ///< and this says why.
  /// Named after all that decides its result, so that no other case ever replaces it.
  std::filesystem::path folder;
};

/// Every combination of some values on one preset. Its parts can run in separate processes.
class Sweep {
 public:
  static constexpr std::size_t most_cases = 1000;

  /// Writes nothing. Throws `InputError` if no case can run, or the folder is used for something
  /// else.
  explicit Sweep(SweepOptions options);

  const SweepOptions& options() const { return options_; }
  const std::vector<std::string>& keys() const { return keys_; }
  const std::vector<SweepCase>& cases() const { return cases_; }
  /// The cases that can run and have not finished.
  std::vector<int> pending() const;

  /// Tells of the changed and varied keys that act in none of the cases.
  std::vector<std::string> notes() const;

  /// Makes every case pending again.
  void forget_results() const;
  /// Creates the folder and marks it as a sweep's.
  void claim_folder() const;
  /// Simulates, once, each target and source that several pending cases have in common.
  void record_shared_flows() const;
  /// Bakes and judges a case. Returns the cause of a failure, which the report will show too.
  std::string run_case(int index, FunctionRef<void(int)> progress) const;
  /// Writes results.csv and report.html and removes the shared flows. Returns the cases not
  /// finished.
  int report() const;

 private:
  bool is_finished(const SweepCase& each) const;
  std::vector<std::string> settings_of(const SweepCase& each) const;
  void plan(SweepCase& each) const;
  std::filesystem::path flows_folder() const { return options_.folder / ".billow-flows"; }

  SweepOptions options_;
  std::vector<std::string> keys_;
  std::vector<SweepCase> cases_;
};

/// Splits at the commas that are outside brackets and quotes.
std::vector<std::string> split_values(std::string_view list);

}  // namespace billow
