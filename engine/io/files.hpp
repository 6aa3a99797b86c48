#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace billow {

/// Reads a whole file. Throws `InputError` if it cannot, or if it has more than `limit` bytes.
std::string read_file(const std::filesystem::path& path, std::size_t limit);

/// Writes beside `path` and then renames, so that `path` is never seen half written.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Adds to the end of a file: all of `bytes` or, if that fails, none.
void append_to_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace billow
