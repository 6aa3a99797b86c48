#pragma once

#include <filesystem>

#include "formats/writers.hpp"

namespace billow {

/// Throws `InputError` if ffmpeg is not installed, or has no encoder for an MP4. Returns a note if
/// it lacks the best one.
std::string check_video_encoder();

/// Encodes the pictures as an MP4. What is transparent in them turns black.
void write_video(const std::filesystem::path& path, const PictureSequence& pictures);

/// The memory that ffmpeg takes to do so, for `count` pictures of that size.
double video_bytes(glm::ivec2 picture, int count, const MovieOptions& options);

/// Goes by the extension: MP4, MOV, MKV, WebM, AVI or GIF.
bool is_video_file(const std::filesystem::path& path);
/// Has ffmpeg decode up to `frames` frames. Throws `InputError`, naming the file, if it cannot, or
/// if they would take more than `most_bytes`.
std::vector<Image> read_video(const std::filesystem::path& path, int frames,
                              std::size_t most_bytes);

}  // namespace billow
