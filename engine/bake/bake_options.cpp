#include "bake/bake_options.hpp"

#include <fmt/format.h>

namespace billow {

std::string redo_flag(const Shot& shot, FrameRange frames) {
  return fmt::format("--redo={}-{}", shot.number_of(frames.first), shot.number_of(frames.last));
}

std::string describe(const Shot& shot, FrameRange frames) {
  if (frames.first == frames.last) return fmt::format("frame {}", shot.number_of(frames.first));
  return fmt::format("frames {} to {}", shot.number_of(frames.first), shot.number_of(frames.last));
}

}  // namespace billow
