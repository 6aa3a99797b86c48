#pragma once

#include <filesystem>

#include "formats/writers.hpp"

namespace billow {

/// Throws `InputError` if ffmpeg is not installed.
void require_video_encoder();

/// Encodes the pictures as an MP4. What is transparent in them turns black.
void write_video(const std::filesystem::path& path, const PictureSequence& pictures);

}  // namespace billow
