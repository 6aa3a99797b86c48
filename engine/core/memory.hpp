#pragma once

#include <string>

namespace billow {

/// The memory this process could have: the least of the machine's, its container's and its limits.
double memory_limit();

/// Such as "1.5 GB".
std::string describe_bytes(double bytes);

}  // namespace billow
