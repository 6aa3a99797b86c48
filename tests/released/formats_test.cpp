#include <gmock/gmock.h>

#include <billow/billow.hpp>
#include <sstream>

#include "released/released.hpp"

namespace billow::released {
namespace {

/// Bakes the preset of a bake of 0.2 again, and expects the same files. Returns what it printed.
std::string bake_again(const std::string& name, const std::string& formats,
                       const TemporaryFolder& folder) {
  const std::filesystem::path then = copy_bake("0.2/" + name, folder);
  std::string events = output_of(run_billow(
      {"bake", then / "preset.json", "--out", folder / "now", "--export", formats, "--json"}));
  expect_bake_kept(then, folder / "now");
  return events;
}

void expect_size_kept(const std::filesystem::path& then, const std::filesystem::path& now) {
  const Image old = read_png(then);
  const Image image = read_png(now);
  EXPECT_EQ(std::pair(image.width, image.height), std::pair(old.width, old.height));
}

TEST(ReleasedFormats, KeepTheirFilesAndEvents) {
  const TemporaryFolder folder;
  std::istringstream events(bake_again("formats", "exr,vti,flipbook", folder));
  std::istringstream old_events(contents_of(pinned("0.2/events.jsonl")));
  for (nlohmann::json then, now; !(old_events >> std::ws).eof();) {
    old_events >> then;
    events >> now;
    if (then.erase("bytes") > 0) {
      EXPECT_GT(now.at("bytes").get<double>(), 0);
    }
    expect_kept(then, now);
  }
  EXPECT_EQ(contents_of(folder / "now/vti/frames.pvd"),
            contents_of(folder / "formats/vti/frames.pvd"));
  expect_size_kept(folder / "formats/flipbook.png", folder / "now/flipbook.png");

  const FrameData frame = Simulation::from_files(folder / "now/vti").frame(1);
  const FrameData old_frame = Simulation::from_files(folder / "formats/vti").frame(1);
  ASSERT_GE(old_frame.fields.size(), 3);
  for (const auto& [name, old] : old_frame.fields) {
    EXPECT_THAT(frame.fields.at(name).values,
                testing::Pointwise(testing::FloatNear(1e-3F), old.values))
        << name;
  }
}

TEST(ReleasedFormats, ALookKeepsItsFiles) {
  const TemporaryFolder folder;
  bake_again("look", "png", folder);
  expect_size_kept(folder / "look/png/frame_0002.png", folder / "now/png/frame_0002.png");
}

TEST(ReleasedFormats, ASurfaceKeepsItsMeshes) {
  const TemporaryFolder folder;
  bake_again("surface", "ply,png", folder);
  const auto header_of = [&](const std::string& bake) {
    const std::string bytes = contents_of(folder / bake / "ply/frame_0002.ply");
    return bytes.substr(0, bytes.find("end_header"));
  };
  EXPECT_EQ(header_of("now"), header_of("surface"));
  expect_size_kept(folder / "surface/png/frame_0002.png", folder / "now/png/frame_0002.png");
}

TEST(ReleasedFormats, ABakeOfASurfaceIsLengthenedWithoutRewritingItsFrames) {
  const TemporaryFolder folder;
  const std::filesystem::path bake = copy_bake("0.2/surface", folder);
  backdate(bake / "ply/frame_0002.ply");
  output_of(run_billow({"bake", bake / "preset.json", "--out", bake, "--frames", "3", "--export",
                        "ply,png", "--resume"}));
  EXPECT_TRUE(is_still_backdated(bake / "ply/frame_0002.ply"));
  expect_whole_rows(bake / "stats.csv", 1, 3);
}

}  // namespace
}  // namespace billow::released
