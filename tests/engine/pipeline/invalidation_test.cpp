#include <gmock/gmock.h>

#include "core/overloaded.hpp"
#include "methods/library/options.hpp"
#include "methods/method_list.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

/// Gives a parameter another value within its range. Returns false if its kind has no simple one.
bool nudge(const Parameter& parameter) {
  const Range& range = parameter.range;
  return std::visit(
      Overloaded{[](bool* value) {
                   *value = !*value;
                   return true;
                 },
                 [&](int* value) {
                   *value += *value < range.max ? 1 : -1;
                   return true;
                 },
                 [](std::optional<int>* value) {
                   *value = value->value_or(1) + 1;
                   return true;
                 },
                 [&](float* value) {
                   const double raised = 1.5 * *value + 0.1;
                   *value = static_cast<float>(raised < range.max ? raised : *value / 2);
                   return true;
                 },
                 [](const Vector& vector) {
                   vector.value->x += 0.05F;
                   return true;
                 },
                 [](const Choice& choice) {
                   choice.set((choice.get() + 1) % static_cast<int>(choice.names.size()));
                   return true;
                 },
                 [](const List& list) {
                   list.resize(list.size + 1);
                   return true;
                 },
                 [](const auto&) { return false; }},
      parameter.binding);
}

/// The third frame's arrays and divergence.
auto third_frame(const Preset& preset) {
  SmokePipeline pipeline(preset, {WithSource::always});
  while (pipeline.stats().frame < 3) pipeline.advance();
  return std::tuple(to_array(pipeline.method().density()), to_array(pipeline.method().velocity()),
                    pipeline.stats().divergence);
}

TEST(LongInvalidation, NoChangeThatKeepsAFrameWouldHaveAlteredIt) {
  for (const MethodInfo* method : all_methods()) {
    Preset preset = library_preset(2);
    preset.method = method->name;
    preset.options<LibraryOptions>().descriptor = DescriptorKind::plain;
    const auto expected = third_frame(preset);
    int kept = 0;
    for (std::size_t i = 0, count = parameters_of(preset).size(); i < count; ++i) {
      Preset changed = preset;
      const Parameter parameter = parameters_of(changed)[i];
      const bool needs_an_exemplar = parameter.key == "look.others";
      if (needs_an_exemplar || !nudge(parameter) ||
          invalidation_between(preset, changed).concerns_method())
        continue;
      ++kept;
      EXPECT_TRUE(third_frame(changed) == expected) << method->name << ", " << parameter.key;
    }
    EXPECT_GT(kept, 30);
  }
}

TEST(Invalidations, ReachOnlyWhatDependsOnTheChange) {
  constexpr int none = Invalidation::none;
  const auto effect = [](const char* method, const char* setting) {
    Preset before = library_preset(2);
    before.method = method;
    Preset after = before;
    apply_setting(after, setting);
    const Invalidation invalid = invalidation_between(before, after);
    return std::tuple(invalid.target, invalid.source, invalid.result, invalid.detail == 1);
  };
  EXPECT_EQ(effect("transfer", "render.opacity=5"), std::tuple(none, none, none, false));
  EXPECT_EQ(effect("transfer", "wavelet.strength=2"), std::tuple(none, none, none, false));
  EXPECT_EQ(effect("transfer", "transfer.gamma=9"), std::tuple(none, none, none, true));
  EXPECT_EQ(effect("wavelet", "wavelet.particles=2"), std::tuple(none, none, 1, false));
  EXPECT_EQ(effect("direct", "regions=[{}]"), std::tuple(none, none, none, false));
  EXPECT_EQ(effect("none", "target.follow=0.5"), std::tuple(none, none, 1, false));
  EXPECT_EQ(effect("none", "source.strokes=[[6,0,0,1,0,0.1]]"), std::tuple(none, 6, 6, false));
  EXPECT_EQ(effect("library", "source.strokes=[[6,0,0,1,0,0.1]]"), std::tuple(none, 6, 1, false));
  EXPECT_EQ(effect("none", "target.emitters=[{},{}]"), std::tuple(1, none, 1, false));
  EXPECT_EQ(effect("none", "seed=5"), std::tuple(1, 1, 1, false));
}

}  // namespace

}  // namespace billow
