#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "analysis/quality.hpp"
#include "formats/json.hpp"
#include "pipeline/pipeline.hpp"

namespace billow {

/// What a case of a sweep came to. Its folder holds it as result.json and a few pictures.
struct Outcome {
  std::string fault;  ///< Empty if it finished.
  /// Quality, then mean times over the last third of the run. NaN where one does not apply.
  std::vector<std::pair<std::string, double>> figures;
  std::vector<double> decibels;                               ///< By octave, the finest first.
  std::vector<double> divergence;                             ///< By frame.
  std::vector<double> seam_energy;                            ///< By iteration, in the last frame.
  std::vector<std::pair<std::string, std::string>> pictures;  ///< Captions and PNG bytes.

  static void forget(const std::filesystem::path& folder);
  static void save_fault(const std::filesystem::path& folder, const std::string& cause);
  /// With a fault if the case has not finished.
  static Outcome load(const std::filesystem::path& folder);
};

class OutcomeMeter {
 public:
  explicit OutcomeMeter(const Shot& shot);

  /// Call it after every frame of a pipeline, which has a source if it has smoke.
  void observe(Pipeline& pipeline);
  void save(const std::filesystem::path& folder) const;

 private:
  void add_quality(Json& json) const;

  std::optional<QualityMeter> quality_;  ///< Only smoke has this.
  bool has_detail_ = false;
  std::vector<FrameStats> stats_;
  std::vector<std::pair<std::string, std::string>> pictures_;
};

}  // namespace billow
