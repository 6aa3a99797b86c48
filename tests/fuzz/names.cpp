#include <cmath>
#include <sstream>

#include "formats/numbered_names.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  std::vector<std::string> names;
  std::istringstream lines{std::string(bytes)};
  for (std::string name; std::getline(lines, name);) names.push_back(name);
  for (const NumberedName& name : find_frame_numbers(names)) require(std::isfinite(name.number));
}
