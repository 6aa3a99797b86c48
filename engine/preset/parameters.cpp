#include "preset/parameters.hpp"

#include <array>

#include "import/flow_parameters.hpp"
#include "methods/run_parameters.hpp"

namespace billow {
namespace {

using namespace std::string_view_literals;

constexpr std::array layout_names{"result"sv, "side_by_side"sv};
constexpr std::array fit_names{"auto"sv, "smoke"sv, "domain"sv};

void add_other_exemplar(const Section& s, LookFileOptions::Other& other) {
  s.add("exemplar", Path{&other.exemplar}, {}, "Exemplar", "",
        "As look.exemplar, but never a flipbook.");
}

void add_feature_term(const Section& s, FeatureTerm& term) {
  s.add("name", &term.name, {}, "Name", "",
        "A value of look.feature, or a channel such as temperature.");
  s.add("weight", &term.weight, {-1e6, 1e6, -2, 2}, "Weight", "", "The factor on it.");
}

void add_appearance(const Section& s, AppearanceOptions& a) {
  LookFileOptions& f = a.files;
  s.add("exemplar", Path{&f.exemplar}, {}, "Exemplar", "",
        "A PNG, JPEG or TGA whose look a 2D result or a surface takes; a video file, or a folder "
        "or pattern of pictures; or builtin:fire, builtin:smoke, builtin:foam or builtin:lava. "
        "Empty is plain smoke.");
  s.add("mask", Path{&f.mask}, {}, "Mask", "",
        "A picture of the exemplar's size that is white where it is to be used, and black "
        "elsewhere.");
  s.add("columns", &f.columns, {1, 64, 1, 16}, "Flipbook columns", "",
        "The exemplar is a video in this many columns, read row by row.");
  s.add("rows", &f.rows, {1, 64, 1, 16}, "Flipbook rows", "", "And this many rows.");
  s.add("first", &f.first, {1, most_frames, 1, 64}, "First frame", "",
        "The first frame of the video to use, counted from 1.");
  s.add("last", &f.last, {0, most_frames, 0, 64}, "Last frame", "", "The last one. 0 is its end.")
      .word_for_zero = "end";
  s.add("size", &a.size, {0.01, 4, 0.05, 1.5, true}, "Size", "heights",
        "The root of the exemplar's visible area in the picture. It is never enlarged.");
  s.add("opaque_density", &a.opaque_density, {0.001, 100, 0.02, 2, true}, "Opaque density", "",
        "The density at which smoke counts as fully there.");
  s.add("patch", &a.patch, {3, 9}, "Patch", "pixels", "The side of the patches; an odd number.");
  s.add("iterations", &a.iterations, {1, 20, 1, 8}, "Iterations", "",
        "Rounds of matching and voting at the finest level. Each coarser one has one more.");
  s.add("coherence", &a.coherence, {0, 100, 0, 2}, "Coherence", "",
        "The weight of the last frame, warped by the flow. At 0 each frame is on its own.", "λ");
  s.add("boundary", &a.boundary, {0, 30, 0, 10}, "Boundary", "",
        "The weight of the blurred alpha. Less gives freer edges.", "η");
  s.add("blur", &a.blur, {0.5, 64, 1, 16}, "Boundary width", "pixels",
        "The radius of that blur, which decides what is boundary and what interior.", "r");
  s.add("uniform", &a.uniform, {}, "Uniform use", "",
        "Uses every patch of the exemplar equally often. Without it the look washes out.");
  s.add("rotate", &a.rotate, {}, "Rotated copies", "",
        "Adds the exemplar's three quarter turns, for edges that face every way. A video of four "
        "frames or more has none.");
  s.add("orient", &a.orient, {}, "Turn with the flow", "",
        "Turns patches along the flow's stretch, instead of rotated copies.");
  s.add("remove_motion", &a.remove_motion, {}, "Remove its motion", "",
        "Takes a video's own large-scale motion out of it, by optical flow.");
  s.add("motion_blur", &a.motion_blur, {0, 8, 0, 3}, "Motion blur", "frames",
        "How long the shutter is open.");
  s.add("parameter_map", Path{&f.parameter_map}, {}, "Parameter map", "",
        "A grey picture that gives each pixel of the exemplar a parameter from 0 to 1; "
        "builtin:brightness; or builtin:time, for a video from its first frame to its last.");
  s.add_list("others", f.others, "Other exemplars",
             "Exemplars for ever higher values of the parameter, after look.exemplar.",
             add_other_exemplar);
  s.add("feature", choice(a.feature, feature_names), {}, "Feature", "",
        "What raises the flow's parameter: its density, the curvature of its outline, its "
        "divergence, its greatest stretch or squeeze, its vorticity, or its age.",
        "q");
  s.add_list("features", a.features, "Sum of features",
             "Features and channels whose weighted sum takes the place of look.feature.",
             add_feature_term);
  s.add("feature_scale", &a.feature_scale, {0, 1e6, 0, 10}, "Feature scale", "",
        "The value of the feature that gives a parameter of 1. 0 takes what a tenth of the smoke "
        "exceeds.")
      .word_for_zero = "auto";
  s.add("feature_rise", &a.feature_rise, {0, 1e4, 0.1, 100, true}, "Rise", "1/s",
        "How fast the parameter rises to the feature.", "k");
  s.add("feature_life", &a.feature_life, {0.001, 1e4, 0.05, 20, true}, "Life", "s",
        "How long it takes to fade.", "τ");
  s.add("feature_weight", &a.feature_weight, {0, 30, 0, 10}, "Feature weight", "",
        "The weight of the parameter when patches are compared.");
  s.add("alpha", Path{&f.alpha}, {}, "Alpha pictures", "",
        "A sequence of pictures whose alpha, or else brightness, takes the look instead of the "
        "result.");
  s.add("motion", Path{&f.motion}, {}, "Motion files", "",
        "Their motion as Middlebury .flo files, each from the frame of its number to the next.");
}

void add_surface(const Section& s, SurfaceOptions& surface) {
  SurfaceFileOptions& f = surface.files;
  s.add("path", Path{&f.path}, {}, "Meshes", "",
        "A liquid's surface, which then takes the look in place of any smoke: Blender's cache, "
        "PLY, OBJ or level sets, or builtin:waves, builtin:sea or builtin:blob.");
  s.add("velocity", Path{&f.velocity}, {}, "Velocity grid", "",
        "Files with its velocity. Empty takes that of the cache, the vertices or the level sets' "
        "files.");
  s.add("up_axis", choice(f.up_axis, up_axis_names), {}, "Up axis", "",
        "For pictures only. auto is z for Blender's cache, and else y.");
  s.add("fps", &f.fps, {0, 1000, 0, 60}, "Frame rate", "1/s", "0 is the files' own, or else 24.")
      .word_for_zero = "auto";
  s.add("samples", &surface.samples, {1000, 2'000'000, 10'000, 500'000, true}, "Samples", "",
        "About how many vertices hold the texture where the surface is largest. A finer mesh keeps "
        "all its own.");
  s.add("size", &surface.size, {0, 1e9, 0, 4}, "Exemplar's width", "world units",
        "How wide the exemplar is on the surface. 0 is the width of 144 samples.")
      .word_for_zero = "auto";
}

void add_picture(const Section& s, PictureOptions& p) {
  s.add("layout", choice(p.layout, layout_names), {}, "Layout", "",
        "The result alone, or the target, the source and the result side by side.");
  s.add("height", &p.height, {16, 4096, 128, 2160}, "Height", "pixels",
        "The height of exported pictures.");
  s.add("alpha", &p.alpha, {}, "Transparent", "",
        "Write straight alpha instead of the background.");
  s.add("look_in_scene", &p.look_in_scene, {}, "Look in its scene", "",
        "Draws an exemplar's look as the window does: with the obstacles, and over the background "
        "unless the picture is transparent. Otherwise the look is written alone, as RGBA.");
}

void add_render(const Section& s, RenderOptions& render) {
  s.add("opacity", &render.opacity, {0, 10000, 2, 300, true}, "Opacity", "1/height",
        "The optical depth of one domain height of smoke of density 1.");
  s.add("shadow", &render.shadow, {0, 10, 0, 2}, "Shadow", "",
        "How opaque smoke is to the light, as a share of its opacity.");
  s.add("light_azimuth", &render.light_azimuth, {-360, 360, -180, 180}, "Light direction",
        "degrees",
        "The side the light comes from, about the vertical. 0 is the front and 90 the right.");
  s.add("light_elevation", &render.light_elevation, {-90, 90}, "Light height", "degrees",
        "How far above the horizon the light is. Below 0 it shines from underneath.");
  s.add("lit", Colour{&render.lit}, zero_to_one, "Lit smoke", "sRGB",
        "The colour of smoke in full light.");
  s.add("shaded", Colour{&render.shaded}, zero_to_one, "Shaded smoke", "sRGB",
        "The colour of smoke in full shadow.");
  s.add("obstacle", Colour{&render.obstacle}, zero_to_one, "Obstacles", "sRGB",
        "The colour of obstacles.");
  s.add("background", Colour{&render.background}, zero_to_one, "Background", "sRGB",
        "The colour behind the smoke.");
  s.add("exposure", &render.exposure, {-20, 20, -3, 3}, "Exposure", "stops",
        "Each stop doubles all light but the background's.");
  s.add("occlusion", &render.occlusion, {0, 10, 0, 3}, "Occlusion", "",
        "How far smoke hides the sky from the smoke in its creases.");
  s.add("scattering", &render.scattering, zero_to_one, "Scattering", "",
        "The share of the light that bounces on through the smoke, and softens its shadows.");
  s.add("anisotropy", &render.anisotropy, {-0.9, 0.9}, "Anisotropy", "",
        "Above 0, smoke is brightest with the light behind it.", "g");
  s.add("fire", &render.fire, {0, 10000, 1, 200, true}, "Fire", "1/height",
        "The brightness of one domain height of flame at 2000 K, where white is 1.");
  s.add("flame", &render.flame, {1e-6, 1e9, 0.5, 10, true}, "Flame unit", "",
        "The value of the channel flame at which it burns fully.");
  s.add("kelvin", &render.kelvin, {0, 1e5, 500, 2000}, "Temperature unit", "K",
        "The temperature of a flame whose channel temperature is 1.");
  s.add("soot", Colour{&render.soot}, zero_to_one, "Soot colour", "sRGB",
        "The colour of smoke that comes with a flame and has no colour channels.");
  s.add("ground", &render.ground, {}, "Ground", "",
        "Draws a floor under a 3D domain, which takes the shadow and the glow of fire.");
  s.add("ground_colour", Colour{&render.ground_colour}, zero_to_one, "Ground colour", "sRGB",
        "The colour of that floor in full light.");
  s.add("gloss", &render.gloss, zero_to_one, "Gloss", "",
        "How much a liquid's surface mirrors the sky and the sun.");
  s.add("glow", &render.glow, {0, 100, 0, 6}, "Glow", "",
        "How much the red and yellow of a liquid's surface shine, as lava does.");
}

void add_camera(const Section& fixed, Camera& camera) {
  const Section s = fixed.animating(camera);
  s.add("yaw", &camera.yaw, {-360, 360, -180, 180}, "Yaw", "degrees",
        "Where the 3D camera is, about the vertical.");
  s.add("pitch", &camera.pitch, {-90, 90}, "Pitch", "degrees",
        "How far above the horizon the 3D camera is.");
  s.add("zoom", &camera.zoom, {0.2, 20, 0.5, 8, true}, "Zoom", "",
        "At 1, what the camera frames fills the picture.");
  s.add("fit", choice(camera.fit, fit_names), {}, "Frame", "",
        "What the 3D camera frames: the smoke of the whole run, or the domain. auto is the smoke "
        "at a zoom of 1 or one with keyframes, and the domain at any other.");
  fixed
      .add("frames", &camera.frames, {0, most_frames, 0, 1000}, "Framed frames", "frames",
           "The 3D camera frames the smoke of this many frames, so that a shortened run can keep "
           "the whole one's view. 0 is the run's length, or all the files of a replay.")
      .word_for_zero = "auto";
}

}  // namespace

ParameterTable parameters_of(Preset& preset) {
  ParameterTable table;
  const Section s = Section(table).invalidating(Invalidates::nothing);
  s.add("description", &preset.description, {}, "Description", "",
        "A line on what the preset shows.");
  add_run_parameters(Section(table), preset);
  add_appearance(s.within("look"), preset.appearance);
  add_surface(s.within("surface"), preset.surface);
  add_picture(s.within("picture"), preset.picture);
  add_render(s.within("render").animating(preset.render), preset.render);
  add_camera(s.within("camera"), preset.camera);
  s.add("video.fps", &preset.movie.fps, {0, 1000, 0, 60}, "Frame rate", "1/s",
        "The rate at which an MP4 or a flipbook plays. 0 is the flow's own.")
      .word_for_zero = "auto";
  s.add("flipbook.columns", &preset.movie.columns, {0, 1000, 0, 16}, "Flipbook columns", "",
        "The frames in each row of the sheet. 0 makes the sheet about square.")
      .word_for_zero = "auto";
  s.add("flipbook.size", &preset.movie.sheet_size, {64, 16384, 512, 8192}, "Flipbook size",
        "pixels", "The frames are made smaller if a side of the sheet would be longer than this.");
  s.add(
      "flipbook.cell", &preset.movie.cell, {0, 16384}, "Cell", "pixels",
      "The exact [width, height] of each frame on the sheet, in whose middle its picture lies. If "
      "both are powers of two and the columns are automatic, so are the sheet's sides. [0, 0] "
      "follows the pictures.");
  s.add("flipbook.loop", &preset.movie.loop, {0, most_frames, 0, 48}, "Loop", "frames",
        "This many of the last frames are morphed into the first, and taken off the length.")
      .word_for_zero = "none";
  s.add("flipbook.motion", &preset.movie.has_motion, {}, "Motion vectors", "",
        "Adds a sheet of how far each pixel moves until the next frame.");
  s.add("flipbook.six_way", &preset.movie.has_six_way, {}, "Six-way lighting", "",
        "Adds two sheets of the smoke lit from six sides, in Unity's layout.");
  s.add("vdb.half", &preset.vdb.half, {}, "Half floats", "",
        "Stores 16 bits a value instead of 32.");
  s.add("vdb.up_axis", choice(preset.vdb.up_axis, up_axis_names), {}, "Up axis", "",
        "auto keeps that of an imported target, and is y otherwise. Blender has z up.");
  s.add("vdb.velocity_name", &preset.vdb.velocity_name, {}, "Velocity's name", "",
        "The name of the velocity's grid. Blender looks for velocity, and Houdini for vel.");
  s.add(
      "vdb.flame_temperature.max", &preset.vdb.flame_temperature.max, {0, 1e6, 0, 10},
      "Hottest flame", "",
      "Above 0, the grid temperature is made from the flame, as a Blender domain makes it for its "
      "material, and the simulated one is called heat. Blender's default is 3.");
  s.add("vdb.flame_temperature.min", &preset.vdb.flame_temperature.min, {0, 1e6, 0, 10},
        "Coolest flame", "", "That grid has this value in the faintest flame.");
  return table;
}

}  // namespace billow
