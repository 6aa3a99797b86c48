#include "formats/blender_config.hpp"

#include "core/error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    if (billow::read_blender_config(*billow::bytes_in_memory({data, size})).stored.volume() <= 0)
      std::abort();
  } catch (const billow::InputError&) {
    return 0;
  }
  return 0;
}
