#include "pipeline/shot.hpp"

#include <fmt/format.h>

#include "appearance/look_files.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"
#include "pipeline/kept_state.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "pipeline/surface/surface_shot.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

/// This is the one place that tells the kinds of run apart.
SharedShot make_shot(Preset preset, OpenFiles files) {
  if (files.meshes) return std::make_shared<const SurfaceShot>(std::move(preset), std::move(files));
  return std::make_shared<const SmokeShot>(std::move(preset), std::move(files));
}

void mark_idle_in_look(const Preset& preset, const LookFiles* files, IdleKeys& idle) {
  idle.mark_all_but(files == nullptr, "there is no look.exemplar", "look", {"exemplar"});
  idle.mark_if(files == nullptr, "there is no look.exemplar", {"picture.look_in_scene"});
  idle.mark_if(files != nullptr && !files->has_parameter(),
               "one exemplar leaves nothing to choose between; add look.others or "
               "look.parameter_map",
               {"feature", "features", "feature_scale", "feature_rise", "feature_life"}, "look.");
  idle.mark_if(!preset.appearance.features.empty(), "look.features takes its place",
               {"look.feature"});
  idle.mark_if(
      files != nullptr && !files->exemplars().front().is_video() && files->exemplars().size() == 1,
      "the exemplar is no video", {"look.remove_motion"});
  idle.mark_if(preset.appearance.files.exemplar.starts_with(builtin_prefix),
               "the exemplar is one of Billow's own", {"look.first", "look.last"});
}

}  // namespace

ChangeTimes change_times(std::span<const std::filesystem::path> files) {
  ChangeTimes times;
  for (const std::filesystem::path& file : files) {
    std::error_code missing;
    if (const auto time = std::filesystem::last_write_time(file, missing); !missing)
      times[file.string()] = time;
  }
  return times;
}

ChangeTimes change_times(std::span<const RunInput> inputs) {
  ChangeTimes times;
  for (const RunInput& input : inputs) times.merge(input.changes());
  return times;
}

SharedShot open_shot(Preset preset, OpenFiles files) {
  open_files(preset, files);
  return make_shot(std::move(preset), std::move(files));
}

int Shot::first_frame() const { return files_.state && smoke() ? files_.state->frame() + 1 : 1; }

SharedShot Shot::with(Preset edited) const { return open_shot(std::move(edited), files_); }

SharedShot Shot::with_same_files(Preset edited) const {
  return make_shot(std::move(edited), files_);
}

const SmokeShot& Shot::require_smoke(std::string_view use) const {
  if (smoke()) return *smoke();
  throw InputError(fmt::format("{} needs smoke, and this preset makes {}", use, description()));
}

IdleKeys Shot::idle_keys(WithSource with_source) const {
  Preset copy = preset_;
  const ParameterTable table = parameters_of(copy);
  IdleKeys idle(table);
  mark_idle_keys(table, with_source, idle);
  mark_idle_in_look(preset_, files_.look.get(), idle);
  idle.mark_if(!preset_.vdb.flame_temperature.is_on(), "vdb.flame_temperature.max is 0",
               {"vdb.flame_temperature.min"});
  return idle;
}

std::vector<std::string> Shot::notes() const {
  return files_.look ? files_.look->notes() : std::vector<std::string>{};
}

void RunInput::read_all() const {
  for (int first = 0; first < parts; first += parts_at_once) {
    run_apart(std::min(parts_at_once, parts - first), [&](int i) { read(first + i); });
  }
}

std::vector<RunInput> Shot::inputs() const {
  const LookFiles* look = files_.look.get();
  if (look == nullptr) return {};
  return {{.role = "exemplars",
           .path = "a file of the look's exemplars",
           .parts = look->paths().empty() ? 0 : 1,
           .checksum = [look](int) { return look->checksum(); },
           .changes = [look] { return change_times(look->paths()); }}};
}

std::vector<FrameNumber> Shot::numbers_from(int first) const {
  std::vector<FrameNumber> numbers;
  for (int frame = first; frame <= frames(); ++frame) numbers.push_back(number_of(frame));
  return numbers;
}

Alpha Shot::picture_alpha() const {
  return is_look_alone() ? Alpha::straight : preset_.picture.alpha_mode();
}

void Shot::check_features(const std::vector<std::string>& known) const {
  for (const FeatureTerm& term : preset_.appearance.terms()) {
    if (std::ranges::count(known, term.name) > 0) continue;
    throw InputError(fmt::format("look.{} cannot have \"{}\" here; there are {}",
                                 preset_.appearance.features.empty() ? "feature" : "features",
                                 shortened(term.name, 60), listed(known, "and")));
  }
}

}  // namespace billow
