#pragma once

#include <string>

#include "appearance/options.hpp"
#include "formats/movie_options.hpp"
#include "methods/run_settings.hpp"
#include "render/options.hpp"

namespace billow {

class LookFiles;

struct VdbOptions {
  bool half = false;
  UpAxis up_axis = UpAxis::automatic;

  bool operator==(const VdbOptions&) const = default;
};

/// Everything that decides a run and its pictures. The values here are the defaults of keys that a
/// preset file leaves out, so changing one changes what users' files mean.
struct Preset : RunSettings {
  static constexpr int version = 1;

  std::string description;
  AppearanceOptions appearance;  ///< These are the keys under `look`.
  Opened<LookFiles> look_files;
  PictureOptions picture;
  RenderOptions render;
  Camera camera;
  VdbOptions vdb;
  MovieOptions movie;

  /// The pixels of a picture with the exemplar's look on it.
  Grid look_grid() const;
  /// The number that files give to the `frame`th frame of the run.
  FrameNumber number_of(int frame) const;
  /// Those of the frames from `first` to the last.
  std::vector<FrameNumber> numbers_from(int first) const;

  bool operator==(const Preset&) const = default;
};

/// Throws `InputError` if values that are each in range do not fit together.
void check_consistency(const Preset& preset);

}  // namespace billow
