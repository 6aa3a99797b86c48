#pragma once

#include <algorithm>
#include <string>

namespace billow {

/// Formats a size for messages, such as "1.5 GB".
std::string describe_bytes(double bytes);

/// What some work takes at most. A field of a sparse domain is mapped as a whole, but only the
/// pages that are written to are resident.
struct MemoryNeed {
  double resident = 0;
  double mapped = 0;

  MemoryNeed operator+(const MemoryNeed& other) const {
    return {resident + other.resident, mapped + other.mapped};
  }
};

inline MemoryNeed larger_of(const MemoryNeed& a, const MemoryNeed& b) {
  return {std::max(a.resident, b.resident), std::max(a.mapped, b.mapped)};
}

/// Returns how many times its limit the work takes, of whichever is scarcer. Up to 1 fits.
double share_of_limit(const MemoryNeed& need);
/// Completes a sentence such as "this run needs …" with the amount and the limit of that one.
std::string describe_shortage(const MemoryNeed& need);

}  // namespace billow
