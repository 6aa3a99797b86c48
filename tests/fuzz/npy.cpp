#include "formats/npy.hpp"

#include "dense.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  billow::fuzz_dense({data, size}, billow::read_npy_header);
  return 0;
}
