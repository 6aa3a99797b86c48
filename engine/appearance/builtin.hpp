#pragma once

#include <string_view>

#include "grid/image.hpp"

namespace billow {

/// An exemplar that Billow simulates and draws itself: "fire" or "smoke". Throws `InputError` for
/// another name.
Image builtin_exemplar(std::string_view name);

}  // namespace billow
