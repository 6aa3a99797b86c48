#include "formats/pictures/exr.hpp"

#include <IexBaseExc.h>
#include <ImfInputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStdIO.h>

#include <glm/common.hpp>

#include "core/error.hpp"
#include "formats/files.hpp"

namespace billow {

void write_exr(const std::filesystem::path& path, const LinearImage& image) {
  std::vector<Imf::Rgba> halves;
  halves.reserve(image.pixels.size());
  for (const glm::vec4& pixel : image.pixels) {
    const glm::vec4 finite = glm::min(pixel, float{HALF_MAX});
    halves.emplace_back(finite.r, finite.g, finite.b, finite.a);
  }
  // The library finishes a file in a destructor, where a full disk would go unnoticed.
  Imf::StdOSStream bytes;
  {
    Imf::RgbaOutputFile file(bytes, Imf::Header(image.width, image.height), Imf::WRITE_RGBA);
    file.setFrameBuffer(halves.data(), 1, image.width);
    file.writePixels(image.height);
  }
  write_file(path, bytes.str());
}

void check_whole_exr(const std::filesystem::path& path) {
  try {
    Imf::InputFile file(path.string().c_str());
    const char* bytes = nullptr;
    int size = 0;
    file.rawPixelData(file.header().dataWindow().max.y, bytes, size);
  } catch (const Iex::BaseExc& fault) {
    throw InputError(fault.what());
  }
}

}  // namespace billow
