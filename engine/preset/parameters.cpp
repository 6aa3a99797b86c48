#include "preset/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace billow {
namespace {

using namespace std::string_view_literals;

constexpr std::array method_names{"transfer"sv, "none"sv, "direct"sv, "wavelet"sv, "library"sv};
constexpr std::array descriptor_names{"learned"sv, "plain"sv};
constexpr std::array advection_names{"semi_lagrangian"sv, "maccormack"sv};
constexpr std::array shape_names{"sphere"sv, "box"sv, "cylinder"sv};
constexpr std::array axis_names{"x"sv, "y"sv, "z"sv};
constexpr std::array seam_names{"optimize"sv, "none"sv, "blend"sv};
constexpr std::array layout_names{"result"sv, "side_by_side"sv};

constexpr std::array regeneration_names{"blended"sv, "local"sv};
constexpr std::array feature_names{"density"sv, "curvature"sv, "divergence"sv,
                                   "stretch"sv, "squeeze"sv,   "vorticity"sv};
constexpr std::array up_names{"auto"sv, "y"sv, "z"sv};
constexpr std::array staggering_names{"auto"sv, "faces"sv, "centres"sv};
constexpr std::array timing_names{"auto"sv, "leading"sv, "trailing"sv};
constexpr std::array toggle_names{"auto"sv, "on"sv, "off"sv};

constexpr Range in_domain{-4, 5, 0, 1};
constexpr Range any_velocity{-20, 20, -0.5, 0.5};
constexpr Range zero_to_one{0, 1};

template <class Enum>
Choice choice(Enum& value, std::span<const std::string_view> names) {
  return {names, [&value] { return static_cast<int>(value); },
          [&value](int index) { value = static_cast<Enum>(index); }};
}

/// Adds the parameters of one section of a preset to the table.
class Section {
 public:
  Section(std::vector<Parameter>& table, std::string prefix)
      : table_(table), prefix_(std::move(prefix)) {}

  Section within(std::string_view name) const {
    return {table_, fmt::format("{}{}.", prefix_, name)};
  }

  void add(std::string_view name, Binding binding, const Range& range, std::string_view label,
           std::string_view unit, std::string_view help, std::string_view symbol = "") const {
    table_.push_back(
        {prefix_ + std::string(name), std::move(binding), range, label, symbol, unit, help});
  }

  template <class Item>
  void add_list(std::string_view name, std::vector<Item>& items, std::string_view label,
                std::string_view help, void (*add_item)(const Section&, Item&)) const {
    const List list{items.size(), [&items](std::size_t size) { items.resize(size); }};
    add(name, list, {0, List::most_items}, label, "", help);
    for (std::size_t i = 0; i < items.size(); ++i)
      add_item(within(name).within(std::to_string(i)), items[i]);
  }

