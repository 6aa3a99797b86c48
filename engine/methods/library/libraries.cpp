#include "methods/library/libraries.hpp"

#include <fmt/format.h>

#include "core/embedded.hpp"
#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/platform.hpp"
#include "formats/cache_folder.hpp"
#include "formats/checksummed.hpp"
#include "formats/text.hpp"
#include "grid/size.hpp"
#include "import/sequence.hpp"
#include "methods/library/collector.hpp"
#include "methods/library/recall.hpp"
#include "methods/library/training.hpp"
#include "methods/run_parameters.hpp"

namespace billow {
namespace {

/// The seeds of training and of testing never meet, whatever the preset's.
enum class PairUse : std::uint8_t { training, testing };

TrainingPairs pairs_for(const SmokeSetup& run, PairUse use, int runs, Progress progress) {
  if (run.source.is_imported())
    throw InputError(
        "pairs of patches come from runs of the source's scene, and a source from source.path has "
        "none");
  check_library_fits(run);
  const PairOptions options{
      .coarse = run.source.grid.coarsened(run.motion_factor()),
      .factor = run.motion_factor(),
      .scene = run.source.scene,
      .tracking = run.options<LibraryOptions>(),
      .runs = runs,
      .seed = 2 * static_cast<std::uint64_t>(run.seed) + static_cast<int>(use)};
  if (pairs_bytes(options) > memory_limit()) {
    throw InputError(
        fmt::format("{} runs of a {} source need about {} of memory, and there is {}; lower --runs "
                    "or source.size",
                    runs, describe(run.source.grid), describe_bytes(pairs_bytes(options)),
                    describe_bytes(memory_limit())));
  }
  return simulate_pairs(options, progress);
}

Networks networks_of(const SmokeSetup& run) {
  // With a library from a file, the source is not used and may have the other dimension.
  const int dim = (run.options<LibraryOptions>().path.empty() ? run.source : run.target).grid.dim();
  const std::string& path = run.options<LibraryOptions>().weights;
  if (path.empty()) return Networks::decode(embedded_weights()[dim - 2].bytes);
  return with_error_context(path, [&] {
    constexpr std::size_t more_than_any = 1 << 20;
    Networks networks = Networks::decode(open_bytes(path)->read_up_to(more_than_any));
    if (networks.dim != dim)
      throw InputError(
          fmt::format("its weights are for {}D, and the flows are {}D", networks.dim, dim));
    return networks;
  });
}

Describer describer_of(const SmokeSetup& run) {
  return run.options<LibraryOptions>().descriptor == DescriptorKind::plain
             ? Describer(run.source.grid.dim())
             : Describer(networks_of(run));
}

std::uint32_t identity_of(const Describer& describer) {
  return describer.networks() != nullptr
             ? ChecksummedFormat::checksum_in(describer.networks()->encode())
             : 0;
}

int example_frames(const SmokeSetup& run) {
  const int wanted = run.options<LibraryOptions>().frames > 0
                         ? run.options<LibraryOptions>().frames
                         : (run.source.grid.dim() == 2 ? 800 : 160);
  return run.source.is_imported() ? std::min(wanted, run.sequence(Role::source)->frames()) : wanted;
}

/// Stands for the frames of an imported source. Those in memory go by when they were given.
std::string identity_of_files(const SmokeSetup& run) {
  const Sequence* files = run.sequence(Role::source);
  if (files == nullptr) return "0";
  if (files->selection().held)
    return std::to_string(files->last_change().time_since_epoch().count());
  Checksum all;
  for (int index = 0; index < files->frames(); ++index) all.add(files->checksum(index));
  return all.text();
}

/// Lists all that a library depends on. The cache names the library after this text.
std::string recipe_of(const SmokeSetup& run, const Describer& describer) {
  const LibraryOptions& all = run.options<LibraryOptions>();
  RunSettings relevant{.seed = run.seed, .upres = run.motion_factor(), .source = run.source};
  relevant.options<LibraryOptions>() = {.frames = example_frames(run),
                                        .patch = all.patch,
                                        .fade = all.fade,
                                        .stiffness = all.stiffness,
                                        .deformation = all.deformation};
  std::string outlines;
  relevant.for_each_shape([&](const std::string& /*key*/, const Shape& shape) {
    if (shape.files) outlines += ' ' + Checksum().add(shape.files->first().distances.values).text();
  });
  return fmt::format("{}\nweights {:08x}, files of {}{}\n", changed_settings(relevant),
                     identity_of(describer), identity_of_files(run), outlines);
}

void require_match(const Library& library, const SmokeSetup& run) {
  const Describer& held = library.index().describer;
  const bool is_plain = held.networks() == nullptr;
  std::string fault;
  if (held.dim() != run.target.grid.dim()) {
    fault = fmt::format("it is {}D, and the target is {}D", held.dim(), run.target.grid.dim());
  } else if (is_plain != (run.options<LibraryOptions>().descriptor == DescriptorKind::plain)) {
    fault = fmt::format("it was built with library.descriptor={}, and the preset has the other",
                        is_plain ? "plain" : "learned");
  } else if (!is_plain && !run.options<LibraryOptions>().weights.empty() &&
             identity_of(held) != identity_of(describer_of(run))) {
    fault = "it was built with other weights than " + run.options<LibraryOptions>().weights;
  }
  if (!fault.empty()) throw InputError(fmt::format("{}: {}", library.path().string(), fault));
}

std::shared_ptr<const Library> open_cached(const SmokeSetup& run, Progress progress) {
  const std::string recipe = recipe_of(run, describer_of(run));
  const CacheFolder cache("libraries", ".patches", 4'000'000'000);
  const std::filesystem::path path = cache.file_for(recipe);
  std::error_code error;
  try {
    if (std::filesystem::exists(path, error)) {
      auto library = std::make_shared<const Library>(path);
      library->verify();
      CacheFolder::touch(path);
      if (library->index().recipe == recipe) return library;
    }
  } catch (const InputError& fault) {
    progress(fmt::format("{}; it will be replaced", fault.what()), 0, 0);
  }

  if (!std::filesystem::create_directories(cache.path(), error) && error) {
    throw std::runtime_error(
        fmt::format("cannot make {} for the patch library: {}; set XDG_CACHE_HOME or library.path",
                    cache.path().string(), error.message()));
  }
  build_library(run, path, progress);
  auto library = std::make_shared<const Library>(path);
  cache.trim();
  return library;
}

}  // namespace

void check_library_fits(const RunSettings& run) {
  const int patch = run.options<LibraryOptions>().patch;
  if (patch * run.motion_factor() >
      std::min(run.source.grid.shortest_side(), LibraryOptions::most_resolution)) {
    throw InputError(
        fmt::format("library.patch = {} is {} fine cells a side; it must fit in the source "
                    "(source.size is {}) and be {} at most",
                    patch, patch * run.motion_factor(), describe(run.source.grid),
                    LibraryOptions::most_resolution));
  }
  check_size(run.source.grid, "source.size");
  check_flow(run.source, "source");
}

std::string train_weights(const SmokeSetup& run, TrainingSize size, Progress progress) {
  const bool is_2d = run.source.grid.dim() == 2;
  if (size.runs == 0) size.runs = is_2d ? 48 : 8;
  if (size.steps == 0) size.steps = is_2d ? 20'000 : 2'000;
  const TrainingPairs pairs = pairs_for(run, PairUse::training, size.runs, progress);
  return train_networks(pairs, size.steps, run.seed, progress).encode();
}

Plot plot_recall(const SmokeSetup& run, int runs, Progress progress) {
  const int dim = run.source.grid.dim();
  const std::array describers{Describer(networks_of(run)), Describer(dim)};
  const TrainingPairs pairs =
      pairs_for(run, PairUse::testing, runs > 0 ? runs : (dim == 2 ? 8 : 2), progress);
  if (pairs.size() == 0)
    throw InputError("the source makes no smoke, so there are no patches to compare");

  Plot plot{fmt::format("rank among {} patches", pairs.size()), "recall"};
  const auto add_curve = [&](std::string name, const std::vector<float>& recall) {
    Curve& curve = plot.curves.emplace_back(Curve{std::move(name)});
    for (const float share : recall) curve.points.emplace_back(curve.points.size() + 1, share);
  };
  for (const Describer& describer : describers) {
    const Recall recall = measure_recall(pairs, describer, progress);
    const std::string kind = describer.networks() != nullptr ? "learned" : "plain";
    add_curve(kind + " density and curl", recall.with_curl);
    add_curve(kind + " density", recall.density);
  }
  return plot;
}

void build_library(const SmokeSetup& run, const std::filesystem::path& path, Progress progress) {
  check_library_fits(run);
  const Describer describer = describer_of(run);
  SmokeSetup example = run;
  example.frames = example_frames(run);  // So that it does not loop.
  example.source_start = 0;  // A library holds the source as it is, whatever the target.
  example.is_source_still = false;
  example.substeps = 1;
  collect_library(*example.make_flow(Role::source), describer,
                  {run.options<LibraryOptions>(), run.motion_factor(), example.frames,
                   static_cast<std::uint64_t>(run.seed), recipe_of(run, describer)},
                  path, progress);
}

std::shared_ptr<const Library> open_library(const SmokeSetup& run, Progress progress) {
  if (run.options<LibraryOptions>().path.empty()) return open_cached(run, progress);
  auto library = std::make_shared<const Library>(run.options<LibraryOptions>().path);
  require_match(*library, run);
  library->verify();
  return library;
}

}  // namespace billow
