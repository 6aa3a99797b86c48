#include "bake/bake_options.hpp"

#include <fmt/format.h>

namespace billow {

std::string redo_flag(const Preset& preset, FrameRange frames) {
  return fmt::format("--redo={}-{}", preset.number_of(frames.first), preset.number_of(frames.last));
}

std::string describe(const Preset& preset, FrameRange frames) {
  if (frames.first == frames.last) return fmt::format("frame {}", preset.number_of(frames.first));
  return fmt::format("frames {} to {}", preset.number_of(frames.first),
                     preset.number_of(frames.last));
}

}  // namespace billow
