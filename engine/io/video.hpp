#pragma once

#include <filesystem>

namespace billow {

/// Throws `InputError` if ffmpeg is not installed.
void require_video_encoder();

/// Encodes `count` pictures, from `pictures`/frame_`first`.png on, as an MP4. What is transparent
/// in them turns black. The file appears whole or not at all.
void write_video(const std::filesystem::path& path, const std::filesystem::path& pictures,
                 int first, int count, double fps);

}  // namespace billow
