#include "core/memory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/parallel.hpp"
#include "core/platform.hpp"

namespace billow {
namespace {

/// It is taken once, since a later estimate is of what the run has mapped already.
double address_space() {
  static const double before_the_first_run = std::max(address_space_left(), 1.0);
  return before_the_first_run;
}

double address_space_for(const MemoryNeed& need) {
  constexpr double for_a_stack = 4.3e6;
  constexpr double for_the_writer_and_small_blocks = 20e6;
  return need.mapped + for_a_stack * thread_count() + for_the_writer_and_small_blocks;
}

}  // namespace

std::string describe_bytes(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6)
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

double share_of_limit(const MemoryNeed& need) {
  return std::max(need.resident / memory_limit(), address_space_for(need) / address_space());
}

std::string describe_shortage(const MemoryNeed& need) {
  if (address_space_for(need) <= address_space())
    return fmt::format("about {} of memory, and there is {}", describe_bytes(need.resident),
                       describe_bytes(memory_limit()));
  return fmt::format(
      "to map about {} of memory on {} thread(s), and the limit on its address space (ulimit -v or "
      "-d) leaves {}",
      describe_bytes(address_space_for(need)), thread_count(), describe_bytes(address_space()));
}

}  // namespace billow
