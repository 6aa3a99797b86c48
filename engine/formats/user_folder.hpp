#pragma once

#include <filesystem>

namespace billow {

/// Billow's folder under the one that an XDG `variable` names, or else under `in_home`.
std::filesystem::path user_folder(const char* variable, const char* in_home);

}  // namespace billow
