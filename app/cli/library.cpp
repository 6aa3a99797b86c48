#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/making.hpp"
#include "formats/files.hpp"
#include "formats/pictures/svg_chart.hpp"
#include "methods/library/libraries.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

void make_from_preset(const BakeArguments& run, const std::vector<std::filesystem::path>& files,
                      FunctionRef<void(const SmokeSetup&, Progress)> make) {
  const SharedShot shot = open_shot(load_preset(run.preset, run.settings));
  const SmokeSetup& setup = shot->require_smoke("a patch library").setup();
  make_files(run, files, [&](Progress progress) { make(setup, progress); });
}

}  // namespace

void run_library_train(const LibraryArguments& arguments) {
  const std::filesystem::path file = arguments.run.folder;
  make_from_preset(arguments.run, {file}, [&](const SmokeSetup& setup, Progress progress) {
    write_file(file, train_weights(setup, {arguments.runs, arguments.steps}, progress));
  });
}

void run_library_build(const LibraryArguments& arguments) {
  const std::filesystem::path file = arguments.run.folder;
  make_from_preset(arguments.run, {file}, [&](const SmokeSetup& setup, Progress progress) {
    build_library(setup, file, progress);
  });
}

void run_library_recall(const LibraryArguments& arguments) {
  const std::filesystem::path folder = arguments.run.folder;
  const std::vector files{folder / "recall.csv", folder / "recall.svg"};
  make_from_preset(arguments.run, files, [&](const SmokeSetup& setup, Progress progress) {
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
