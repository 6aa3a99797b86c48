#pragma once

#include <cstdint>
#include <string>

#include "grid/grid.hpp"
#include "render/look.hpp"
#include "solver/scene.hpp"
#include "transfer/options.hpp"

namespace billow {

enum class MethodKind : std::uint8_t { transfer, none, direct };

inline constexpr std::size_t most_strokes = 20'000;

struct FlowSettings {
  Grid grid;
  Scene scene;

  bool operator==(const FlowSettings&) const = default;
};

FlowSettings default_target();
FlowSettings default_source();

/// Everything that decides a run and its pictures. The values here are the defaults of keys that a
/// preset file leaves out, so changing one changes what users' files mean.
struct Preset {
  static constexpr int version = 1;

  std::string description;
  int frames = 200;
  int seed = 1;
  int upres = 8;
  MethodKind method = MethodKind::transfer;
  FlowSettings target = default_target();
  FlowSettings source = default_source();
  TransferOptions transfer;
  PictureOptions picture;
  Look render;
  Camera camera;

  Grid fine_grid() const { return target.grid.refined(upres); }
  bool needs_source() const { return method == MethodKind::transfer; }
  bool operator==(const Preset&) const = default;
};

/// Throws `InputError` if values that are each in range do not fit together.
void check_consistency(const Preset& preset);

}  // namespace billow
