#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numbers>
#include <numeric>

#include "formats/volumes/npz.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

Array last_density(const std::vector<StoredFrame>& frames, const std::string& method) {
  const TemporaryFolder folder;
  write_as_uni(folder / "", frames);
  SmokePipeline pipeline(upres_preset(
      {.path = folder / "", .settings = {"method=" + method, "target.files.velocity_scale=1"}}));
  for (std::size_t frame = 0; frame < frames.size(); ++frame) pipeline.advance();
  Array density;
  pipeline.shot().fields().front().copy(pipeline, density);
  return density;
}

TEST(ImportedValues, FaintSmokeKeepsItsMass) {
  std::vector<StoredFrame> frames = record_plume(2, 5);
  for (StoredFrame& frame : frames) {
    for (float& density : frame.density.values) density *= 1e-6F;
  }
  const auto sum = [](const Array& array) {
    return std::accumulate(array.values.begin(), array.values.end(), 0.0);
  };
  for (const char* method : {"guided", "none"})
    EXPECT_NEAR(sum(last_density(frames, method)) / 16 / sum(frames.back().density), 1, 0.15)
        << method;
}

TEST(ImportedValues, APuffThatNothingFeedsKeepsItsMass) {
  const Grid grid(2, {20, 28, 1});
  std::vector<StoredFrame> frames;
  for (int frame = 0; frame < 16; ++frame) {
    const vec3 centre(10, 7 + 0.5F * static_cast<float>(frame), 0.5F);
    frames.push_back(
        {to_array(field_of(
             grid, [&](vec3 p) { return std::exp(-glm::dot(p - centre, p - centre) / 8); })),
         to_array(faces_of(grid, [](vec3) { return vec3(0, 0.5F, 0); }))});
  }
  const std::vector<float> fine = last_density(frames, "guided").values;
  EXPECT_NEAR(std::accumulate(fine.begin(), fine.end(), 0.0) / 16 / (8 * std::numbers::pi), 1,
              0.08);
}

TEST(ImportedValues, InflowMakesNoHolesInABackground) {
  const Grid grid(2, {20, 24, 1});
  std::vector<StoredFrame> frames;
  for (const float time : {0.0F, 1.0F, 2.0F, 3.0F}) {
    frames.push_back(
        {to_array(field_of(grid, [&](vec3 p) { return 1.1F + 0.1F * std::sin((p.y - time) / 3); })),
         to_array(faces_of(grid, [](vec3) { return vec3(0, 1, 0); }))});
  }
  for (const char* method : {"guided", "none"})
    EXPECT_GT(std::ranges::min(last_density(frames, method).values), 0.9F) << method;
}

TEST(ImportedValues, FlamesInKelvinAreDrawnSo) {
  const TemporaryFolder folder;
  for (int number = 0; const StoredFrame& frame : record_plume(2, 3)) {
    Array temperature = frame.density;
    for (float& value : temperature.values) value = 300 + 1500 * value;
    write_npz(
        folder / fmt::format("f{}.npz", number++),
        std::array{NamedArray{"density", frame.density}, NamedArray{"flames", frame.density},
                   NamedArray{"temperature", temperature}, NamedArray{"velocity", frame.velocity}});
  }
  const Preset preset = upres_preset({.path = folder / ""});
  EXPECT_TRUE(setup_of(preset).burns(Role::target));
  EXPECT_EQ(preset.render.kelvin, 1);
}

}  // namespace
}  // namespace billow
