#include "formats/user_folder.hpp"

#include <cstdlib>

namespace billow {

std::filesystem::path user_folder(const char* variable, const char* in_home) {
  const char* chosen = std::getenv(variable);
  if (chosen != nullptr && *chosen == '/') return std::filesystem::path(chosen) / "billow";
  const char* home = std::getenv("HOME");
  return (home != nullptr ? home : std::filesystem::temp_directory_path()) / in_home / "billow";
}

}  // namespace billow
