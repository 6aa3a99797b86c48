#include "formats/pictures/video.hpp"

#include <fmt/format.h>

#include <cmath>
#include <sstream>

#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/files.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/text.hpp"

namespace billow {

namespace {

/// Writes the first frames into `folder`, and returns their files in order.
std::vector<std::filesystem::path> decode_video(const std::filesystem::path& video, int frames,
                                                const std::filesystem::path& folder) {
  const std::optional<std::filesystem::path> ffmpeg = find_program("ffmpeg");
  if (!ffmpeg)
    throw InputError(
        fmt::format("{}: a video needs ffmpeg, which is not on the PATH; install it, or give a "
                    "folder of pictures",
                    video.string()));
  try {
    // The lists keep a playlist in disguise from opening anything else. With a rate for the input,
    // every version of ffmpeg ignores the frames' own times, and so neither drops nor repeats one.
    run_program(
        *ffmpeg,
        {"-loglevel", "error", "-y", "-protocol_whitelist", "file", "-format_whitelist",
         "mov,matroska,avi,gif", "-r", "25", "-i",
         "file:" + std::filesystem::absolute(video).string(), "-frames:v", std::to_string(frames),
         "-pix_fmt", "rgba", "-compression_level", "1", "frame_%04d.png"},
        folder);
  } catch (const std::runtime_error& fault) {
    throw InputError(
        fmt::format("{}: it cannot be read as a video ({})", video.string(), fault.what()));
  }
  std::vector<std::filesystem::path> files = NumberedFiles{"frame", "png"}.list(folder);
  if (files.empty()) throw InputError(video.string() + ": it has no frames");
  return files;
}

struct VideoEncoder {
  std::string_view name;
  std::string_view note;
  std::array<std::string_view, 2> quality;
};

/// The best comes first.
constexpr std::array video_encoders{
    VideoEncoder{"libx264", "", {"-crf", "18"}},
    VideoEncoder{"libopenh264",
                 "This ffmpeg lacks libx264, so OpenH264 encodes the video, into a larger file",
                 {"-b:v", "40M"}},
    VideoEncoder{"mpeg4",
                 "This ffmpeg has no H.264 encoder, so the video is MPEG-4 Part 2, which browsers "
                 "do not play; install one with libx264",
                 {"-q:v", "2"}}};

std::filesystem::path ffmpeg_for_export() {
  if (const std::optional<std::filesystem::path> ffmpeg = find_program("ffmpeg")) return *ffmpeg;
  throw InputError(
      "the export format mp4 needs ffmpeg, which is not on the PATH; install it, or export png");
}

const VideoEncoder& best_video_encoder() {
  const std::filesystem::path ffmpeg = ffmpeg_for_export();
  const std::string listing =
      run_program(ffmpeg, {"-loglevel", "error", "-encoders"}, ffmpeg.parent_path());
  for (const VideoEncoder& encoder : video_encoders) {
    // The column of names is padded with spaces, and the descriptions beside it are not.
    if (listing.find(fmt::format(" {}  ", encoder.name)) != std::string::npos) return encoder;
  }
  throw InputError(fmt::format(
      "the export format mp4 needs an ffmpeg with libx264, and {} has no encoder for it; install "
      "another, or export png",
      ffmpeg.string()));
}

/// Some versions of ffmpeg succeed although they could not write the end of their file.
void require_frames_in(const std::string& video, int count, const std::filesystem::path& folder) {
  std::istringstream packets(run_program(
      ffmpeg_for_export(),
      {"-loglevel", "error", "-xerror", "-i", video, "-c", "copy", "-f", "framecrc", "-"}, folder));
  int found = 0;
  for (std::string line; std::getline(packets, line);) found += line.starts_with("0,") ? 1 : 0;
  if (found != count)
    throw std::runtime_error(fmt::format("ffmpeg wrote {} of {} frames", found, count));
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
      most_bytes / read_picture(decode_video(path, 1, folder.path()).front()).rgba.size();
  const auto files =
      decode_video(path, static_cast<int>(std::min<std::size_t>(frames, room + 1)), folder.path());
  if (files.size() > room)
    throw InputError(
        fmt::format("{}: only {} of its frames fit in the limit of {:g} GB; set look.last",
                    path.string(), room, static_cast<double>(most_bytes) / 1e9));
  std::vector<Image> images;
  images.reserve(files.size());
  for (const std::filesystem::path& file : files) images.push_back(read_picture(file));
  return images;
}

std::string check_video_encoder() {
  const std::filesystem::path ffmpeg = ffmpeg_for_export();
  if (!std::isfinite(address_space_left())) return std::string(best_video_encoder().note);
  try {
    // ffmpeg maps far more than it uses, and how much only shows in a trial.
    const VideoEncoder& encoder = best_video_encoder();
    run_program(ffmpeg,
                {"-loglevel", "error", "-f", "lavfi", "-i", "color=size=1280x720:duration=1",
                 "-c:v", std::string(encoder.name), "-f", "null", "-"},
                ffmpeg.parent_path());
    return std::string(encoder.note);
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error&) {
    throw InputError(
        "ffmpeg cannot encode an mp4 within the limit on address space (ulimit -v or -d)");
  }
}

double video_bytes(glm::ivec2 picture, int count, const MovieOptions& /*options*/) {
  // These are fitted to libx264, which holds the frames that it looks ahead to.
  constexpr double for_the_program = 60e6;
  constexpr double for_a_pixel = 60;
  constexpr double for_a_held_pixel = 4.5;
  constexpr int most_held = 55;
  return for_the_program +
         (for_a_pixel + for_a_held_pixel * std::min(count, most_held)) * picture.x * picture.y;
}

void write_video(const std::filesystem::path& path, const PictureSequence& pictures) {
  const VideoEncoder& encoder = best_video_encoder();
  // The encoder needs even sides, so the last row or column is repeated.
  const glm::ivec2 size = pictures.picture_size();
  const std::string filters = fmt::format(
      "format=rgba,premultiply=inplace=1,format=gbrp,pad=iw+{0}:ih+{1},"
      "fillborders=right={0}:bottom={1}:mode=smear,"
      "scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd,format=yuv420p,"
      "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv",
      size.x % 2, size.y % 2);
  // The frames' numbers need not be consecutive, so the encoder gets a list of the files.
  std::string list;
  for (int index = 0; index < pictures.count(); ++index)
    list += fmt::format("file {}\n", pictures.file(index).filename().string());
  const std::filesystem::path list_file = pictures.folder / ".frame_list.part";
  const RemovedAtExit removal(list_file);
  write_file(list_file, list);

  const std::string fps = fmt::format("{}", pictures.options.fps);
  replace_file(path, [&](const std::filesystem::path& partial) {
    const std::string video = "file:" + std::filesystem::absolute(partial).string();
    std::vector<std::string> words{"-loglevel", "error", "-xerror", "-y"};
    // It runs in the pictures' folder, so that nothing in that name is taken for a protocol.
    words.insert(words.end(), {"-f", "concat", "-r", fps, "-i", list_file.filename().string()});
    words.insert(words.end(), {"-vf", filters, "-c:v", std::string(encoder.name)});
    words.insert(words.end(), encoder.quality.begin(), encoder.quality.end());
    for (const char* tag : {"-colorspace", "-color_primaries", "-color_trc"})
      words.insert(words.end(), {tag, "bt709"});
    words.insert(words.end(), {"-movflags", "+faststart", "-f", "mp4", video});
    try {
      run_program(ffmpeg_for_export(), words, pictures.folder);
      require_frames_in(video, pictures.count(), pictures.folder);
    } catch (const std::runtime_error& fault) {
      throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), fault.what()));
    }
  });
}

}  // namespace billow
