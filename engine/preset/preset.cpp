#include "preset/preset.hpp"

#include <fmt/format.h>

#include "appearance/atlas.hpp"
#include "appearance/feature_laws.hpp"
#include "core/error.hpp"
#include "formats/text.hpp"
#include "grid/size.hpp"
#include "methods/method_info.hpp"
#include "render/rays.hpp"
#include "surface/texturing.hpp"

namespace billow {
namespace {

void check_result_size(const Preset& preset) {
  constexpr std::string_view whole = "the result (target.size times upres)";
  check_sides(preset.fine_grid(), whole);
  // The smoke's extent is unknown until the files are open.
  if (preset.target.is_imported() && preset.target.sequence() == nullptr) return;
  const Footprint footprint = preset.method_info().footprint(preset);
  check_size(footprint.box,
             footprint.box == preset.fine_grid() ? whole : "the box around the smoke",
             footprint.share_of_rows);
}

void check_live_flows(const Preset& preset) {
  const MethodInfo& method = preset.method_info();
  if ((preset.target.is_live() && method.look_ahead(preset) > 0) ||
      (preset.source.is_live() && method.source_use(preset) == SourceUse::in_advance))
    throw InputError(fmt::format(
        "method={} reads frames ahead, which a live simulation does not have yet", preset.method));
  if (preset.source.is_live() && preset.source_start.value_or(0) != 0)
    throw InputError(
        "source.start must be 0 for a live source, which gives a frame for each frame");
}

void check_features(const Preset& preset) {
  std::vector<std::string> known(feature_names.begin(), feature_names.end());
  if (preset.surface.is_on()) {
    std::erase(known, "density");
  } else if (preset.appearance.files.alpha.empty()) {
    // Channels from files are unknown until those are open.
    if (preset.target.is_imported() && preset.target.sequence() == nullptr) return;
    std::ranges::copy(preset.result_channels(), std::back_inserter(known));
  }
  for (const FeatureTerm& term : preset.appearance.terms()) {
    if (std::ranges::count(known, term.name) > 0) continue;
    throw InputError(fmt::format("look.{} cannot have \"{}\" here; there are {}",
                                 preset.appearance.features.empty() ? "feature" : "features",
                                 shortened(term.name, 60), listed(known, "and")));
  }
}

void check_surface(const Preset& preset) {
  if (!preset.appearance.is_on())
    throw InputError("surface.path needs a look.exemplar, such as builtin:foam");
  if (preset.target.is_imported() || !preset.appearance.files.alpha.empty())
    throw InputError("surface.path goes with neither target.path nor look.alpha");
  if (preset.picture.layout != Layout::result)
    throw InputError("a surface has only picture.layout=result");
  if (preset.meshes.value && preset.look_files.value)
    check_samples(*preset.meshes.value, *preset.look_files.value, preset.surface);
  check_features(preset);
}

void check_look(const Preset& preset) {
  check_features(preset);
  if (preset.target.grid.dim() == 3)
    throw InputError("look.exemplar is for 2D flows; it does not texture 3D smoke");
  if (preset.appearance.patch % 2 == 0)
    throw InputError(fmt::format("look.patch must be odd, not {}", preset.appearance.patch));
  check_size(preset.look_grid(), "the picture with its look");
  if (preset.look_files.value)
    check_exemplars_fit(*preset.look_files.value, preset.appearance, preset.look_grid().size().y);
}

}  // namespace

Grid Preset::look_grid() const {
  if (look_files.value && look_files.value->has_guide()) return look_files.value->grid();
  return picture_grid(picture_size(fine_grid(), picture.height));
}

FrameNumber Preset::number_of(int frame) const {
  if (surface.is_on() && meshes.value) return meshes.value->number(frame - 1);
  if (look_files.value && look_files.value->has_guide()) return look_files.value->number(frame - 1);
  return target.sequence() != nullptr ? target.sequence()->number(frame - 1) : frame;
}

std::vector<FrameNumber> Preset::numbers_from(int first) const {
  std::vector<FrameNumber> numbers;
  for (int frame = first; frame <= frames; ++frame) numbers.push_back(number_of(frame));
  return numbers;
}

std::vector<std::string> notes_on_look(const Preset& preset) {
  const LookFiles* files = preset.look_files.value.get();
  if (files == nullptr) return {};
  std::vector<std::string> notes = files->notes();
  const AppearanceOptions& options = preset.appearance;
  const std::vector<FeatureTerm> terms = options.terms();
  if (!files->has_parameter() && preset.surface.is_on()) {
    notes.emplace_back(
        "The flow's features have no effect, as one exemplar gives them nothing to choose between; "
        "add look.others or look.parameter_map");
  } else if (preset.has_look() && files->has_parameter() && !files->has_guide() &&
             !preset.target.burns() &&
             std::ranges::count(terms, "divergence", &FeatureTerm::name) > 0) {
    notes.emplace_back(
        "Smoke that does not burn has next to no divergence, so that feature stays near 0");
  }
  return notes;
}

void check_source(const Preset& preset) {
  if (preset.target.grid.dim() != preset.source.grid.dim()) {
    const auto size_of = [](const FlowSettings& flow, std::string_view name) {
      if (flow.is_imported()) return fmt::format("{} is {}D", flow.files.path, flow.grid.dim());
      return fmt::format("{}.size is {}D ({})", name, flow.grid.dim(), describe(flow.grid));
    };
    throw InputError(fmt::format(
        "the dimensions differ: {} but {}; plume-2d and plume-3d are presets to start from",
        size_of(preset.target, "target"), size_of(preset.source, "source")));
  }
  check_size(preset.source.grid, "source.size");
  check_flow(preset.source, "source");
}

void check_consistency(const Preset& preset) {
  if (preset.method_info().source_use(preset) != SourceUse::none) check_source(preset);
  check_result_size(preset);
  if (preset.has_look()) check_look(preset);
  if (preset.surface.is_on()) check_surface(preset);
  const LookFileOptions& look = preset.appearance.files;
  if (!preset.appearance.is_on() &&
      !(look.others.empty() && (look.alpha + look.motion + look.parameter_map + look.mask).empty()))
    throw InputError(
        "look.others, look.mask, look.parameter_map, look.alpha and look.motion need a "
        "look.exemplar");
  check_live_flows(preset);
  check_flow(preset.target, "target");
  preset.method_info().check(preset);
}

}  // namespace billow
