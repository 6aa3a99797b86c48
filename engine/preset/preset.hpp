#pragma once

#include <string>

#include "appearance/options.hpp"
#include "formats/pictures/movie_options.hpp"
#include "formats/volumes/flame_temperature.hpp"
#include "methods/run_settings.hpp"
#include "render/options.hpp"
#include "surface/options.hpp"

namespace billow {

struct VdbOptions {
  bool half = false;
  UpAxis up_axis = UpAxis::automatic;
  std::string velocity_name = "velocity";
  FlameTemperature flame_temperature;

  bool operator==(const VdbOptions&) const = default;
};

/// Everything that decides a run and its pictures, as plain values; a `Shot` opens its files. Those
/// here are the defaults of keys that a preset file leaves out, so changing one changes what users'
/// files mean.
struct Preset : RunSettings {
  static constexpr int version = 1;

  std::string description;
  AppearanceOptions appearance;  ///< These are the keys under `look`.
  SurfaceOptions surface;  ///< If it is on, the look goes on that surface, and there is no smoke.
  PictureOptions picture;
  RenderOptions render;
  Camera camera;
  VdbOptions vdb;
  MovieOptions movie;

  /// Whether its pictures have the target and the source beside the result.
  bool shows_flows() const { return picture.layout == Layout::side_by_side && !is_replay(); }
  /// Any part of a replay has the view of the whole.
  int framed_frames() const {
    if (camera.frames > 0) return camera.frames;
    return is_replay() ? most_frames : frames;
  }

  bool operator==(const Preset&) const = default;
};

}  // namespace billow
