#pragma once

#include <string>

#include "appearance/options.hpp"
#include "formats/pictures/movie_options.hpp"
#include "methods/run_settings.hpp"
#include "render/options.hpp"
#include "surface/options.hpp"

namespace billow {

class LookFiles;
class MeshSequence;

struct VdbOptions {
  bool half = false;
  UpAxis up_axis = UpAxis::automatic;
  std::string velocity_name = "velocity";

  bool operator==(const VdbOptions&) const = default;
};

/// Everything that decides a run and its pictures. The values here are the defaults of keys that a
/// preset file leaves out, so changing one changes what users' files mean.
struct Preset : RunSettings {
  static constexpr int version = 1;

  std::string description;
  AppearanceOptions appearance;  ///< These are the keys under `look`.
  Opened<LookFiles> look_files;
  SurfaceOptions surface;  ///< If it is on, the look goes on that surface, and there is no smoke.
  Opened<MeshSequence> meshes;
  PictureOptions picture;
  RenderOptions render;
  Camera camera;
  VdbOptions vdb;
  MovieOptions movie;

  /// Whether a 2D result takes an exemplar's look.
  bool has_look() const { return appearance.is_on() && !surface.is_on(); }
  /// The pixels of a picture with the exemplar's look on it.
  Grid look_grid() const;
  /// The number that files give to the `frame`th frame of the run.
  FrameNumber number_of(int frame) const;
  /// Those of the frames from `first` to the last.
  std::vector<FrameNumber> numbers_from(int first) const;

  bool operator==(const Preset&) const = default;
};

/// Returns what the user should hear about its exemplars and features. Its files must be open.
std::vector<std::string> notes_on_look(const Preset& preset);

/// Throws `InputError` if values that are each in range do not fit together. It leaves out a source
/// that the method does not use.
void check_consistency(const Preset& preset);
/// The same for the source, for a caller that runs it in any case.
void check_source(const Preset& preset);

}  // namespace billow
