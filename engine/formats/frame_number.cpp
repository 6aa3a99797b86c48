#include "formats/frame_number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace billow {

std::string padded(FrameNumber number, int digits) {
  std::string text = fmt::format("{:.8f}", std::abs(number));
  const int zeros = std::max(digits - static_cast<int>(text.find('.')), 0);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return fmt::format("{}{}{}", number < 0 ? "-" : "", std::string(zeros, '0'), text);
}

}  // namespace billow
