#include "pipeline/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <set>
#include <string_view>
#include <vector>

#include "grid/channel.hpp"
#include "import/sequence.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

struct Peaks {
  float density = 0;
  float flame = 0;
  float temperature = 0;
};

/// Looks at the first, the middle and the last frame.
Peaks peaks_of(const Sequence& flow) {
  Peaks peaks{flow.peak_density()};
  const std::vector<std::string> names = flow.channel_names();
  const int last = flow.is_live() ? 0 : flow.frames() - 1;
  for (const int index : std::set{0, (last + 1) / 2, last}) {
    const StoredFrame frame = flow.read(index);
    peaks.density = std::max(peaks.density,
                             flow.options().density_unit * std::ranges::max(frame.density.values));
    for (std::size_t i = 0; i < names.size(); ++i) {
      const float peak = std::ranges::max(frame.channels[i].values);
      if (is_flame(names[i])) peaks.flame = std::max(peaks.flame, peak);
      if (names[i] == temperature_name) peaks.temperature = std::max(peaks.temperature, peak);
    }
  }
  return peaks;
}

/// Blender's temperatures are in thousands of kelvin. Far larger ones are in kelvin, and any others
/// are given the heat of a wood fire.
float kelvin_for(float hottest, float otherwise) {
  constexpr float coldest_in_thousands = 1.2F;
  constexpr float hottest_in_thousands = 10;
  constexpr float coldest_in_kelvin = 600;
  constexpr float wood_fire = 2000;
  constexpr float hardly_warm = 0.05F;
  if (hottest < hardly_warm || (hottest > coldest_in_thousands && hottest <= hottest_in_thousands))
    return otherwise;
  return hottest >= coldest_in_kelvin ? 1 : wood_fire / hottest;
}

bool sets_any(std::span<const std::string> settings, std::initializer_list<std::string> keys) {
  return std::ranges::any_of(settings, [&](const std::string& setting) {
    const std::string tidy = tidied_setting(setting);
    return std::ranges::count(keys, tidy.substr(0, tidy.find('='))) > 0;
  });
}

}  // namespace

void fit_fire(const Sequence& flow, RenderOptions& render, std::span<const std::string> settings) {
  constexpr float brightest_usual = 1.5F;
  if (!flow.burns()) return;
  const Peaks peaks = peaks_of(flow);
  if (!sets_any(settings, {"render.kelvin"}))
    render.kelvin = kelvin_for(peaks.temperature, render.kelvin);
  if (!sets_any(settings, {"render.flame", "render.fire"}) && peaks.flame > brightest_usual)
    render.flame = peaks.flame;
}

void fit_units(Preset& preset, OpenFiles& files, std::span<const std::string> settings) {
  // Dense smoke only looks wrong, so the other methods keep their arrays for it.
  const bool may_thin = preset.method == "guided" || preset.is_replay();
  for (const Role role : {Role::target, Role::source}) {
    const Sequence* flow = files.flow(role);
    if (flow == nullptr || !(flow->is_faint() || (flow->is_dense() && may_thin)) ||
        flow->selection().density_from == DensityFrom::speed ||
        sets_any(settings, {fmt::format("{}.files.density_unit", name_of(role)),
                            "transfer.mask_threshold", "render.opacity"}))
      continue;
    // A power of two leaves the exported values exact.
    constexpr float least_unit = 1e-29F;
    const float unit = std::exp2(std::round(std::log2(peaks_of(*flow).density)));
    preset.flow(role).files.density_unit =
        flow->is_faint() ? std::clamp(unit, least_unit, 1.0F) : std::min(unit, 1e9F);
  }
  open_files(preset, files);
  if (const Sequence* target = files.flow(Role::target)) fit_fire(*target, preset.render, settings);
}

}  // namespace billow
