#include "appearance/sheets.hpp"

#include "appearance/optical_flow.hpp"
#include "grid/resize.hpp"

namespace billow {
namespace {

enum class Edges : std::uint8_t { faded, clamped };

/// Resizes `image` to `size` and centres it in `tile`. Faded edges hide where the border of the
/// image cuts the exemplar off.
Colours centred_in(const Grid& tile, const Image& image, glm::ivec2 size, Edges edges) {
  constexpr float side_over_fade_width = 25;
  const Colours colours = to_colours(resized_image(image, size.x, size.y));
  const ivec3 corner((glm::ivec2(tile.size()) - size) / 2, 0);
  const float fade =
      std::max(static_cast<float>(std::min(size.x, size.y)) / side_over_fade_width, 1.0F);
  return planes_of<4>([&](int channel) {
    return plane_of(tile, [&](ivec3 p) {
      const glm::ivec2 from_edge =
          glm::min(glm::ivec2(p - corner), size - 1 - glm::ivec2(p - corner));
      const float share =
          glm::smoothstep(-1.0F, fade, static_cast<float>(std::min(from_edge.x, from_edge.y)));
      return (edges == Edges::faded ? share : 1) *
             colours[channel][colours[channel].samples().nearest(p - corner)];
    });
  });
}

/// Returns the brightness, normalised from 0 in the exemplar's darkest parts to 1 in its brightest.
Field parameter_by_brightness(const Colours& colours, float blur) {
  const Field cover = blurred_by(colours[3], blur);
  const Field light = blurred_by(brightness_of(colours), blur);
  const Field level =
      plane_of(cover.grid(), [&](ivec3 p) { return light[p] / std::max(cover[p], 1e-3F); });
  constexpr float dark_quantile = 0.1F;
  constexpr float bright_quantile = 0.95F;
  constexpr float min_cover = 0.1F;
  const float least = quantile(level, dark_quantile, cover, min_cover);
  const float span = std::max(quantile(level, bright_quantile, cover, min_cover) - least, 1e-3F);
  return plane_of(cover.grid(),
                  [&](ivec3 p) { return std::clamp((level[p] - least) / span, 0.0F, 1.0F); });
}

/// Returns a Gaussian deviation in pixels, as a share of the exemplar's mean side.
float blur_for(glm::ivec2 size, float share) {
  return share * static_cast<float>(size.x + size.y) / 2;
}

constexpr float brightness_blur = 1.0F / 50;

}  // namespace

Sheets::Sheets(const LookFiles& files, int most_moments) : files_(files) {
  constexpr int classes_in_a_map = 4;
  const int exemplars = static_cast<int>(files.exemplars().size());
  // An odd number keeps each exemplar in the middle of a class.
  const int steps = exemplars <= 4 ? 5 : 3;
  if (exemplars > 1) classes_ = steps * exemplars;
  if (!files.options().parameter_map.empty()) classes_ = classes_in_a_map;
  const auto middle_of = [](float place, int places) {
    return (place + 0.5F) / static_cast<float>(places);
  };

  for (int number = 0; number < exemplars; ++number) {
    const Exemplar& exemplar = files.exemplars()[number];
    const int frames = static_cast<int>(exemplar.frames().size());
    const int moments =
        std::min(frames, exemplar.has_stages() ? frames : std::max(most_moments / exemplars, 2));
    const std::string& map = files.options().parameter_map;
    const bool goes_by_frame =
        exemplars == 1 && (map == LookFiles::time || (map.empty() && exemplar.has_stages()));
    if (goes_by_frame) classes_ = moments;
    for (int moment = 0; moment < moments; ++moment) {
      sheets_.push_back({number, moment * (frames - 1) / std::max(moments - 1, 1),
                         goes_by_frame ? middle_of(static_cast<float>(moment), moments)
                                       : middle_of(static_cast<float>(number), exemplars)});
    }
    for (int step = 1; step < steps && number + 1 < exemplars; ++step) {
      const float blend = static_cast<float>(step) / static_cast<float>(steps);
      sheets_.push_back(
          {number, frames / 2, middle_of(static_cast<float>(number) + blend, exemplars), blend});
    }
  }
}

int Sheets::moment_beside(int sheet, int step) const {
  const int other = std::clamp(sheet + step, 0, count() - 1);
  const Sheet& own = sheets_[sheet];
  return files_.exemplars()[own.exemplar].is_video() && sheets_[other].parameter == own.parameter
             ? other
             : sheet;
}

Layers Sheets::draw(int sheet, const Grid& tile, std::span<const glm::ivec2> sizes,
                    bool remove_motion) const {
  const Sheet& own = sheets_[sheet];
  Layers layers = draw_frame(own, tile, sizes[own.exemplar], remove_motion);
  if (own.blend == 0) return layers;

  // The next exemplar's brightest parts come first and go last. Its colours deepen as they fade, so
  // that fire cools through red.
  const int next = own.exemplar + 1;
  const int middle = static_cast<int>(files_.exemplars()[next].frames().size()) / 2;
  const Layers later = draw_frame({next, middle, own.parameter}, tile, sizes[next], remove_motion);
  const Field level = parameter_by_brightness(
      planes_of<4>([&](int c) { return later.planes[Layers::now + c].clone(); }),
      blur_for(sizes[next], brightness_blur));
  return {planes_of<Layers::count>([&](int i) {
    return plane_of(tile, [&](ivec3 p) {
      const float share = std::clamp(2.2F * own.blend + 1.6F * level[p] - 1.2F, 1e-3F, 1.0F);
      const float value = later.planes[i][p];
      if (i == Layers::parameter || i == Layers::parameter_before) return own.parameter;
      const bool is_alpha = i == Layers::alpha || i == Layers::before + Layers::alpha;
      if (is_alpha) return glm::mix(layers.planes[i][p], value, share);
      return glm::mix(layers.planes[i][p],
                      std::pow(std::clamp(value, 0.0F, 1.0F), 1 / share / share),
                      std::sqrt(share) * (0.5F + share / 2));
    });
  })};
}

Layers Sheets::draw_frame(const Sheet& sheet, const Grid& tile, glm::ivec2 size,
                          bool remove_motion) const {
  constexpr float flow_smoothing = 1.0F / 16;
  const Exemplar& exemplar = files_.exemplars()[sheet.exemplar];
  const auto parameter_of = [&](const Colours& colours) {
    if (exemplar.parameter_map())
      return brightness_of(centred_in(tile, *exemplar.parameter_map(), size, Edges::clamped));
    if (files_.options().parameter_map == LookFiles::brightness)
      return parameter_by_brightness(colours, blur_for(size, brightness_blur));
    return plane_of(tile, [&](ivec3) { return sheet.parameter; });
  };
  const Edges edges = files_.use() == ExemplarUse::cut_out ? Edges::faded : Edges::clamped;
  // The first frame of a video has none before it, and takes the second, as if it played backwards.
  const int earlier = exemplar.is_video() ? std::abs(sheet.frame - 1) : sheet.frame;
  Colours now = centred_in(tile, exemplar.frames()[sheet.frame], size, edges);
  Colours before = centred_in(tile, exemplar.frames()[earlier], size, edges);

  Layers layers;
  layers.planes[Layers::blurred_alpha] = Field(tile);
  layers.planes[Layers::parameter] = parameter_of(now);
  layers.planes[Layers::parameter_before] = parameter_of(before);
  std::optional<Motion> motion;
  if (exemplar.is_video() && remove_motion)
    motion = smooth_optical_flow(brightness_of(before), brightness_of(now),
                                 blur_for(size, flow_smoothing));
  std::move(now.begin(), now.end(), &layers.planes[Layers::now]);
  std::move(before.begin(), before.end(), &layers.planes[Layers::before]);
  for (int i = Layers::before; motion && i < Layers::count; ++i)
    layers.planes[i] = warped(layers.planes[i], *motion);
  return layers;
}

}  // namespace billow
