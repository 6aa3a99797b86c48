#pragma once

#include "bake/bake.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "pipeline/upres.hpp"
#include "preset/preset_file.hpp"

// These open a preset's files on the way, so that a test can work on plain presets.

namespace billow {

inline SmokeSetup setup_of(const Preset& preset) { return open_shot(preset)->smoke()->setup(); }

inline Preset changed(Preset preset, const std::vector<std::string>& settings) {
  apply_settings(preset, settings);
  return preset;
}

/// Returns a field of the run's last frame.
inline Array last_array(const Preset& preset, const std::string& name = "density") {
  const std::unique_ptr<Pipeline> pipeline = open_shot(preset)->start({});
  while (pipeline->stats().frame < pipeline->shot().frames()) pipeline->advance();
  Array array;
  select_fields(pipeline->shot().fields(), {&name, 1}).front().copy(*pipeline, array);
  return array;
}

inline void check_consistency(const Preset& preset) {
  open_shot(preset)->check(WithSource::if_needed);
}

inline Preset upres_preset(const UpresRequest& request) {
  OpenFiles files;
  Preset preset = upres_preset(request, files);
  open_files(preset, files);
  return preset;
}

inline Invalidation invalidation_between(const Preset& before, const Preset& after) {
  const SharedShot first = open_shot(before);
  return invalidation_between(*first, *first->with(after));
}

inline Image shown_picture(Pipeline& pipeline) {
  return pipeline.picture().shown(pipeline.preset().render.background,
                                  pipeline.shot().picture_alpha());
}

/// Reads all that a run will, as a bake does before it begins.
inline void check_files(const Shot& shot) {
  for (const RunInput& input : shot.inputs()) input.read_all();
}

/// Returns the last frame done.
inline int bake(
    const Preset& preset, const BakeOptions& options,
    FunctionRef<void(const FrameStats&)> progress = [](const FrameStats&) {}) {
  return bake(*open_shot(preset), options, progress);
}

inline BakeNotes check_bake(const Preset& preset, const BakeOptions& options) {
  return check_bake(*open_shot(preset), options);
}

}  // namespace billow
