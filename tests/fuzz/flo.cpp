#include "formats/volumes/flo.hpp"

#include <cmath>

#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  for (const float value : read_flo(*bytes_in_memory(bytes)).values) require(std::isfinite(value));
}
