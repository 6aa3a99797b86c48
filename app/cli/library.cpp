#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/files.hpp"
#include "formats/output_folder.hpp"
#include "formats/pictures/svg_chart.hpp"
#include "methods/library/libraries.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "preset/preset_file.hpp"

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

void make_files(const BakeArguments& run, const std::vector<std::filesystem::path>& files,
                FunctionRef<void(const SmokeSetup&, Progress)> make) {
  const SharedShot shot = open_shot(load_preset(run.preset, run.settings));
  const SmokeSetup& setup = shot->require_smoke("a patch library").setup();
  for (const std::filesystem::path& file : files) claim(file, run.overwrite);
  const Stopwatch stopwatch;
  try {
    ActivityBars bars;
    run_with({run.threads, &stop_on_signals()}, [&] { make(setup, bars); });
  } catch (const Cancelled&) {
    throw std::runtime_error("interrupted; nothing was written");
  }
  fmt::print("Wrote {} in {}.\n", run.folder, describe_duration(stopwatch.elapsed_ms() / 1000));
}

}  // namespace

void run_library_train(const LibraryArguments& arguments) {
  const std::filesystem::path file = arguments.run.folder;
  make_files(arguments.run, {file}, [&](const SmokeSetup& setup, Progress progress) {
    write_file(file, train_weights(setup, {arguments.runs, arguments.steps}, progress));
  });
}

void run_library_build(const LibraryArguments& arguments) {
  const std::filesystem::path file = arguments.run.folder;
  make_files(arguments.run, {file}, [&](const SmokeSetup& setup, Progress progress) {
    build_library(setup, file, progress);
  });
}

void run_library_recall(const LibraryArguments& arguments) {
  const std::filesystem::path folder = arguments.run.folder;
  const std::vector files{folder / "recall.csv", folder / "recall.svg"};
  make_files(arguments.run, files, [&](const SmokeSetup& setup, Progress progress) {
    const Plot plot = plot_recall(setup, arguments.runs, progress);
    write_file(files[0], plot.to_csv());
    write_file(files[1], svg_figure(plot));
    fmt::print("Recall at ranks 1, 10 and 30 ({}):\n", plot.x_name);
    for (const Curve& curve : plot.curves) {
      fmt::print("  {:<26}{:.3f}  {:.3f}  {:.3f}\n", curve.name, curve.points[0].y,
                 curve.points[9].y, curve.points.back().y);
    }
  });
}

}  // namespace billow
