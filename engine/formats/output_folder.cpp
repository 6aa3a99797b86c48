#include "formats/output_folder.hpp"

#include <fmt/format.h>

#include <thread>

#include "core/error.hpp"
#include "formats/files.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse_folder(const fs::path& folder, const std::error_code& error) {
  throw InputError(fmt::format("cannot write into \"{}\": {}", folder.string(), error.message()));
}

/// Lists `folder` and its parents, up to the first that exists.
std::vector<fs::path> missing_folders(const fs::path& folder) {
  std::vector<fs::path> missing;
  std::error_code error;
  fs::path path = fs::absolute(folder, error);
  for (; !error && !fs::exists(path, error) && path.has_relative_path(); path = path.parent_path())
    missing.push_back(path);
  if (error) refuse_folder(folder, error);
  return missing;
}

}  // namespace

void require_writable(const fs::path& folder) {
  const std::vector<fs::path> missing = missing_folders(folder);
  // Permissions alone do not tell: a file system may refuse even those who have them all.
  const RemovedAtExit trial(
      partial_name((missing.empty() ? folder : missing.back().parent_path()) / "trial"));
  std::error_code error;
  fs::create_directory(trial.path(), error);
  if (error) refuse_folder(folder, error);
}

OutputFolder::OutputFolder(const fs::path& folder) {
  require_writable(folder);
  made_ = missing_folders(folder);
  // A dry run holds the lock for a moment too.
  constexpr int attempts = 10;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) refuse_folder(folder, error);
    if (!lock_.emplace(folder).is_refused()) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  throw InputError(fmt::format(
      "another Billow is writing into \"{}\"; wait for it, stop it, or choose another folder",
      folder.string()));
}

OutputFolder::~OutputFolder() {
  for (const fs::path& folder : made_) {
    std::error_code is_not_empty;
    fs::remove(folder, is_not_empty);
  }
}

void OutputFolder::check(const fs::path& folder) {
  if (missing_folders(folder).empty()) {
    const OutputFolder trial(folder);
  } else {
    require_writable(folder);
  }
}

}  // namespace billow
