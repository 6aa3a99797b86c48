#pragma once

#include "formats/writers.hpp"

namespace billow {

/// Blender's materials read a smoke's colour from one grid of this name, not multiplied by the
/// density. A file with the density and the three colour channels gets it too.
inline constexpr std::string_view material_colour_name = "color";

/// The simulated temperature has this name beside one that is made from the flame.
inline constexpr std::string_view heat_name = "heat";

/// Throws `InputError` if that name is needed in a file of those arrays, and one of them has it.
void check_flame_temperature(const FlameTemperature& temperature,
                             std::span<const std::string> arrays);
/// Throws `InputError` unless the velocity can have that name in a file of those arrays.
void check_velocity_name(const std::string& name, std::span<const std::string> arrays);

/// These make an OpenVDB file whose grids lie where the placement says.
PendingFile prepare_placed_vdb(std::vector<NamedReader> readers, const GridSet& set);
void write_placed_vdb(const std::filesystem::path& path, const GridSet& set);

}  // namespace billow
