#include "formats/video.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/files.hpp"
#include "formats/picture_file.hpp"

namespace billow {

void require_video_encoder() {
  if (!find_program("ffmpeg")) {
    throw InputError(
        "the export format mp4 needs ffmpeg, which is not on the PATH; install it, or export png");
  }
}

void write_video(const std::filesystem::path& path, const PictureSequence& pictures) {
  require_video_encoder();
  // The encoder needs even sides, so the last row or column is repeated.
  const Image first = read_picture(pictures.file(0));
  const std::string filters = fmt::format(
      "format=rgba,premultiply=inplace=1,format=gbrp,pad=iw+{0}:ih+{1},"
      "fillborders=right={0}:bottom={1}:mode=smear,"
      "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd,format=yuv420p,"
      "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv",
      first.width % 2, first.height % 2);
  replace_file(path, [&](const std::filesystem::path& partial) {
    // Run from the pictures' folder, so that nothing in its name is taken for a pattern.
    run_program(*find_program("ffmpeg"),
                {"-loglevel",
                 "error",
                 "-y",
                 "-framerate",
                 fmt::format("{}", pictures.options.fps),
                 "-start_number",
                 std::to_string(pictures.first),
                 "-i",
                 "frame_%04d.png",
                 "-frames:v",
                 std::to_string(pictures.count),
                 "-vf",
                 filters,
                 "-colorspace",
                 "bt709",
                 "-color_primaries",
                 "bt709",
                 "-color_trc",
                 "bt709",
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
