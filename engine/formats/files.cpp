#include "formats/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>

#include "core/error.hpp"
#include "core/platform.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

struct Close {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using File = std::unique_ptr<std::FILE, Close>;

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code put(const fs::path& path, const char* mode, FunctionRef<void(AppendBytes)> write) {
  File file(std::fopen(path.c_str(), mode));
  if (!file) return last_error();
  std::error_code error;
  write([&](std::string_view bytes) {
    if (!error && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size())
      error = last_error();
  });
  return error || std::fclose(file.release()) == 0 ? error : last_error();
}

[[noreturn]] void fail_to_write(const fs::path& path, const std::error_code& error) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), error.message()));
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t limit) {
  const File file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 16384> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (bytes.size() > limit) {
      throw InputError(
          fmt::format("{} is larger than the limit of {} bytes", path.string(), limit));
    }
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(fmt::format("cannot read {}: {}", path.string(), last_error().message()));
  }
  return bytes;
}

void require_ending(const fs::path& path, std::string_view ending) {
  std::string found(ending.size(), '\0');
  std::ifstream file(path, std::ios::binary);
  file.seekg(-std::ssize(found), std::ios::end).read(found.data(), std::ssize(found));
  if (!file || found != ending) throw InputError("it is truncated");
}

fs::path partial_name(const fs::path& path) {
  static std::atomic<unsigned> writes = 0;  // Two threads may be making the same file.
  return path.parent_path() /
         fmt::format(".{}.{}-{}.part", path.filename().string(), own_process_id(), ++writes);
}

std::vector<fs::path> partial_files(const fs::path& folder, std::span<const std::string> stems) {
  std::vector<fs::path> files;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename().string();
    const std::size_t dots = name.find_first_not_of('.');
    const auto is_of = [&](const std::string& stem) { return name.find(stem) == dots; };
    if (dots > 0 && name.find(".part") != std::string::npos && std::ranges::any_of(stems, is_of))
      files.push_back(entry.path());
  }
  return files;
}

void replace_file(const fs::path& path, FunctionRef<void(const fs::path&)> write) {
  const fs::path partial = partial_name(path);
  const RemovedAtExit what_is_left(partial);
  try {
    write(partial);
    fs::rename(partial, path);
  } catch (const std::system_error& error) {
    fail_to_write(path, error.code());
  }
}

void write_file(const fs::path& path, std::string_view bytes) {
  write_file_in_parts(path, [&](AppendBytes append) { append(bytes); });
}

void write_file_in_parts(const fs::path& path, FunctionRef<void(AppendBytes)> write) {
  replace_file(path, [&](const fs::path& partial) {
    if (const std::error_code error = put(partial, "wb", write)) throw std::system_error(error);
  });
}

void StagedFiles::add(const fs::path& path, FunctionRef<void(const fs::path&)> write) {
  const fs::path& hidden = files_.try_emplace(path, partial_name(path)).first->second.path();
  try {
    write(hidden);
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& fault) {
    // The user knows the file by its real name.
    std::string message = fault.what();
    const std::size_t at = message.find(hidden.string());
    if (at == std::string::npos) throw;
    throw std::runtime_error(message.replace(at, hidden.string().size(), path.string()));
  }
}

void StagedFiles::commit() {
  for (const auto& [path, hidden] : files_) {
    std::error_code error;
    fs::rename(hidden.path(), path, error);
    if (error) fail_to_write(path, error);
  }
  files_.clear();
}

void append_to_file(const fs::path& path, std::string_view bytes) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) fail_to_write(path, error);
  error = put(path, "ab", [&](AppendBytes append) { append(bytes); });
  if (!error) return;
  std::error_code ignored;
  fs::resize_file(path, size, ignored);
  fail_to_write(path, error);
}

std::string NumberedFiles::name(FrameNumber number) const {
  return fmt::format("{}_{}.{}", stem, padded(number), extension);
}

std::vector<FrameNumber> NumberedFiles::numbers_in(const fs::path& folder) const {
  std::vector<FrameNumber> numbers;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const std::string found = entry.path().filename().string();
    FrameNumber number = 0;
    std::from_chars(found.data() + std::min(stem.size() + 1, found.size()),
                    found.data() + found.size(), number, std::chars_format::fixed);
    if (std::isfinite(number) && found == name(number)) numbers.push_back(number);
  }
  std::ranges::sort(numbers);
  return numbers;
}

std::vector<fs::path> NumberedFiles::list(const fs::path& folder) const {
  std::vector<fs::path> files;
  for (const FrameNumber number : numbers_in(folder)) files.push_back(folder / name(number));
  return files;
}

TemporaryFolder::TemporaryFolder() {
  std::string name = (fs::temp_directory_path() / "billow-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make the folder " + name);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace billow
