#include "core/assertion.hpp"

#include <fmt/format.h>

#include <cstdlib>

namespace billow {

void assert_that(bool holds, const char* rule, std::source_location place) {
  if (holds) return;
  fmt::print(stderr, "{}:{}: a rule is broken: {}\n", place.file_name(), place.line(), rule);
  std::abort();
}

bool checks_thoroughly() {
  static const bool is_asked_for = std::getenv("BILLOW_CHECKS") != nullptr;
  return is_asked_for;
}

}  // namespace billow
