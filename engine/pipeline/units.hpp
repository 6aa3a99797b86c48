#pragma once

#include <span>
#include <string>

#include "pipeline/open_files.hpp"
#include "preset/preset.hpp"

namespace billow {

/// Sets the units of density, flame and temperature in `preset` to suit the flows that are open in
/// `files`, and opens them again if it must. It leaves alone what the user's `settings` speak of.
void fit_units(Preset& preset, OpenFiles& files, std::span<const std::string> settings);
/// Does so for the flame and the temperature alone.
void fit_fire(const Sequence& flow, RenderOptions& render, std::span<const std::string> settings);

}  // namespace billow
