#include "import/finding.hpp"

#include <fmt/format.h>

#include <array>

namespace billow {
namespace {

std::string_view words_for(Basis basis) {
  switch (basis) {
    case Basis::fact:
      return "";
    case Basis::setting:
      return "as set";
    case Basis::files:
      return "by the files";
    case Basis::own_convention:
      return "as in Billow's own arrays";
    case Basis::divergence:
      return "by the divergence";
    case Basis::rising:
      return "by the way the smoke rises";
    case Basis::rising_along_z:
      return "by the way the smoke rises, so the arrays are turned to have y up";
    case Basis::motion:
      return "by how the density moves";
    case Basis::estimate:
      return "estimated from how the density moves";
    case Basis::assumption:
      break;
  }
  return "assumed";
}

}  // namespace

// These are keys in the output of `billow info --json`, so they never change.
std::string_view ImportFinding::name() const {
  constexpr std::array<std::string_view, 17> names{
      "format",  "density",    "velocity", "obstacles",      "channels", "left out",   "axes",
      "up axis", "staggering", "timing",   "velocity scale", "extend",   "frame rate", "domain",
      "meshes",  "winding",    "note"};
  static_assert(names.size() == static_cast<std::size_t>(Aspect::note) + 1);
  return names[static_cast<std::size_t>(aspect)];
}

std::string ImportFinding::text(std::string_view section) const {
  std::string why = fmt::format("{}{}", words_for(reason.basis), reason.detail);
  if (!reason.key.empty()) why += fmt::format("; {}.{} sets it", section, reason.key);
  return why.empty() ? value : fmt::format("{}, {}", value, why);
}

bool ImportFinding::is_doubtful() const {
  return reason.basis == Basis::assumption || reason.basis == Basis::estimate ||
         reason.basis == Basis::rising_along_z || aspect == Aspect::left_out ||
         aspect == Aspect::note;
}

}  // namespace billow
