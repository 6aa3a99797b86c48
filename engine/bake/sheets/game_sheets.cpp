#include "bake/sheets/game_sheets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "appearance/optical_flow.hpp"
#include "appearance/planes.hpp"
#include "bake/sheets/morph.hpp"
#include "core/byte.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/pictures/exr.hpp"
#include "formats/pictures/flipbook.hpp"
#include "formats/pictures/picture_file.hpp"
#include "grid/calculus.hpp"
#include "grid/resize.hpp"

namespace billow {
namespace {

class GameSheets {
 public:
  GameSheets(std::filesystem::path path, const PictureSequence& pictures)
      : path_(std::move(path)),
        pictures_(pictures),
        layout_(pictures.picture_size(), pictures.count(), pictures.options),
        grid_(picture_grid(layout_.fitted)),
        morphs_(pictures.options.loop) {
    const glm::vec2 drift = loop() > 0 ? drift_of(to_colours(picture(layout_.frames - 1)),
                                                  to_colours(picture(layout_.frames)))
                                       : glm::vec2(0);
    parallel_for(loop(), 1, [&](int frame) {
      // It sets in gently, so that the step from the last frame to the first is a usual one.
      const float share =
          glm::smoothstep(0.0F, static_cast<float>(loop() + 1), static_cast<float>(frame + 1));
      morphs_[frame] = Morph(to_colours(picture(layout_.frames + frame)),
                             to_colours(picture(frame)), share, drift);
    });
  }

  void write() const {
    write_sheet(path_, layout_, [&](int frame) { return shown(frame); });
    Json more = Json::object();
    if (loop() > 0) more["loop"] = loop();
    if (pictures_.options.has_motion) more["motion"] = write_motion();
    if (pictures_.options.has_six_way) more["six_way"] = write_six_way();
    write_layout(path_, layout_, pictures_, more);
  }

  /// Whether the smoke at the two ends of a loop has less than half of its place in common.
  bool has_unlike_ends() const {
    if (loop() == 0) return false;
    const auto cover_of = [&](int index) {
      return blurred_by(to_colours(picture(index))[3], static_cast<float>(layout_.fitted.y) / 32);
    };
    const Field first = cover_of(loop() / 2);
    const Field last = cover_of(layout_.frames + loop() / 2);
    glm::dvec2 sums(0);
    for_each_cell(first.samples(), [&](ivec3 p) {
      sums += glm::dvec2(std::min(first[p], last[p]), std::max(first[p], last[p]));
    });
    return 2 * sums.x < sums.y;
  }

 private:
  int loop() const { return static_cast<int>(morphs_.size()); }

  Image picture(int index) const {
    return resized_image(read_picture(pictures_.file(index)), layout_.fitted.x, layout_.fitted.y);
  }

  /// Reads one of the two panels of a six-way picture, at the fitted size.
  Colours six_way_panel(int index, int panel) const {
    const LinearImage image =
        read_exr(path_.parent_path() / six_way_folder /
                 NumberedFiles{"frame", "exr"}.name(pictures_.numbers[index]));
    const int width = image.width / 2;
    return planes_of<4>([&](int c) {
      const auto value = [&](ivec3 p) {
        return image.at(panel * width + p.x, image.height - 1 - p.y)[c];
      };
      return resized(plane_of(picture_grid({width, image.height}), value), grid_);
    });
  }

  /// Returns a frame of the sheet, given how to `read` each of the run.
  Colours looped(int frame, FunctionRef<Colours(int)> read) const {
    if (frame >= loop()) return read(frame);
    const Colours from = read(layout_.frames + frame);
    const Colours to = read(frame);
    return planes_of<4>([&](int c) { return morphs_[frame].blend(from[c], to[c]); });
  }

  Image shown(int frame) const {
    if (frame >= loop()) return picture(frame);
    return to_image(looped(frame, [&](int index) { return to_colours(picture(index)); }));
  }

  /// Returns the largest of what `measure` finds in each frame of the sheet.
  float largest_of(FunctionRef<float(int)> measure) const {
    std::vector<float> values(layout_.frames);
    parallel_for(layout_.frames, 1, [&](int frame) { values[frame] = measure(frame); });
    return std::ranges::max(values);
  }

  Image bytes_of(FunctionRef<glm::vec4(ivec3)> value_at) const {
    Image image(layout_.fitted.x, layout_.fitted.y);
    for_each_cell(grid_.cells(), [&](ivec3 p) {
      const glm::vec4 value = glm::clamp(value_at(p), 0.0F, 1.0F);
      for (int c = 0; c < 4; ++c) image.at(p.x, image.height - 1 - p.y)[c] = to_byte(value[c]);
    });
    return image;
  }

