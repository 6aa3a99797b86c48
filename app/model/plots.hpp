#pragma once

#include <glm/vec2.hpp>
#include <string>
#include <vector>

#include "model/session.hpp"

namespace billow {

struct Curve {
  std::string name;
  std::vector<glm::vec2> points;  ///< In rising order of x.
  bool is_guide = false;
};

struct Plot {
  std::string x_name;
  std::string y_name;
  std::vector<Curve> curves;
  bool log_x = false;
  float x_max = 0;  ///< The axis reaches at least this far.
  std::optional<float> marker;

  /// A row for each point: curve, x, y.
  std::string to_csv() const;
};

/// Up-to-date frames only, for this run and each pinned one, as in the paper's Fig. 8.
Plot divergence_plot(const Session& session);
/// For the current frame, as in Fig. 5.
Plot seam_energy_plot(const Session& session);
Plot spectra_plot(const Session& session);
Plot time_plot(const Session& session);

}  // namespace billow
