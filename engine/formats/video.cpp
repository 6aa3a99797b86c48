#include "formats/video.hpp"

#include <fmt/format.h>
#include <cstdlib>

#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/files.hpp"
#include "formats/picture_file.hpp"
#include "formats/text.hpp"

namespace billow {

namespace {

/// A new folder among the system's temporary files, which is removed with all it holds.
struct TemporaryFolder {
  TemporaryFolder() : path((std::filesystem::temp_directory_path() / "billow-XXXXXX").string()) {
    if (mkdtemp(path.data()) == nullptr) throw std::runtime_error("cannot make the folder " + path);
  }
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  std::string path;
};

/// Writes the first frames into `folder`, and returns their files in order.
std::vector<std::filesystem::path> decode_video(const std::filesystem::path& video, int frames,
                                                const std::string& folder) {
  const std::optional<std::filesystem::path> ffmpeg = find_program("ffmpeg");
  if (!ffmpeg)
    throw InputError(
        fmt::format("{}: a video needs ffmpeg, which is not on the PATH; install it, or give a "
                    "folder of pictures",
                    video.string()));
  try {
    // The lists keep a playlist in disguise from opening anything else.
    run_program(*ffmpeg,
                {"-loglevel", "error", "-y", "-protocol_whitelist", "file", "-format_whitelist",
                 "mov,matroska,avi,gif", "-i", "file:" + std::filesystem::absolute(video).string(),
                 "-vsync", "passthrough", "-frames:v", std::to_string(frames), "-pix_fmt", "rgba",
                 "-compression_level", "1", "frame_%04d.png"},
                folder);
  } catch (const std::runtime_error& fault) {
    throw InputError(
        fmt::format("{}: it cannot be read as a video ({})", video.string(), fault.what()));
  }
  std::vector<std::filesystem::path> files;
  for (int number = 1;; ++number) {
    const auto file = std::filesystem::path(folder) / NumberedFiles{"frame", "png"}.name(number);
    if (!std::filesystem::exists(file)) break;
    files.push_back(file);
  }
  if (files.empty()) throw InputError(video.string() + ": it has no frames");
  return files;
}

}  // namespace

bool is_video_file(const std::filesystem::path& path) {
  constexpr std::array<std::string_view, 6> extensions{".mp4",  ".mov", ".mkv",
                                                       ".webm", ".avi", ".gif"};
  return std::ranges::count(extensions, lower_case(path.extension().string())) > 0;
}

std::vector<Image> read_video(const std::filesystem::path& path, int frames,
                              std::size_t most_bytes) {
  const TemporaryFolder folder;
  const std::size_t room =
      most_bytes / read_picture(decode_video(path, 1, folder.path).front()).rgba.size();
  const auto files =
      decode_video(path, static_cast<int>(std::min<std::size_t>(frames, room + 1)), folder.path);
  if (files.size() > room)
    throw InputError(
        fmt::format("{}: only {} of its frames fit in the limit of {:g} GB; set look.last",
                    path.string(), room, static_cast<double>(most_bytes) / 1e9));
  std::vector<Image> images;
  images.reserve(files.size());
  for (const std::filesystem::path& file : files) images.push_back(read_picture(file));
  return images;
}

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
