#include "pipeline/libraries.hpp"

#include <fmt/format.h>

#include "core/embedded.hpp"
#include "core/error.hpp"
#include "core/memory.hpp"
#include "import/sequence.hpp"
#include "io/text.hpp"
#include "io/user_folder.hpp"
#include "library/collector.hpp"
#include "library/recall.hpp"
#include "library/sealed.hpp"
#include "library/training.hpp"
#include "pipeline/pipeline.hpp"
#include "preset/changes.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

/// The seeds of training and of testing never meet, whatever the preset's.
enum class PairUse : std::uint8_t { training, testing };

TrainingPairs pairs_for(const Preset& preset, PairUse use, int runs, Progress progress) {
  if (preset.source.is_imported())
    throw InputError(
        "pairs of patches come from runs of the source's scene, and a source from source.path has "
        "none");
  check_library_fits(preset);
  const PairOptions options{
      .coarse = preset.source.grid.coarsened(preset.upres),
      .factor = preset.upres,
      .scene = preset.source.scene,
      .tracking = preset.library,
      .runs = runs,
      .seed = 2 * static_cast<std::uint64_t>(preset.seed) + static_cast<int>(use)};
  if (pairs_bytes(options) > memory_limit()) {
    throw InputError(
        fmt::format("{} runs of a {} source need about {} of memory, and there is {}; lower --runs "
                    "or source.size",
                    runs, describe(preset.source.grid), describe_bytes(pairs_bytes(options)),
                    describe_bytes(memory_limit())));
  }
  return simulate_pairs(options, progress);
}

Networks networks_of(const Preset& preset) {
  const int dim = preset.source.grid.dim();
  const std::string& path = preset.library.weights;
  if (path.empty()) return Networks::decode(embedded_weights()[dim - 2].bytes);
  return concerning(path, [&] {
    constexpr std::size_t more_than_any = 1 << 20;
    Networks networks = Networks::decode(open_bytes(path)->read_up_to(more_than_any));
    if (networks.dim != dim)
      throw InputError(
          fmt::format("its weights are for {}D, and the flows are {}D", networks.dim, dim));
    return networks;
  });
}

Describer describer_of(const Preset& preset) {
  return preset.library.descriptor == DescriptorKind::plain ? Describer(preset.source.grid.dim())
                                                            : Describer(networks_of(preset));
}

std::uint32_t identity_of(const Describer& describer) {
  return describer.networks() != nullptr ? SealedFormat::checksum_in(describer.networks()->encode())
                                         : 0;
}

int example_frames(const Preset& preset) {
  const int wanted = preset.library.frames > 0 ? preset.library.frames
                                               : (preset.source.grid.dim() == 2 ? 800 : 160);
  return preset.source.is_imported() ? std::min(wanted, preset.source.sequence()->frames())
                                     : wanted;
}

/// All that a library depends on.
std::string recipe_of(const Preset& preset, const Describer& describer) {
  const LibraryOptions& all = preset.library;
  const Preset relevant{.seed = preset.seed,
                        .upres = preset.upres,
                        .source = preset.source,
                        .library = {.frames = example_frames(preset),
                                    .patch = all.patch,
                                    .fade = all.fade,
                                    .stiffness = all.stiffness,
                                    .deformation = all.deformation}};
  const Sequence* files = preset.source.sequence();
  return fmt::format("{}\nweights {:08x}, files of {}\n",
                     fmt::join(settings_between({}, relevant), "\n"), identity_of(describer),
                     files != nullptr ? files->last_change().time_since_epoch().count() : 0);
}

void require_match(const Library& library, const Preset& preset) {
  const Describer& held = library.index().describer;
  const bool is_plain = held.networks() == nullptr;
  std::string fault;
  if (held.dim() != preset.target.grid.dim()) {
    fault = fmt::format("it is {}D, and the target is {}D", held.dim(), preset.target.grid.dim());
  } else if (is_plain != (preset.library.descriptor == DescriptorKind::plain)) {
    fault = fmt::format("it was built with library.descriptor={}, and the preset has the other",
                        is_plain ? "plain" : "learned");
  } else if (!is_plain && !preset.library.weights.empty() &&
             identity_of(held) != identity_of(describer_of(preset))) {
    fault = "it was built with other weights than " + preset.library.weights;
  }
  if (!fault.empty()) throw InputError(fmt::format("{}: {}", library.path().string(), fault));
}

