#include "cli/making.hpp"

#include <fmt/format.h>

#include "cli/progress.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/output_folder.hpp"

namespace billow {
namespace {

/// Before the long work: `path` must be free, or be allowed to go, and must be writable.
void claim(const std::filesystem::path& path, bool overwrite) {
  std::error_code error;
  if (!path.has_filename() || std::filesystem::is_directory(path, error))
    throw InputError(fmt::format("{} is a folder; --out names a file", path.string()));
  if (!overwrite && std::filesystem::exists(path, error))
    throw InputError(fmt::format("{} exists; --overwrite replaces it", path.string()));
  const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
  require_writable(folder);
  std::filesystem::create_directories(folder);
}

}  // namespace

void make_files(const BakeArguments& run, const std::vector<std::filesystem::path>& files,
                FunctionRef<void(Progress)> make) {
  for (const std::filesystem::path& file : files) claim(file, run.overwrite);
  const Stopwatch stopwatch;
  try {
    ActivityBars bars;
    run_with({run.threads, &stop_on_signals()}, [&] { make(bars); });
  } catch (const Cancelled&) {
    throw std::runtime_error("interrupted; nothing was written");
  }
  fmt::print("Wrote {} in {}.\n", run.folder, describe_duration(stopwatch.elapsed_ms() / 1000));
}

}  // namespace billow
