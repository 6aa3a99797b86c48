#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "core/platform.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/pictures/png.hpp"
#include "formats/pictures/video.hpp"
#include "support/files.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

Image random_picture(int width, int height, unsigned seed) {
  std::mt19937 random(seed);
  Image image(width, height);
  for (std::uint8_t& value : image.rgba) value = static_cast<std::uint8_t>(random());
  return image;
}

TEST(Png, IsDecodedToTheSamePixelsHoweverItIsWritten) {
  const TemporaryFolder folder;
  for (const auto& [width, height] : {std::pair(1, 1), {7, 3}, {20'000, 2}, {301, 199}}) {
    Image image = random_picture(width, height, width);
    write_png_by_rows(folder / "rows.png", width, height, [&](int y) { return image.at(0, y); });
    EXPECT_TRUE(read_png(folder / "rows.png").rgba == image.rgba);
    write_png(folder / "rgba.png", image, Alpha::straight);
    EXPECT_TRUE(read_png(folder / "rgba.png").rgba == image.rgba);
    write_png(folder / "rgb.png", image, Alpha::opaque);
    for (std::size_t i = 3; i < image.rgba.size(); i += 4) image.rgba[i] = 255;
    EXPECT_TRUE(read_png(folder / "rgb.png").rgba == image.rgba);
  }
}

/// Writes three pictures of one grey each.
PictureSequence grey_pictures(const TemporaryFolder& folder) {
  PictureSequence pictures{folder / "", {1, 2, 3}, {.fps = 24}};
  for (int index = 0; index < pictures.count(); ++index) {
    Image image(32, 32);
    std::ranges::fill(image.rgba, 60 * (index + 1));
    write_png(pictures.file(index), image, Alpha::opaque);
  }
  return pictures;
}

void expect_the_greys(const std::filesystem::path& video) {
  const std::vector<Image> frames = read_video(video, 100, 1 << 20);
  ASSERT_EQ(frames.size(), 3);
  for (int index = 0; index < 3; ++index) EXPECT_NEAR(*frames[index].at(9, 9), 60 * (index + 1), 4);
}

TEST(Video, OfUnevenTimesHasEachFrameOnce) {
  const TemporaryFolder folder;
  grey_pictures(folder);
  run_program(find_program("ffmpeg").value_or(""),
              {"-i", "frame_%04d.png", "-vf", "setpts=N*N/TB", "-c:v", "png", "uneven.mkv"},
              folder / "");
  expect_the_greys(folder / "uneven.mkv");
}

TEST(Video, WithoutTheBestEncoderIsWrittenWithANote) {
  const TemporaryFolder folder;
  EXPECT_EQ(check_video_encoder(), "");
  const std::string path = std::getenv("PATH");
  const std::string real = find_program("ffmpeg").value_or("");
  const auto hide_encoders = [&](const char* pattern) {
    write_file(folder / "ffmpeg",
               fmt::format("#!/bin/sh\ncase $* in *-encoders*) '{0}' \"$@\" | grep -vE '{1}';;\n"
                           "*libx264*) exit 1;;\n*) exec '{0}' \"$@\";;\nesac\n",
                           real, pattern));
    std::filesystem::permissions(folder / "ffmpeg", std::filesystem::perms::owner_all);
  };
  setenv("PATH", fmt::format("{}:{}", (folder / "").string(), path).c_str(), 1);
  hide_encoders(" (libx264|libopenh264) +lib|libopenh264");
  EXPECT_THAT(check_video_encoder(), HasSubstr("MPEG-4 Part 2"));
  write_video(folder / "video.mp4", grey_pictures(folder));
  expect_the_greys(folder / "video.mp4");
  hide_encoders("264|mpeg4");
  EXPECT_THAT(refusal([] { check_video_encoder(); }), HasSubstr("libx264"));
  setenv("PATH", path.c_str(), 1);
}

}  // namespace
}  // namespace billow