/// Removes what killed builds have left, and the libraries that were used longest ago until the
/// rest fit. The newest always stays.
void trim_cache(const std::filesystem::path& folder) {
  constexpr std::uintmax_t room = 4'000'000'000;
  std::error_code ignored;  // Another process may be trimming too.
  std::vector<std::pair<std::filesystem::file_time_type, std::filesystem::path>> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const bool is_abandoned =
        entry.path().extension() == ".part" &&
        entry.last_write_time(ignored) <
            std::filesystem::file_time_type::clock::now() - std::chrono::hours(1);
    if (is_abandoned) std::filesystem::remove(entry.path(), ignored);
    if (entry.path().extension() == ".patches")
      files.emplace_back(entry.last_write_time(ignored), entry.path());
  }
  std::ranges::sort(files, std::greater{});
  std::uintmax_t used = 0;
  for (const auto& [time, file] : files) {
    const std::uintmax_t size = std::filesystem::file_size(file, ignored);
    if (ignored) continue;
    if (used > 0 && used + size > room) std::filesystem::remove(file, ignored);
    used += size;
  }
}

std::shared_ptr<const Library> open_cached(const Preset& preset, Progress progress) {
  const std::string recipe = recipe_of(preset, describer_of(preset));
  const std::filesystem::path folder = user_folder("XDG_CACHE_HOME", ".cache") / "libraries";
  const std::filesystem::path path = folder / (fingerprint(recipe) + ".patches");
  std::error_code error;
  try {
    if (std::filesystem::exists(path, error)) {
      auto library = std::make_shared<const Library>(path);
      library->verify();
      std::filesystem::last_write_time(path, std::filesystem::file_time_type::clock::now(), error);
      if (library->index().recipe == recipe) return library;
    }
  } catch (const InputError& fault) {
    progress(fmt::format("{}; it will be replaced", fault.what()), 0, 0);
  }

  if (!std::filesystem::create_directories(folder, error) && error) {
    throw std::runtime_error(
        fmt::format("cannot make {} for the patch library: {}; set XDG_CACHE_HOME or library.path",
                    folder.string(), error.message()));
  }
  build_library(preset, path, progress);
  auto library = std::make_shared<const Library>(path);
  trim_cache(folder);
  return library;
}

}  // namespace

std::string train_weights(const Preset& preset, TrainingSize size, Progress progress) {
  const bool is_2d = preset.source.grid.dim() == 2;
  if (size.runs == 0) size.runs = is_2d ? 48 : 8;
  if (size.steps == 0) size.steps = is_2d ? 20'000 : 2'000;
  const TrainingPairs pairs = pairs_for(preset, PairUse::training, size.runs, progress);
  return train_networks(pairs, size.steps, preset.seed, progress).encode();
}

Plot plot_recall(const Preset& preset, int runs, Progress progress) {
  const int dim = preset.source.grid.dim();
  const std::array describers{Describer(networks_of(preset)), Describer(dim)};
  const TrainingPairs pairs =
      pairs_for(preset, PairUse::testing, runs > 0 ? runs : (dim == 2 ? 8 : 2), progress);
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

void build_library(const Preset& preset, const std::filesystem::path& path, Progress progress) {
  check_library_fits(preset);
  const Describer describer = describer_of(preset);
  Preset example = preset;
  example.frames = example_frames(preset);  // So that it does not loop.
  collect_library(*make_source(example), describer,
                  {preset.library, preset.upres, example.frames,
                   static_cast<std::uint64_t>(preset.seed), recipe_of(preset, describer)},
                  path, progress);
}

std::shared_ptr<const Library> open_library(const Preset& preset, Progress progress) {
  if (preset.library.path.empty()) return open_cached(preset, progress);
  auto library = std::make_shared<const Library>(preset.library.path);
  require_match(*library, preset);
  library->verify();
  return library;
}

}  // namespace billow
