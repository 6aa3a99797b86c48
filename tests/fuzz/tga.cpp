#include "formats/pictures/picture_file.hpp"
#include "target.hpp"

// Billow's own part is the check of a TGA's length. The other formats are all stb's.
void billow::fuzz(std::string_view bytes) {
  if (bytes.starts_with('\x89') || bytes.starts_with('\xFF')) return;
  require(decode_picture(bytes).width > 0);
}
