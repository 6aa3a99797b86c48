#include "formats/uni.hpp"

#include "dense.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  billow::fuzz_dense({data, size}, billow::read_uni_header);
  return 0;
}
