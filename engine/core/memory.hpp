#pragma once

#include <string>

namespace billow {

/// Formats a size for messages, such as "1.5 GB".
std::string describe_bytes(double bytes);

}  // namespace billow
