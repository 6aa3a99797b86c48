#pragma once

#include <string_view>
#include <vector>

#include "grid/image.hpp"

namespace billow {

/// An exemplar that Billow draws itself. "fire" and "smoke" are one picture each, and "foam" and
/// "lava" have a picture for each stage of the parameter. Throws `InputError` for another name.
std::vector<Image> builtin_exemplar(std::string_view name);

}  // namespace billow
