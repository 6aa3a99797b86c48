#include "app/display.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace billow {

VirtualDisplay::VirtualDisplay(int width, int height)
    : server_({"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-fbdir", folder_ / "",
               "-screen", "0", fmt::format("{}x{}x24", width, height)}) {
  // It prints the number of a free display once it is ready.
  if (!eventually([&] { return server_.output_so_far().ends_with('\n'); })) {
    throw std::runtime_error("Xvfb did not start");
  }
  name_ = fmt::format(":{}", std::stoi(server_.output_so_far()));
}

std::string VirtualDisplay::xdotool(std::vector<std::string> arguments) const {
  arguments.insert(arguments.begin(), "xdotool");
  return Process(std::move(arguments), name_).wait().out;
}

std::string VirtualDisplay::title() const {
  const std::string line =
      xdotool({"search", "--onlyvisible", "--name", "Billow", "getwindowname"});
  return line.substr(0, line.find('\n'));
}

Image VirtualDisplay::screenshot(const Box& area) const {
  // An XWD file: a header of big-endian words, a colour map, and rows of BGRx.
  const std::string screen = contents_of(folder_ / "Xvfb_screen0");
  const auto word = [&](std::size_t index) {
    std::size_t value = 0;
    for (const char byte : screen.substr(4 * index, 4))
      value = value << 8U | static_cast<std::uint8_t>(byte);
    return value;
  };
  const std::size_t first_pixel = word(0) + 12 * word(19);
  const std::size_t row_bytes = word(12);
  Image image(area.size().x, area.size().y);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const char* pixel =
          &screen[first_pixel + (area.lo.y + y) * row_bytes + std::size_t{4} * (area.lo.x + x)];
      std::reverse_copy(pixel, pixel + 3, image.at(x, y));
      image.at(x, y)[3] = 255;
    }
  }
  return image;
}

}  // namespace billow
