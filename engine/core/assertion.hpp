#pragma once

#include <source_location>

namespace billow {

/// Ends the process if `holds` is false, after printing the rule and its place. It is for faults of
/// Billow's own, never for bad input, and it is in every build.
void assert_that(bool holds, const char* rule,
                 std::source_location place = std::source_location::current());

/// Whether invariants that take a pass over a field are checked too. The tests ask for that, by
/// setting BILLOW_CHECKS in the environment.
bool checks_thoroughly();

}  // namespace billow
