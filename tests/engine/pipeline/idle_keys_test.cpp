#include <gmock/gmock.h>

#include <random>

#include "bake/export_options.hpp"
#include "core/overloaded.hpp"
#include "formats/files.hpp"
#include "preset/changes.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::ElementsAre;

/// Gives a number, a switch, a vector or a choice another value. Returns whether it is one of
/// those.
bool change_at_random(const Parameter& parameter, std::mt19937& random) {
  const Range& range = parameter.range;
  const auto draw = [&] {
    return static_cast<float>(
        std::uniform_real_distribution(range.slider_min, range.slider_max)(random));
  };
  const auto draw_vector = [&](vec3* value) { *value = {draw(), draw(), draw()}; };
  bool is_changed = true;
  std::visit(
      Overloaded{[](bool* value) { *value = !*value; }, [&](float* value) { *value = draw(); },
                 [&](int* value) {
                   *value = static_cast<int>(*value + 2 <= range.max ? *value + 2 : range.min);
                 },
                 [](std::optional<int>* value) { *value = value->value_or(1) + 2; },
                 [&](const Vector& vector) { draw_vector(vector.value); },
                 [&](const Colour& colour) { draw_vector(colour.value); },
                 [](const Choice& choice) { choice.set(choice.get() == 0 ? 1 : 0); },
                 [&](const auto& /*other*/) { is_changed = false; }},
      parameter.binding);
  return is_changed;
}

/// The arrays and the picture of the last frame.
std::pair<std::vector<Array>, std::vector<std::uint8_t>> outcome_of(const Preset& preset) {
  const std::unique_ptr<Pipeline> pipeline = open_shot(preset)->start({});
  while (pipeline->stats().frame < preset.frames) pipeline->advance();
  std::vector<Array> arrays;
  for (const NamedField& field : select_fields(pipeline->shot().fields(), {}))
    field.copy(*pipeline, arrays.emplace_back());
  return {arrays, shown_picture(*pipeline).rgba};
}

TEST(IdleKeys, ChangeNoArrayAndNoPicture) {
  const TemporaryFolder folder;
  write_as_uni(folder / "sim", record_plume(2, 8));
  std::vector<Preset> presets{small_preset(3), importing(2, folder / "sim"), library_preset(2),
                              load_preset("foam", {"surface.samples=1000"})};
  for (const char* setting :
       {"method=none", "method=direct", "method=wavelet", "method=guided", "transfer.seams=blend",
        "look.exemplar=builtin:fire", "target.emitters.0.temperature=2",
        R"(target.obstacles=[{"shape": "box"}, {"shape": "cylinder"}])"})
    apply_setting(presets.emplace_back(small_preset(2)), setting);
  apply_settings(presets.emplace_back(small_preset(2)), {"method=guided", "guided.example=0"});
  std::mt19937 random(5);
  for (Preset& preset : presets) {
    SCOPED_TRACE(&preset - presets.data());
    preset.frames = 4;
    preset.picture.height = 48;
    preset.regions.resize(1);
    const IdleKeys idle = open_shot(preset)->idle_keys(WithSource::if_needed);
    Preset changed = preset;
    int count = 0;
    for (const Parameter& parameter : parameters_of(changed)) {
      if (!idle.reason_for(parameter.key).empty() && change_at_random(parameter, random)) ++count;
    }
    EXPECT_GT(count, 50);
    const auto expected = outcome_of(preset);
    if (outcome_of(changed) == expected) continue;
    ADD_FAILURE() << "an idle key has an effect";
    for (const std::string& setting : settings_between(preset, changed)) {
      Preset with_one = preset;
      apply_setting(with_one, setting);
      EXPECT_TRUE(outcome_of(with_one) == expected) << setting;
    }
  }
}

std::vector<std::string> notes_for(const std::string& name,
                                   const std::vector<std::string>& settings,
                                   const ExportOptions& exports = {}) {
  Preset preset = load_preset(name, settings);
  return exports.idle_keys(*open_shot(preset)).notes_on(changed_keys(preset, name, settings));
}

TEST(IdleKeys, AreNamedIfTheUserChangedThem) {
  const TemporaryFolder folder;
  write_as_uni(folder / "sim", record_plume(2, 3));
  const std::string path = "target.path=" + (folder / "sim").string();
  EXPECT_THAT(notes_for("obstacle-2d", {path, "target.advection=semi_lagrangian"}), ElementsAre());
  EXPECT_THAT(
      notes_for("plume-2d", {path, R"(target={"emitters": [{"radius": 0.2}], "drag": 1})"}),
      ElementsAre(
          "target.drag and target.emitters have no effect, as the target comes from files"));
  EXPECT_THAT(notes_for("plume-2d", {"vdb.half=true", "wavelet.strength=2", "transfer.gamma=3"}),
              ElementsAre("vdb.half has no effect, as no vdb is exported",
                          "wavelet.strength has no effect, as the method is transfer"));

  write_file(folder / "own.json", R"({"method": "none", "source": {"drag": 1}, "seed": 1})");
  EXPECT_THAT(notes_for(folder / "own.json", {}),
              ElementsAre("source.drag has no effect, as this run uses no source"));
  EXPECT_THAT(notes_for(folder / "own.json", {}, {{"npz"}, {"source_density"}}), ElementsAre());
}

}  // namespace
}  // namespace billow
