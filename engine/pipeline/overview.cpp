#include "pipeline/overview.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "core/srgb.hpp"
#include "grid/channel.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"
#include "pipeline/units.hpp"
#include "render/tone.hpp"

namespace billow {
namespace {

/// Draws obstacles as opaque smoke of their own colour.
void add_obstacles(const Array& obstacles, vec3 smoke_colour, vec3 colour, Field& density,
                   std::vector<Channel>& channels) {
  constexpr float opaque = 3;
  for (int c = 0; c < 3; ++c) {
    const bool has_its_own = index_of(channels, colour_names[c]).has_value();
    if (!has_its_own) channels.push_back({std::string(colour_names[c]), Field(density.grid())});
    Field& values = channels[index_of(channels, colour_names[c]).value()].values;
    for_each_cell(density.samples(), [&](ivec3 cell) {
      if (!has_its_own) values[cell] = smoke_colour[c] * density[cell];
      if (*obstacles.at(cell) > 0) values[cell] = opaque * colour[c];
    });
  }
  for_each_cell(density.samples(), [&](ivec3 cell) {
    if (*obstacles.at(cell) > 0) density[cell] = opaque;
  });
}

Image draw_frame(const Sequence& flow, int index, const Preset& preset, int height) {
  const StoredFrame frame = flow.read(index);
  Field density(flow.grid());
  copy_to(frame.density, density);
  std::vector<Channel> channels = make_channels(flow.channel_names(), flow.grid());
  for (std::size_t i = 0; i < channels.size(); ++i) copy_to(frame.channels[i], channels[i].values);

  const float peak = flow.peak_density() / flow.options().density_unit;
  const float gain = peak > 0 && !flow.burns() ? 1 / peak : 1;
  const bool is_shown = flow.selection().has_smoke;
  for_each_cell(density.samples(), [&](ivec3 cell) { density[cell] *= is_shown ? gain : 0; });
  for (Channel& channel : channels) {
    if (is_colour(channel.name))
      for_each_cell(density.samples(), [&](ivec3 cell) { channel.values[cell] *= gain; });
  }
  if (!frame.obstacles.empty())
    add_obstacles(frame.obstacles, flow.burns() ? from_srgb(preset.render.soot) : vec3(1),
                  from_srgb(preset.render.obstacle), density, channels);
  const Subject subject{density, channels, {}, flow.burns() ? DensityIs::soot : DensityIs::smoke};
  return tone_mapped(draw_smoke(subject, preset, flow.number(index), {}, height),
                     preset.render.background, Alpha::opaque);
}

}  // namespace

std::vector<int> frames_of_overview(const Sequence& flow) {
  const std::set indices{0, flow.frames() / 2, flow.frames() - 1};
  return {indices.begin(), indices.end()};
}

Image draw_overview(const Sequence& flow, int height) {
  Preset preset;
  preset.render.ground = true;
  preset.camera.fit = Fit::domain;
  fit_fire(flow, preset.render, {});
  // A grey line parts the frames.
  constexpr std::uint8_t grey = 90;
  Image line(2, height);
  for (std::size_t i = 0; i < line.rgba.size(); ++i) line.rgba[i] = i % 4 == 3 ? 255 : grey;
  std::vector<Image> panels;
  for (const int index : frames_of_overview(flow)) {
    if (!panels.empty()) panels.push_back(line);
    panels.push_back(draw_frame(flow, index, preset, height));
  }
  return side_by_side(panels);
}

}  // namespace billow
