#include "formats/video.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/files.hpp"

namespace billow {

void require_video_encoder() {
  if (!find_program("ffmpeg")) {
    throw InputError(
        "the export format mp4 needs ffmpeg, which is not on the PATH; install it, or export png");
  }
}

void write_video(const std::filesystem::path& path, const PictureSequence& pictures) {
  require_video_encoder();
  replace_file(path, [&](const std::filesystem::path& partial) {
    // Run from the pictures' folder, so that nothing in its name is taken for a pattern.
    run_program(*find_program("ffmpeg"),
                {"-loglevel",
                 "error",
                 "-y",
                 "-framerate",
                 fmt::format("{}", pictures.fps),
                 "-start_number",
                 std::to_string(pictures.first),
                 "-i",
                 "frame_%04d.png",
                 "-frames:v",
                 std::to_string(pictures.count),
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
                pictures.folder);
  });
}

}  // namespace billow