 private:
  std::vector<Parameter>& table_;
  std::string prefix_;
};

void add_emitter(const Section& s, Emitter& e) {
  s.add("position", Vector{&e.position, 0.5F}, in_domain, "Position", "of the domain",
        "The centre of the ball.");
  s.add("radius", &e.radius, {0.001, 2, 0.01, 0.3}, "Radius", "heights", "The radius of the ball.");
  s.add("density", &e.density, {0, 100, 0, 2}, "Density", "", "The density of the smoke it emits.");
  s.add("speed", &e.speed, {-20, 20, 0, 1}, "Speed", "heights/s",
        "The mean speed of the air in it, along the buoyancy direction.");
  s.add("jitter", &e.jitter, {0, 10, 0, 3}, "Jitter", "",
        "The speed varies at random by up to this share of itself.");
  s.add("period", &e.period, {0, 1000, 0, 5}, "Puff period", "s",
        "The time from one puff to the next. 0 emits without pause.");
  s.add("duty", &e.duty, zero_to_one, "Puff share", "",
        "The share of each period in which it emits.");
}

void add_obstacle(const Section& s, Obstacle& o) {
  s.add("shape", choice(o.shape, shape_names), {}, "Shape", "",
        "In 2D, the shape's cross-section in the xy plane.");
  s.add("position", Vector{&o.position, 0.5F}, in_domain, "Position", "of the domain",
        "The centre at time 0.");
  s.add("radius", &o.radius, {0.001, 2, 0.01, 0.3}, "Radius", "heights",
        "The radius of a sphere or cylinder.");
  s.add("size", Vector{&o.size, Obstacle{}.size.z}, {0.001, 10, 0.01, 1}, "Size", "heights",
        "The sides of a box.");
  s.add("length", &o.length, {0.001, 10, 0.01, 2}, "Length", "heights",
        "The length of a cylinder.");
  s.add("axis", choice(o.axis, axis_names), {}, "Axis", "", "The axis of a cylinder.");
  s.add("velocity", Vector{&o.velocity, 0}, any_velocity, "Velocity", "heights/s",
        "Steady motion.");
  s.add("swing", Vector{&o.swing, 0}, {-4, 4, -0.5, 0.5}, "Swing", "heights",
        "The amplitude of a sinusoidal motion about the position.");
  s.add("period", &o.period, {0.1, 1000, 0.5, 10}, "Swing period", "s",
        "The time of one swing there and back.");
}

void add_zone(const Section& s, Zone& zone) {
  s.add("weight", &zone.weight, {0, 10, 0, 3}, "Weight", "",
        "The factor on the detail inside it. A later region overrides an earlier one.");
  s.add("feather", &zone.feather, {0, 4, 0, 0.5}, "Feather", "heights",
        "The width of its soft edge; at least 6 fine cells.");
  add_obstacle(s, zone.shape);
}

void add_library(const Section& s, LibraryOptions& l) {
  s.add("path", Path{&l.path}, {}, "Library", "",
        "A file from billow library build. Without one, a library of the source is built and "
        "cached.");
  s.add("descriptor", choice(l.descriptor, descriptor_names), {}, "Descriptor", "",
        "learned compares patches through the networks; plain by their downsampled density and "
        "curl.");
  s.add("weights", Path{&l.weights}, {}, "Weights", "",
        "A file from billow library train, instead of the shipped weights.");
  s.add("frames", &l.frames, {0, 10'000, 0, 1000}, "Example length", "frames",
        "How much of the source goes into a library. 0 is 800 frames in 2D and 160 in 3D.");
  s.add("patch", &l.patch, {4, 32, 4, 12}, "Patch", "coarse cells", "The side of a patch.", "s_p");
  s.add("fade", &l.fade, {1, 40}, "Fade", "frames",
        "How long a patch takes to fade in or out, and so how far the method looks ahead.", "t_f");
  s.add("stiffness", &l.stiffness, {0, 10, 0, 0.2}, "Stiffness", "",
        "How strongly a cage resists deformation. 0 is plain advection.", "λ₀");
  s.add("deformation", &l.deformation, {0.001, 10, 0.01, 0.5}, "Deformation limit", "",
        "A patch fades out when its cage's energy exceeds this, times its side squared.");
  s.add("mismatch", &l.mismatch, {0, 2}, "Mismatch limit", "",
        "A patch fades out when its descriptor is this far from the flow's. 2 is never.");
  s.add("motion_weight", &l.motion_weight, {0, 10, 0, 2}, "Motion weight", "",
        "The weight of the curl's descriptor against the density's.", "w_m");
  s.add("sharpness", &l.sharpness, {1, 10}, "Sharpness", "",
        "The power of the weights that overlapping patches are blended by. 1 is the paper's, and "
        "softer.");
  s.add("strength", &l.strength, {0, 4, 0, 2}, "Strength", "",
        "The gain on what the patches add to the target's density.");
  s.add("follow", &l.follow, zero_to_one, "Follow the target", "",
        "How far the patches are scaled to the target's mass nearby. 0 is the paper's.");
}

void add_wavelet(const Section& s, WaveletOptions& w) {
  s.add("strength", &w.strength, {0, 20, 0, 3}, "Strength", "",
        "The gain on the noise. 1 is the paper's.");
  s.add("falloff", &w.falloff, {0, 3, 0, 1.5}, "Falloff", "",
        "Each octave has 2 to the minus this of the last one's speed. The paper's 5/6 gives its "
        "energy a slope of −5/3 by octave.");
  s.add(
      "octaves", &w.octaves, {0, 12}, "Octaves", "",
      "How many octaves are added. 0 is as many as the fine grid holds; only particles feel more.");
  s.add("regeneration", choice(w.regeneration, regeneration_names), {}, "Regeneration", "",
        "blended fades between two sets of texture coordinates. local resets each overstretched "
        "cell of one set, as the paper does.");
  s.add("particles", &w.particles, {0, 4096, 0, 64}, "Particles", "per cell",
        "Above 0, particles carry the smoke, this many in a full fine cell. Each npz then has them "
        "too.");
}

void add_files(const Section& s, ImportOptions& f) {
  s.add("density", &f.density, {}, "Density grid", "",
        "The name of the grid, or of its files. Empty picks one by its name.");
  s.add("velocity", &f.velocity, {}, "Velocity grid", "",
        "The same for the velocity, or a name for each component with commas between.");
  s.add("obstacles", &f.obstacles, {}, "Obstacle grid", "",
        "The same for flags, a level set or a mask of the obstacles. none ignores them.");
  s.add("axes", &f.axes, {}, "Array axes", "",
        "A letter for each axis of a NumPy density that is longer than 1, such as zyx, xyz or tyx, "
        "where t is time. Empty detects them.");
  s.add("up_axis", choice(f.up_axis, up_names), {}, "Up axis", "", "The files' vertical axis.");
  s.add("staggering", choice(f.staggering, staggering_names), {}, "Staggering", "",
        "Whether the velocity lies on the cells' lower faces or at their centres.");
  s.add("timing", choice(f.timing, timing_names), {}, "Timing", "",
        "A leading velocity carries its frame's smoke on to the next, and a trailing one has "
        "brought it from the last.");
  s.add("velocity_scale", &f.velocity_scale, {0, 1e6, 0, 2}, "Velocity scale", "",
        "The factor from stored velocity to cells per frame. 0 reads it from the files, or else "
        "estimates it from how the density moves.");
  s.add("extend", choice(f.extend, toggle_names), {}, "Extend velocity", "",
        "Fills in a velocity that is stored only where there is smoke.");
}

void add_flow(const Section& s, FlowSettings& flow, std::string_view size_label) {
  Scene& scene = flow.scene;
  s.add("path", Path{&flow.files.path}, {}, "Files", "",
        "A folder, a pattern or one file of a sequence, to read instead of simulating the scene. "
        "It decides the size.");
  add_files(s.within("files"), flow.files);
  s.add(
      "size", &flow.grid, {fewest_cells, Grid::longest_side}, size_label, "cells",
      "[nx, ny] or [nx, ny, nz], with y up. The target's cells are coarse and the source's fine.");
  s.add(
      "vorticity", &scene.vorticity, {0, 2, 0, 0.5}, "Confinement", "1/frame",
      "The strength of the force ε h (N × ω) that keeps small eddies alive. In the source it sets "
      "the style: 0.02 is calm and 0.25 rough.",
      "ε");
  s.add("buoyancy", &scene.buoyancy, {-50, 50, 0, 1}, "Buoyancy", "heights/s²",
        "The acceleration of smoke of density 1.");
  s.add("buoyancy_direction", Vector{&scene.buoyancy_direction, 0}, {-1000, 1000, -1, 1},
        "Buoyancy direction", "",
        "The way smoke rises and emitters blow. Its length does not matter.");
  s.add("wind", Vector{&scene.wind, 0}, any_velocity, "Wind", "heights/s",
        "The velocity of the air at the start, and of the air that enters through open sides.");
  s.add("drag", &scene.drag, {0, 100, 0, 2}, "Drag", "1/s",
        "The rate at which the velocity relaxes to the wind.");
  s.add("dissipation", &scene.dissipation, {0, 100, 0, 2}, "Dissipation", "1/s",
        "The rate at which smoke fades.");
  s.add("advection", choice(scene.advection, advection_names), {}, "Advection", "",
        "Semi-Lagrangian is first-order and smooth; clamped MacCormack is second-order and crisp.");
  s.add("pressure_tolerance", &scene.pressure_tolerance, {1e-6, 0.1, 1e-6, 0.1, true},
        "Pressure tolerance", "1/frame",
        "The largest divergence that the pressure solve leaves in any cell.");
  const Section open = s.within("open");
  open.add("left", &scene.open[0][0], {}, "Left open", "", "Air passes the side at the least x.");
  open.add("right", &scene.open[0][1], {}, "Right open", "",
           "Air passes the side at the greatest x.");
  open.add("bottom", &scene.open[1][0], {}, "Bottom open", "", "Air passes the floor.");
  open.add("top", &scene.open[1][1], {}, "Top open", "", "Air passes the ceiling.");
  open.add("back", &scene.open[2][0], {}, "Back open", "",
           "Air passes the side at the least z (3D).");
  open.add("front", &scene.open[2][1], {}, "Front open", "",
           "Air passes the side at the greatest z (3D).");
  s.add_list("emitters", scene.emitters, "Emitters", "Balls that emit smoke.", add_emitter);
  s.add_list("obstacles", scene.obstacles, "Obstacles", "Solid shapes, still or moving.",
             add_obstacle);
  s.add("strokes", &scene.strokes, {-20, 20}, "Strokes", "",
        "Stirring, as the window records it. At its frame, each sets the velocity (heights/s) of "
        "the air in a ball.");
}

void add_transfer(const Section& s, TransferOptions& t) {
  s.add(
      "alpha", &t.alpha, {0, 1000, 1e-5, 0.1, true}, "Mask weight", "",
      "How much a match must share the shape of the smoke: the term α ‖D_t − D_s‖² of Eq. 1 and 2. "
      "At 0.001 a mismatched cell costs half the source's mean squared speed.",
      "α");
  s.add("beta", &t.beta, {0, 1000, 0, 4}, "Coherence", "",
        "How much a match must resemble the last frame's detail, carried along by the target: the "
        "term β ‖Û_h − U_sh‖² of Eq. 2. At 0 the detail flickers.",
        "β");
  s.add("gamma", &t.gamma, {0.001, 1000, 0.1, 100, true}, "Incompressibility", "",
        "How much the seams avoid divergence, against keeping the source's vorticity: the term "
        "γ (div U_h)² of Eq. 3. Larger values take longer to solve.",
        "γ");
  s.add(
      "broad_patch", &t.broad_patch, {1, 65, 1, 17}, "Broad patch", "coarse cells",
      "The side of the patches that the global search compares (Eq. 1) when smoke enters a patch.",
      "b");
  s.add("narrow_patch", &t.narrow_patch, {3, 257, 5, 65}, "Narrow patch", "fine cells",
        "The side of the patches that the local search compares (Eq. 2) and that are copied.", "B");
  s.add("search_range", &t.search_range, {0, 257, 0, 65}, "Search range", "fine cells",
        "The width of the local search: how many positions it spans on each axis. 0 keeps the "
        "narrow patch inside the broad one, which is ±(b · upres − B) / 2.",
        "m");
  s.add("search_step", &t.search_step, {1, 64, 1, 16}, "Search step", "fine cells",
        "The first spacing of the adaptive search (§6), which halves down to 1, in the local and "
        "the seam search. 1 tries every position.",
        "m₀");
  s.add("search_rows", &t.search_rows, {0, 100000, 0, 300}, "Compared rows", "",
        "The local search compares at most this many evenly spread rows of a narrow patch, which "
        "has 17 in 2D and 289 in 3D. 0 compares all, as the paper does.");
  s.add("strength", &t.strength, {0, 10, 0, 2}, "Strength", "", "The gain on the detail.");
  s.add("detail_scale", &t.detail_scale, {1, 4}, "Detail scale", "",
        "Moves the band split to this many times the paper's wavelength, so that larger billows "
        "are transferred too.");
  s.add("align", &t.align, {}, "Align", "",
        "Matches turn and travel with the local mean flow, which is discounted, so the source need "
        "not flow the target's way.");
  s.add("match_speed", choice(t.match_speed, toggle_names), {}, "Match speeds", "",
        "Scales the source's velocity, in each frame, to the target's RMS speed in the smoke. auto "
        "does so for a target from files.");
  s.add("source_scale", &t.source_scale, {0.01, 100, 0.1, 10, true}, "Source scale", "",
        "A further factor on the source's velocity.");
  s.add("mask_threshold", &t.mask_threshold, {0.0001, 100, 0.001, 0.5, true}, "Mask threshold", "",
        "The density above which a cell counts as smoke.");
  s.add("seams", choice(t.seams, seam_names), {}, "Seams", "",
        "optimize smooths the borders between patches (Algorithm 2); none leaves them as copied; "
        "blend overlaps patches of the vector potential, for no divergence at all.");
  s.add("seam_width", &t.seam_width, {1, 32, 1, 12}, "Seam width", "fine cells",
        "The width of the band around each border that the smoothing may change. With blend, how "
        "far patches overlap on each side.",
        "Ω");
  s.add("seam_patch", &t.seam_patch, {3, 33, 3, 9}, "Boundary patch", "fine cells",
        "The side of the patches whose vorticity the seam search compares (Eq. 3).", "C");
  s.add("seam_search_range", &t.seam_search_range, {1, 65, 1, 33}, "Seam search range",
        "fine cells",
        "The width of the search for each boundary patch. 1 keeps the narrow patch's match. "
        "With align, it reaches a quarter of a narrow patch at most.");
  s.add("seam_stride", &t.seam_stride, {1, 3}, "Seam stride", "fine cells",
        "The spacing of the boundary patches. Above 1, 3D patches also compare only every second "
        "row. 1 is the paper's setting.");
  s.add("seam_iterations", &t.seam_iterations, {1, 100, 1, 10}, "Seam iterations", "",
        "How many times the seam search and the solve of Eq. 4 alternate.");
  s.add("seam_tolerance", &t.seam_tolerance, {1e-6, 0.5, 1e-4, 0.5, true}, "Seam tolerance", "",
        "The solve of Eq. 4 stops when its residual has shrunk to this share.");
}

void add_other_exemplar(const Section& s, LookFileOptions::Other& other) {
  s.add("exemplar", Path{&other.exemplar}, {}, "Exemplar", "",
        "As look.exemplar, but never a flipbook.");
}

void add_appearance(const Section& s, AppearanceOptions& a) {
  LookFileOptions& f = a.files;
  s.add("exemplar", Path{&f.exemplar}, {}, "Exemplar", "",
        "A PNG or JPEG whose look a 2D result takes, a folder or pattern of them as a video, or "
        "builtin:fire or builtin:smoke. Empty is plain smoke.");
  s.add("columns", &f.columns, {1, 64, 1, 16}, "Flipbook columns", "",
        "The exemplar is a video in this many columns, read row by row.");
  s.add("rows", &f.rows, {1, 64, 1, 16}, "Flipbook rows", "", "And this many rows.");
  s.add("first", &f.first, {1, most_frames, 1, 64}, "First frame", "",
        "The first frame of the video to use, counted from 1.");
  s.add("last", &f.last, {0, most_frames, 0, 64}, "Last frame", "", "The last one. 0 is its end.");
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
        "Adds the exemplar's three quarter turns, for edges that face every way.");
  s.add("orient", &a.orient, {}, "Turn with the flow", "",
        "Turns patches along the flow's stretch, instead of rotated copies.");
  s.add("remove_motion", &a.remove_motion, {}, "Remove its motion", "",
        "Takes a video's own large-scale motion out of it, by optical flow.");
  s.add("motion_blur", &a.motion_blur, {0, 8, 0, 3}, "Motion blur", "frames",
        "How long the shutter is open.");
  s.add("parameter_map", Path{&f.parameter_map}, {}, "Parameter map", "",
        "A grey picture that gives each pixel of the exemplar a parameter from 0 to 1, or "
        "builtin:brightness.");
  s.add_list("others", f.others, "Other exemplars",
             "Exemplars for ever higher values of the parameter, after look.exemplar.",
             add_other_exemplar);
  s.add("feature", choice(a.feature, feature_names), {}, "Feature", "",
        "What raises the flow's parameter: its density, the curvature of its outline, its "
        "divergence, its greatest stretch or squeeze, or its vorticity.",
        "q");
  s.add("feature_scale", &a.feature_scale, {0, 1e6, 0, 10}, "Feature scale", "",
        "The value of the feature that gives a parameter of 1. 0 takes what a tenth of the smoke "
        "exceeds.");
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

void add_picture(const Section& s, PictureOptions& p) {
  s.add("layout", choice(p.layout, layout_names), {}, "Layout", "",
        "The result alone, or the target, the source and the result side by side.");
  s.add("height", &p.height, {16, 4096, 128, 2160}, "Height", "pixels",
        "The height of exported pictures.");
  s.add("alpha", &p.alpha, {}, "Transparent", "",
        "Write straight alpha instead of the background.");
}

void add_look(const Section& s, Look& look) {
  s.add("opacity", &look.opacity, {0, 10000, 2, 300, true}, "Opacity", "1/height",
        "The optical depth of one domain height of smoke of density 1.");
  s.add("shadow", &look.shadow, {0, 10, 0, 2}, "Shadow", "",
        "How opaque smoke is to the light, as a share of its opacity.");
  s.add("light_azimuth", &look.light_azimuth, {-360, 360, -180, 180}, "Light direction", "degrees",
        "The side the light comes from, about the vertical. 0 is the front and 90 the right.");
  s.add("lit", Colour{&look.lit}, zero_to_one, "Lit smoke", "sRGB",
        "The colour of smoke in full light.");
  s.add("shaded", Colour{&look.shaded}, zero_to_one, "Shaded smoke", "sRGB",
        "The colour of smoke in full shadow.");
  s.add("obstacle", Colour{&look.obstacle}, zero_to_one, "Obstacles", "sRGB",
        "The colour of obstacles.");
  s.add("background", Colour{&look.background}, zero_to_one, "Background", "sRGB",
        "The colour behind the smoke.");
}

void add_camera(const Section& s, Camera& camera) {
  s.add("yaw", &camera.yaw, {-360, 360, -180, 180}, "Yaw", "degrees",
        "Where the 3D camera is, about the vertical.");
  s.add("pitch", &camera.pitch, {-90, 90}, "Pitch", "degrees",
        "How far above the horizon the 3D camera is.");
  s.add("zoom", &camera.zoom, {0.2, 20, 0.5, 8, true}, "Zoom", "",
        "At 1 the domain fills the picture.");
}

}  // namespace

std::vector<Parameter> parameters_of(Preset& preset) {
  std::vector<Parameter> table;
  const Section s(table, "");
  s.add("description", &preset.description, {}, "Description", "",
        "A line on what the preset shows.");
  s.add("frames", &preset.frames, {1, most_frames, 10, 1000}, "Frames", "frames",
        "The length of the run. A second is 24 frames. With target.path, all its frames unless "
        "this is set too.");
  s.add("seed", &preset.seed, {0, 2147483647, 0, 100}, "Seed", "",
        "Chooses all that is random: the emitters' gusts, noise, patches and training.");
  s.add("upres", &preset.upres, {2, 16}, "Up-res factor", "",
        "Fine cells per coarse cell, along each axis.");
  s.add("method", choice(preset.method, method_names), {}, "Method", "",
        "transfer adds the source's turbulence; none only upsamples the target; direct simulates "
        "the target's scene at the fine size; wavelet adds noise (Kim et al. 2008); "
        "library stamps patches of the source's smoke (Chu and Thuerey 2017).");
  add_flow(s.within("target"), preset.target, "Target");
  s.add("target.follow", &preset.target.scene.follow, zero_to_one, "Follow the target", "1/frame",
        "Only the target has it: how fast the fine smoke is pulled toward its density, on scales "
        "above a coarse cell.");
  s.add("target.files.follow", &preset.imported_follow, zero_to_one, "Follow the target", "1/frame",
        "Only the target has it: the same pull as target.follow, when it comes from files.");
  add_flow(s.within("source"), preset.source, "Source");
  add_transfer(s.within("transfer"), preset.transfer);
  add_wavelet(s.within("wavelet"), preset.wavelet);
  add_library(s.within("library"), preset.library);
  s.add_list("regions", preset.regions, "Regions",
             "Shapes in which the detail is stronger or weaker.", add_zone);
  add_appearance(s.within("look"), preset.look);
  add_picture(s.within("picture"), preset.picture);
  add_look(s.within("render"), preset.render);
  add_camera(s.within("camera"), preset.camera);
  s.add("vdb.half", &preset.vdb.half, {}, "Half floats", "",
        "Stores 16 bits a value instead of 32.");
  s.add("vdb.up_axis", choice(preset.vdb.up_axis, up_names), {}, "Up axis", "",
        "auto keeps that of an imported target, and is y otherwise. Blender has z up.");
  return table;
}

const Parameter* find_parameter(const std::vector<Parameter>& table, std::string_view key) {
  const auto found =
      std::find_if(table.begin(), table.end(), [&](const Parameter& p) { return p.key == key; });
  return found != table.end() ? &*found : nullptr;
}

std::string_view name_of(MethodKind method) { return method_names[static_cast<int>(method)]; }

std::string describe(const Grid& grid) {
  const ivec3 size = grid.size();
  return fmt::format("{}×{}", size.x, size.y) + (grid.dim() == 3 ? fmt::format("×{}", size.z) : "");
}

}  // namespace billow
