#include "formats/pictures/exr.hpp"

#include <IexBaseExc.h>
#include <ImfInputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStdIO.h>

#include <algorithm>
#include <glm/common.hpp>

#include "core/error.hpp"
#include "formats/files.hpp"
#include "grid/grid.hpp"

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

LinearImage read_exr(const std::filesystem::path& path) {
  Imf::RgbaInputFile file(path.string().c_str());
  const Imath::Box2i window = file.dataWindow();
  if (window.min != Imath::V2i(0) ||
      std::max(window.max.x, window.max.y) >= Grid::longest_side * 16)
    throw InputError(path.string() + " is not as Billow has written it");
  LinearImage image(window.max.x + 1, window.max.y + 1);
  std::vector<Imf::Rgba> halves(image.pixels.size());
  file.setFrameBuffer(halves.data(), 1, image.width);
  file.readPixels(0, window.max.y);
  std::ranges::transform(halves, image.pixels.begin(), [](const Imf::Rgba& pixel) {
    return glm::vec4(float{pixel.r}, float{pixel.g}, float{pixel.b}, float{pixel.a});
  });
  return image;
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
