#pragma once

#include <cstdlib>
#include <string_view>

#include "core/error.hpp"

namespace billow {

/// Each fuzz target defines this. Only an `InputError` may come of it.
void fuzz(std::string_view bytes);

inline void require(bool invariant) {
  if (!invariant) std::abort();
}

}  // namespace billow

// Each target is a program of its own, and includes this file once.
// NOLINTNEXTLINE(readability-identifier-naming, misc-definitions-in-headers)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    billow::fuzz({data, size});
  } catch (const billow::InputError&) {
    return 0;
  }
  return 0;
}
