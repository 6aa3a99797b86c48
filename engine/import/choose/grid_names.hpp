#pragma once

#include <array>
#include <string>
#include <vector>

// What the usual names of grids say about their contents.
namespace billow {

/// These say how surely a name tells what its grid holds: 2, 1 if a part of it does, or 0.
int as_density(const std::string& name);
int as_velocity(const std::string& name);
int as_obstacles(const std::string& name);

/// A volume may have vectors of any kind. These are velocities if nothing else is.
bool may_be_velocity(const std::string& name);
/// Research codes call their smoke a tracer, a dye and the like.
bool is_tracer_name(const std::string& name);
bool is_colour_vector_name(const std::string& name);
/// Solvers also save their pressure, their forces, positions and other fields that no flow carries.
bool is_solver_field_name(const std::string& name);
/// Whether it is any of the above.
bool is_field_name(const std::string& name);

/// Lists the names that the y and z components may have, if `x` is that of the x component. The
/// letter may be anywhere in it.
std::vector<std::array<std::string, 2>> other_components(const std::string& x);

}  // namespace billow