  Motion motion_in(int frame) const;
  Json write_motion() const;
  Json write_six_way() const;

  std::filesystem::path path_;
  const PictureSequence& pictures_;
  SheetLayout layout_;
  Grid grid_;
  std::vector<Morph> morphs_;  ///< There is one for each of the first frames of a loop.
};

/// The vectors are the optical flow between the pictures. The smoke's own velocity would predict
/// them far worse, as it streams through outlines and light that stand still.
Motion GameSheets::motion_in(int frame) const {
  if (loop() == 0 && frame > 0 && frame + 1 == layout_.frames) --frame;
  const float window = static_cast<float>(layout_.fitted.y) / 128;
  return smooth_optical_flow(look_of(to_colours(shown(frame))),
                             look_of(to_colours(shown((frame + 1) % layout_.frames))), window);
}

Json GameSheets::write_motion() const {
  std::vector<Motion> motions(layout_.frames);
  const float fastest = largest_of([&](int frame) {
    motions[frame] = motion_in(frame);
    return std::max(peak(motions[frame][0]), peak(motions[frame][1]));
  });
  const double scale = std::max(std::ceil(100.0 * fastest), 1.0) / 100;
  constexpr std::uint8_t still = 128;
  write_sheet(path_.parent_path() / game_sheet_names[0], layout_,
              [&](int frame) {
                const Motion& motion = motions[frame];
                return bytes_of([&](ivec3 p) {
                  const glm::vec2 share =
                      glm::vec2(motion[0][p], motion[1][p]) / static_cast<float>(scale);
                  return glm::vec4((float{still} + (still - 1.0F) * share) / 255.0F, 0, 1);
                });
              },
              {still, still, 0, 255});
  return {{"image", game_sheet_names[0]},           {"scale", scale}, {"unit", "pixels per frame"},
          {"decode", "(byte - 128) / 127 * scale"}, {"red", "right"}, {"green", "up"}};
}

Json GameSheets::write_six_way() const {
  const auto panel_of = [&](int frame, int panel) {
    return looped(frame, [&](int index) { return six_way_panel(index, panel); });
  };
  // The values are divided by a scale only if they would not fit.
  const auto scale_for = [](float brightest) {
    return std::max(std::ceil(100.0 * brightest) / 100, 1.0);
  };
  const double scale = scale_for(largest_of([&](int frame) {
    float brightest = 0;
    for (const int panel : {0, 1}) {
      const Colours light = panel_of(frame, panel);
      brightest = std::max({brightest, peak(light[0]), peak(light[1]), peak(light[2])});
    }
    return brightest;
  }));
  const double emission_scale =
      scale_for(largest_of([&](int frame) { return peak(panel_of(frame, 1)[3]); }));
  for (const int panel : {0, 1}) {
    const glm::vec4 scales(vec3(static_cast<float>(scale)), panel == 0 ? 1 : emission_scale);
    write_sheet(path_.parent_path() / game_sheet_names[1 + panel], layout_, [&](int frame) {
      const Colours light = panel_of(frame, panel);
      return bytes_of([&](ivec3 p) {
        return glm::vec4(light[0][p], light[1][p], light[2][p], light[3][p]) / scales;
      });
    });
  }
  return {{"positive",
           {{"image", game_sheet_names[1]}, {"channels", {"right", "top", "back", "alpha"}}}},
          {"negative",
           {{"image", game_sheet_names[2]}, {"channels", {"left", "bottom", "front", "emission"}}}},
          {"encoding", "linear, premultiplied"},
          {"scale", scale},
          {"emission_scale", emission_scale}};
}

}  // namespace

std::vector<std::string> check_game_sheets(const Shot& shot, int frames) {
  const MovieOptions& options = shot.preset().movie;
  const SheetLayout layout(shot.picture_size(), frames, options);
  const bool shows_its_smoke =
      shot.smoke() && !shot.preset().shows_flows() && shot.preset().appearance.files.alpha.empty();
  if (options.has_six_way && !shows_its_smoke)
    throw InputError("flipbook.six_way needs pictures of the result's smoke alone");
  if (layout.fitted.y <= shot.picture_size().y) return {};
  return {fmt::format(
      "The pictures are enlarged to fill flipbook.cell; picture.height={} would be sharper",
      layout.fitted.y)};
}

std::vector<std::string> write_game_sheets(const std::filesystem::path& path,
                                           const PictureSequence& pictures) {
  const GameSheets sheets(path, pictures);
  sheets.write();
  if (!sheets.has_unlike_ends()) return {};
  return {
      "The two ends of the loop have less than half of their smoke in common, so one will fade "
      "into the other; "
      "--first and --frames choose a steady stretch"};
}

}  // namespace billow
