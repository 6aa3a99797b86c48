#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "core/animation.hpp"
#include "core/toggle.hpp"

namespace billow {

/// The names of the transfer's entries in a `MethodReport`: the energy of Eq. 3 by iteration, and
/// the mean of Eq. 2 for each cell of the patches.
inline constexpr std::string_view seam_energy_name = "seam_energy";
inline constexpr std::string_view match_energy_name = "match_energy";
/// These figures are its three terms.
inline constexpr std::array<std::string_view, 3> match_term_names{"velocity_term", "mask_term",
                                                                  "coherence_term"};

enum class Seams : std::uint8_t { optimize, none, blend };

/// The parameters of Sato et al. 2018. docs/parameters.md explains each.
struct TransferOptions {
  float alpha = 0.001F;
  float beta = 0.5F;
  float gamma = 2.5F;
  int broad_patch = 5;    ///< b, in coarse cells.
  int narrow_patch = 17;  ///< B, in fine cells.
  int search_range = 0;   ///< 0 keeps the narrow patch inside the broad one.
  int search_step = 8;    ///< m₀.
  int search_rows = 64;   ///< 0 compares every row of a narrow patch.
  float liveliness = 0;   ///< δ, which the paper lacks.
  float mask_threshold = 0.02F;
  float strength = 1;
  float detail_scale = 1;
  bool align = false;
  float source_scale = 1;
  Toggle match_speed = Toggle::automatic;  ///< `transfer_options` resolves `automatic`.

  Seams seams = Seams::optimize;
  int seam_width = 4;
  int seam_patch = 5;  ///< C.
  int seam_search_range = 9;
  int seam_stride = 2;
  int seam_iterations = 1;
  float seam_tolerance = 0.01F;
  Animation animation;

  bool operator==(const TransferOptions&) const = default;
};

}  // namespace billow
