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
  // The frames' numbers need not be consecutive, so the encoder gets a list of the files.
  std::string list;
  for (int index = 0; index < pictures.count(); ++index)
    list += fmt::format("file {}\n", pictures.file(index).filename().string());
  const std::filesystem::path list_file = pictures.folder / ".frame_list.part";
  const RemovedAtExit removal(list_file);
  write_file(list_file, list);

  const std::string fps = fmt::format("{}", pictures.options.fps);
  replace_file(path, [&](const std::filesystem::path& partial) {
    std::vector<std::string> words{"-loglevel", "error", "-y"};
    // It runs in the pictures' folder, so that nothing in that name is taken for a protocol.
    words.insert(words.end(), {"-f", "concat", "-r", fps, "-i", list_file.filename().string()});
    words.insert(words.end(), {"-vf", filters, "-crf", "18", "-movflags", "+faststart"});
    for (const char* tag : {"-colorspace", "-color_primaries", "-color_trc"})
      words.insert(words.end(), {tag, "bt709"});
    words.insert(words.end(), {"-f", "mp4", "file:" + std::filesystem::absolute(partial).string()});
    run_program(*find_program("ffmpeg"), words, pictures.folder);
  });
}

}  // namespace billow
