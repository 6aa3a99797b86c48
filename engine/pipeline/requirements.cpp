#include "pipeline/requirements.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/platform.hpp"
#include "grid/size.hpp"
#include "methods/method_info.hpp"
#include "solver/solver.hpp"
#include "surface/texturing.hpp"

namespace billow {
namespace {

double channel_bytes(const Footprint& footprint, std::size_t channels) {
  return static_cast<double>(channels) * field_bytes(footprint.box, footprint.share_of_rows);
}

double flow_bytes(const FlowSettings& flow) {
  const std::size_t for_reflection = flow.scene.reflection ? flow.grid.dim() : 0;
  return Solver::bytes_needed(flow.grid) +
         channel_bytes({flow.grid}, flow.channels().size() + for_reflection);
}

}  // namespace

void require_smoke(const Preset& preset, std::string_view use) {
  if (preset.surface.is_on())
    throw InputError(fmt::format("{} needs smoke, and this preset textures a surface", use));
}

double bytes_needed(const Preset& preset, WithSource with_source) {
  constexpr double bytes_per_styled_pixel = 350;
  const std::vector<std::string> channels = preset.result_channels();
  // Colours need a copy of the density to follow it.
  const std::size_t fine_channels =
      channels.size() + (std::ranges::any_of(channels, is_colour) ? 1 : 0);
  double bytes = flow_bytes(preset.target) + preset.method_info().bytes_needed(preset) +
                 channel_bytes(preset.method_info().footprint(preset), fine_channels);
  if (with_source == WithSource::always || preset.needs_source())
    bytes += flow_bytes(preset.source);
  if (preset.surface.is_on())
    bytes += SurfaceTexturing::bytes_needed(preset.surface, preset.meshes.value.get());
  if (preset.has_look())
    bytes += bytes_per_styled_pixel * static_cast<double>(preset.look_grid().cells().volume());
  return bytes;
}

void check_runnable(const Preset& preset, WithSource with_source, double other_bytes) {
  check_consistency(preset);
  const double needed = bytes_needed(preset, with_source) + other_bytes + program_bytes;
  if (needed <= memory_limit()) return;
  throw InputError(fmt::format(
      "a {} result from a {} source needs about {} of memory, and there is {}; lower target.size, "
      "upres or source.size",
      describe(preset.fine_grid()), describe(preset.source.grid), describe_bytes(needed),
      describe_bytes(memory_limit())));
}

}  // namespace billow
