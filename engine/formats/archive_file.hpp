#pragma once

#include <filesystem>
#include <string_view>

#include "core/archive.hpp"
#include "core/function_ref.hpp"

namespace billow {

/// Writes `key`, what `contents` archives, and a checksum. The key says what the contents are of.
void save_archive(const std::filesystem::path& path, std::string_view key,
                  FunctionRef<void(Archive&)> contents);

/// Whether the file is there and has that key.
bool has_key(const std::filesystem::path& path, std::string_view key);
/// Returns false, and does not call `contents`, if the file is missing or damaged or has another
/// key.
bool load_archive(const std::filesystem::path& path, std::string_view key,
                  FunctionRef<void(Archive&)> contents);

}  // namespace billow
