#include "io/video.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/program.hpp"
#include "io/files.hpp"

namespace billow {

void require_video_encoder() {
  if (!find_program("ffmpeg")) {
    throw InputError(
        "the export format mp4 needs ffmpeg, which is not on the PATH; install it, or export png");
  }
}

void write_video(const std::filesystem::path& path, const std::filesystem::path& pictures,
                 int first, int count, double fps) {
  require_video_encoder();
  replace_file(path, [&](const std::filesystem::path& partial) {
    // Run from the pictures' folder, so that nothing in its name is taken for a pattern.
    run_program(*find_program("ffmpeg"),
                {"-loglevel",
                 "error",
                 "-y",
                 "-framerate",
                 fmt::format("{}", fps),
                 "-start_number",
                 std::to_string(first),
                 "-i",
                 "frame_%04d.png",
                 "-frames:v",
                 std::to_string(count),
                 "-vf",
                 "format=rgba,premultiply=inplace=1,pad=ceil(iw/2)*2:ceil(ih/2)*2",
                 "-pix_fmt",
                 "yuv420p",
                 "-crf",
                 "18",
                 "-movflags",
                 "+faststart",
                 "-f",
                 "mp4",
                 "file:" + std::filesystem::absolute(partial).string()},
                pictures);
  });
}

}  // namespace billow
