#include "formats/checksummed.hpp"
#include "formats/style_file.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  // A mutated file would only fail its checksum, so that is made anew.
  std::string sealed(bytes);
  append_number(sealed, checksum_of(bytes));
  const StyleFile file = StyleFile::decode(sealed);
  require(std::ssize(file.density.values) == file.density.grid.cells().volume());
}
