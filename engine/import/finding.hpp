#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace billow {

/// What a finding is about.
enum class Aspect : std::uint8_t {
  format,
  density,
  velocity,
  obstacles,
  channels,
  left_out,
  axes,
  up_axis,
  staggering,
  timing,
  velocity_scale,
  extend,
  frame_rate,
  domain,
  meshes,
  winding,
  note
};

/// What a finding rests on.
enum class Basis : std::uint8_t {
  fact,  ///< It needs no words, or `Reason::detail` has them all.
  setting,
  files,
  own_convention,
  divergence,
  rising,
  rising_along_z,
  motion,
  estimate,
  assumption
};

struct Reason {
  Basis basis = Basis::fact;
  std::string detail;    ///< It follows the words for the basis.
  std::string_view key;  ///< The option that would settle it, if that should be said.
};

/// One thing that was found or assumed about a user's files. Only this class puts it into words.
struct ImportFinding {
  Aspect aspect;
  std::string value;
  Reason reason;

  std::string_view name() const;
  /// Returns the value with its reason. The files' options are the keys under `section`.
  std::string text(std::string_view section = "files") const;
  /// Whether it is a guess, or tells of something that a run goes without.
  bool is_doubtful() const;
};

}  // namespace billow
