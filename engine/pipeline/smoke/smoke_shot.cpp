#include "pipeline/smoke/smoke_shot.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "grid/size.hpp"
#include "import/shapes/shape_series.hpp"
#include "methods/method_info.hpp"
#include "parameters/keyed.hpp"
#include "pipeline/kept_state.hpp"
#include "pipeline/smoke/directing_notes.hpp"
#include "pipeline/smoke/framing.hpp"
#include "pipeline/smoke/setup_with.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/parameters.hpp"
#include "render/volume.hpp"

namespace billow {
namespace {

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

void check_transport(const RunSettings& run) {
  if (run.result_ratio() > 1 && !run.is_mapped())
    throw InputError("a result that is finer than motion_upres needs transport=mapped or auto");
  if (const std::string_view cause = run.method_info().places_smoke(run);
      !cause.empty() && run.is_mapped())
    throw InputError(fmt::format(
        "{} places the smoke itself, so {}", cause,
        run.result_ratio() > 1 ? "motion_upres must be 0 or upres" : "transport cannot be mapped"));
}

void check_live_flows(const SmokeSetup& run) {
  const MethodInfo& method = run.method_info();
  if ((run.is_live(Role::target) && method.look_ahead(run) > 0) ||
      (run.is_live(Role::source) && method.source_use(run) == SourceUse::in_advance))
    throw InputError(fmt::format(
        "method={} reads frames ahead, which a live simulation does not have yet", run.method));
  if (run.is_live(Role::source) && run.source_start.value_or(0) != 0)
    throw InputError(
        "source.start must be 0 for a live source, which gives a frame for each frame");
}

/// Only a source that plays beside the target can follow keyframes.
void check_keyframes(Preset preset, const SmokeSetup& run) {
  const bool is_still = run.has_still_source();
  if (run.source.is_imported() || !run.uses_source() || (!is_still && run.needs_source())) return;
  for (const std::string& key : animated_keys(parameters_of(preset))) {
    if (!key.starts_with("source.")) continue;
    throw InputError(fmt::format("{} has keyframes, but {}", key,
                                 is_still
                                     ? "the source stands still; set source.still=false"
                                     : "method=" + run.method + " runs its source in advance"));
  }
}

}  // namespace

SmokeShot::SmokeShot(Preset preset, OpenFiles files)
    : Shot(std::move(preset), std::move(files)),
      setup_(setup_with(this->preset(), this->files())) {}

const Footprint& SmokeShot::footprint() const {
  return footprint_.get([&] { return setup_.method_info().footprint(setup_); });
}

std::shared_ptr<const SmokeShot> SmokeShot::smoke() const { return {shared_from_this(), this}; }

bool SmokeShot::has_guide() const { return has_look() && files().look->has_guide(); }

Grid SmokeShot::look_grid() const {
  if (has_guide()) return files().look->grid();
  return picture_grid(billow::picture_size(setup_.result_grid(), preset().picture.height));
}

SharedShot SmokeShot::without_look() const {
  Preset plain = preset();
  plain.appearance.files = {};
  return with(plain);
}

void SmokeShot::check(WithSource with_source) const {
  const MethodInfo& method = setup_.method_info();
  if (with_source == WithSource::always || method.source_use(setup_) != SourceUse::none)
    check_source(preset());
  constexpr std::string_view whole = "the result (target.size times upres)";
  setup_.check_motion();
  check_transport(setup_);
  check_sides(setup_.result_grid(), whole);
  check_size(footprint().box,
             footprint().box == setup_.fine_grid() ? whole : "the box around the smoke",
             footprint().share_of_rows);
  check_look();
  check_live_flows(setup_);
  check_keyframes(preset(), setup_);
  check_flow(setup_.target, "target");
  method.check(setup_);
  check_starting_state(*this);
}

void SmokeShot::check_look() const {
  const AppearanceOptions& look = preset().appearance;
  if (!has_look()) {
    const LookFileOptions& named = look.files;
    if (named.others.empty() &&
        (named.alpha + named.motion + named.parameter_map + named.mask).empty())
      return;
    throw InputError(
        "look.others, look.mask, look.parameter_map, look.alpha and look.motion need a "
        "look.exemplar");
  }
  std::vector<std::string> features(feature_names.begin(), feature_names.end());
  if (!has_guide()) std::ranges::copy(setup_.result_channels(), std::back_inserter(features));
  check_features(features);
  if (setup_.target.grid.dim() == 3)
    throw InputError("look.exemplar is for 2D flows; it does not texture 3D smoke");
  if (look.patch % 2 == 0)
    throw InputError(fmt::format("look.patch must be odd, not {}", look.patch));
  check_size(look_grid(), "the picture with its look");
  check_exemplars_fit(*files().look, look, look_grid().size().y);
}

MemoryNeed SmokeShot::memory(WithSource with_source) const {
  const MemoryNeed of_method =
      method_memory_.get([&] { return memory_of_method(setup_, footprint()); });
  const MemoryLedger ledger;
  setup_.make_flow(Role::target);
  if (with_source == WithSource::always || setup_.needs_source()) {
    setup_.make_flow(Role::source);
    if (setup_.has_still_source()) setup_.make_unpaced_flow(Role::source);
  }
  if (has_look())
    MemoryLedger::expect(
        Appearance::expected_bytes(*files().look, preset().appearance, look_grid()));
  for (const auto& shape : files().shapes) MemoryLedger::expect(shape->bytes());
  return of_method + ledger.total();
}

std::vector<std::string> SmokeShot::notes() const {
  std::vector<std::string> notes = Shot::notes();
  if (has_look() && files().look->has_parameter() && !has_guide() && !setup_.burns(Role::target) &&
      std::ranges::count(preset().appearance.terms(), "divergence", &FeatureTerm::name) > 0)
    notes.emplace_back(
        "Smoke that does not burn has next to no divergence, so that feature stays near 0");
  std::ranges::move(notes_on_directing(*this), std::back_inserter(notes));
  if (files().state && !files().state->has_archive())
    notes.push_back(
        fmt::format("The archive beside {} is missing or of another release, so the frames up to "
                    "there are computed again",
                    files().state->file().string()));
  if (setup_.has_still_target() && !setup_.is_replay())
    notes.emplace_back(
        setup_.method == "guided"
            ? "The target is one frame with no velocity, so it is stirred where it stands"
            : "The target is one frame with no velocity, which only method=guided gives billows");
  if (setup_.source_loops() && setup_.needs_source())
    notes.emplace_back("The source is shorter than the run, so it loops");
  if (const std::vector<std::string> channels = setup_.channels(Role::target);
      channels != setup_.result_channels())
    notes.push_back(fmt::format("method={} carries the density alone, and leaves out {}",
                                setup_.method, listed(channels, "and")));
  return notes;
}

int SmokeShot::last_file_of(int frame) const {
  return setup_.moments.empty() ? frame - 1
                                : static_cast<int>(std::ceil(setup_.moments[frame - 1].index));
}

int SmokeShot::frames_read(Role role) const {
  const int there = setup_.sequence(role)->frames();
  if (role == Role::target) return std::min(last_file_of(frames()) + 1, there);
  if (setup_.method_info().source_use(setup_) == SourceUse::in_advance || setup_.has_still_source())
    return there;
  return std::min(setup_.source_pace().frame_at(frames()), there);
}

std::vector<RunInput> SmokeShot::inputs() const {
  std::vector<RunInput> inputs;
  for (const Role role : {Role::target, Role::source}) {
    const Sequence* flow = setup_.sequence(role);
    if (flow == nullptr) continue;
    inputs.push_back(
        {.role = std::string(name_of(role)),
         .path = flow->options().path,
         .parts = frames_read(role),
         .checksum = [flow](int index) { return flow->checksum(index); },
         .read = [flow](int index) { flow->read(index); },
         .parts_at_once = flow->frames_at_once(),
         .changes = [flow] { return ChangeTimes{{flow->options().path, flow->last_change()}}; }});
    if (!setup_.is_replay()) continue;
    // Reading is much of a replay's work, and no frame of it is lost to a later one that is bad.
    inputs.back().checksum = [flow](int index) { return flow->file_checksum(index); };
    inputs.back().read = RunInput().read;
  }
  for (int count = 0; const std::filesystem::path file : setup_.method_info().input_files(setup_))
    inputs.push_back({.role = fmt::format("method {}", ++count),
                      .path = file.string(),
                      .parts = file.empty() ? 0 : 1,
                      .checksum = [file](int) { return Checksum().add_file(file).text(); },
                      .changes = [file] { return change_times({&file, 1}); }});
  RunSettings(preset()).for_each_shape([&](const std::string& key, const Shape& used) {
    const ShapeSeries* shape = files().of_shape(used).get();
    if (shape == nullptr) return;
    inputs.push_back(
        {.role = key,
         .path = shape->path(),
         .parts = static_cast<int>(shape->files().size()),
         .checksum =
             [shape](int index) { return Checksum().add_file(shape->files()[index]).text(); },
         .changes = [shape] { return change_times(shape->files()); }});
  });
  if (const KeptState* state = files().state.get())
    inputs.push_back(
        {.role = "state",
         .path = state->file().string(),
         .parts = 1,
         .checksum = [state](int) { return Checksum().add_file(state->file()).text(); },
         .changes = [state] { return change_times({&state->file(), 1}); }});
  std::ranges::move(Shot::inputs(), std::back_inserter(inputs));
  if (const LookFiles* look = files().look.get(); has_guide())
    inputs.push_back({.role = "guide",
                      .path = look->options().alpha + " or its motion",
                      .parts = frames(),
                      .checksum = [look](int index) { return look->guide_checksum(index + 1); },
                      .read = [look](int index) { look->guide(index + 1, picture_grid({8, 8})); }});
  return inputs;
}

std::unique_ptr<Pipeline> SmokeShot::start(const StartOptions& options) const {
  return std::make_unique<SmokePipeline>(*this, options);
}

std::string SmokeShot::description() const { return describe(setup_.result_grid()); }

/// Exported grids lie where an imported target does in that frame, or else stand on the origin.
Placement SmokeShot::placement(int frame) const {
  const Sequence* imported = setup_.sequence(Role::target);
  const Grid& grid = setup_.target.grid;
  Placement placement = imported != nullptr ? imported->placement(last_file_of(frame))
                                            : Placement::standing(grid, UpAxis::y);
  if (imported == nullptr || !setup_.moments.empty()) {
    placement.step = 1;
    placement.time = number_of(frame) / placement.fps;
  }
  return placement.with_up_axis(grid, preset().vdb.up_axis);
}

glm::ivec2 SmokeShot::picture_size() const {
  if (is_look_alone()) return look_grid().size();
  const int height = preset().picture.height;
  const auto width_of = [&](const Grid& grid) { return billow::picture_size(grid, height).x; };
  int width = width_of(has_look() ? look_grid() : setup_.result_grid());
  if (preset().shows_flows()) width += width_of(setup_.target.grid) + width_of(setup_.source.grid);
  return {width, height};
}

double SmokeShot::bytes_to_draw() const {
  const Grid fine = setup_.fine_grid();
  const std::vector<std::string> channels = setup_.result_channels();
  // Fire and colour each add four values to a voxel, and each channel that is drawn is copied.
  const auto for_a_cell = static_cast<double>(9 + 3 * std::ranges::count_if(channels, is_drawn));
  double values = for_a_cell * static_cast<double>(footprint().box.cells().volume());
  // A method on a part of the grid copies its fields to whole rows, and sharp smoke its tiles.
  if (footprint().box != fine)
    values += static_cast<double>(1 + fine.dim() + channels.size()) * footprint().cells() *
              fine.size().x / footprint().box.size().x;
  else if (setup_.is_mapped())
    values += static_cast<double>(1 + channels.size()) * footprint().cells();
  return values * std::pow(setup_.result_ratio(), fine.dim()) * sizeof(float);
}

bool SmokeShot::is_look_alone() const {
  return has_look() && !preset().shows_flows() && !preset().picture.look_in_scene;
}

Framing SmokeShot::framing() const {
  return preset().camera.frames_smoke() ? smoke_framing() : Framing{};
}

Framing SmokeShot::smoke_framing() const {
  // The camera must not jump at the cut.
  if (const KeptState* state = files().state.get();
      state != nullptr && state->stretches().back().preset.camera.frames == preset().camera.frames)
    return state->framing();
  return frame_the_smoke(setup_, preset().framed_frames());
}

}  // namespace billow
