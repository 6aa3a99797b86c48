#include "pipeline/input_checksums.hpp"

#include <algorithm>

namespace billow {

Json checksums_of_inputs(const Shot& shot) {
  Json checksums = Json::object();
  for (const RunInput& input : shot.inputs()) {
    for (int part = 0; part < input.parts; ++part)
      checksums[input.role].push_back(input.checksum(part));
  }
  return checksums;
}

bool has_changed(const Json& checksums, const RunInput& input) {
  // A longer run reads more frames.
  const Json then = checksums.value(input.role, Json::array());
  for (int part = 0; part < std::min(static_cast<int>(then.size()), input.parts); ++part) {
    if (!then.is_array() || then[part] != input.checksum(part)) return true;
  }
  return false;
}

}  // namespace billow
