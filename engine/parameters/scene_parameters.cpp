#include "parameters/scene_parameters.hpp"

namespace billow {
namespace {

using namespace std::string_view_literals;

constexpr std::array advection_names{"semi_lagrangian"sv, "maccormack"sv};
constexpr std::array flow_transport_names{"advected"sv, "mapped"sv};
constexpr std::array space_names{"domain"sv, "world"sv};
constexpr std::array axis_names{"x"sv, "y"sv, "z"sv};

// A place or a length may be in the units of a world.
constexpr double far_out = 1e5;
constexpr Range in_domain{.min = -far_out, .max = far_out, .slider_min = 0, .slider_max = 1};
constexpr Range any_velocity{.min = -20, .max = 20, .slider_min = -0.5, .slider_max = 0.5};

/// Caches and sweeps are named without the keys that a list's items have gained since its release.
void add_shape(const Section& item, Shape& shape, bool was_a_ball = false) {
  const Section s = item.animating(shape);
  const auto unless_a_ball = [&](std::string_view value) { return was_a_ball ? value : ""; };
  s.add("shape", choice(shape.kind, shape_names), {}, "Shape", "",
        "In 2D, the shape's cross-section in the xy plane.")
      .omitted_value = unless_a_ball(R"("sphere")");
  s.add("path", Path{&shape.path}, {}, "File", "",
        "An OBJ or PLY mesh, an OpenVDB level set, or a PNG, JPEG or TGA; a folder or pattern of "
        "those, one for each frame; or the picture builtin:logo.")
      .omitted_value = R"("")";
  s.add("space", choice(shape.space, space_names), {}, "Space", "",
        "With world, its places, lengths and directions are in the units and axes of the target's "
        "files, and a mesh or level set lies where its own file puts it.")
      .omitted_value = R"("domain")";
  s.add("position", Vector{&shape.position, 0.5F}, in_domain, "Position", "of the domain",
        "The centre at time 0.");
  s.add("offset", Vector{&shape.offset, 0}, {-far_out, far_out, -0.5, 0.5}, "Offset", "heights",
        "Moves it from there.")
      .omitted_value = "[0, 0, 0]";
  s.add("rotation", Vector{&shape.rotation, 0}, {-1e6, 1e6, -180, 180}, "Rotation", "degrees",
        "Turns it about its centre: about x, then y, then z.")
      .omitted_value = "[0, 0, 0]";
  s.add("radius", &shape.radius, {0.001, far_out, 0.01, 0.5}, "Radius", "heights",
        "The radius of a sphere or cylinder, or half the longest side of a shape from a file.");
  s.add("size", Vector{&shape.size, Shape{}.size.z}, {0.001, far_out, 0.01, 1}, "Size", "heights",
        "The sides of a box.")
      .omitted_value = unless_a_ball("[0.2, 0.05, 0.2]");
  s.add("length", &shape.length, {0.001, far_out, 0.01, 2}, "Length", "heights",
        "The length of a cylinder.")
      .omitted_value = unless_a_ball("1");
  s.add("axis", choice(shape.axis, axis_names), {}, "Axis", "", "The axis of a cylinder.")
      .omitted_value = unless_a_ball(R"("z")");
  s.add("thickness", &shape.thickness, {0.001, far_out, 0.005, 0.3}, "Thickness", "heights",
        "The depth of a picture in 3D, and the thickness of an open mesh.")
      .omitted_value = "0.03";
  item.add("resolution", &shape.resolution, {8, 512, 32, 256}, "Resolution", "voxels",
           "How finely the longest side of a shape from a file is sampled.")
      .omitted_value = "128";
  s.add("frame_offset", &shape.frame_offset, {-1e9, 1e9, -50, 50}, "Frame offset", "frames",
        "A frame takes the file whose number is greater than its own by this.")
      .omitted_value = "0";
}

void add_emitter(const Section& item, Emitter& e) {
  add_shape(item, e.shape, /*was_a_ball=*/true);
  const Section s = item.animating(e);
  s.add("density", &e.density, {0, 100, 0, 2}, "Density", "", "The density of the smoke it emits.");
  s.add("speed", &e.speed, {-20, 20, 0, 1}, "Speed", "heights/s",
        "The mean speed of the air in it.");
  s.add(
       "direction", Vector{&e.direction, 0}, {-1000, 1000, -1, 1}, "Direction", "",
       "The way it blows, whose length does not matter. With none, that is the buoyancy direction.")
      .omitted_value = "[0, 0, 0]";
  s.add("jitter", &e.jitter, {0, 10, 0, 3}, "Jitter", "",
        "The speed varies at random by up to this share of itself.");
  s.add("period", &e.period, {0, 1000, 0, 5}, "Puff period", "s",
        "The time from one puff to the next. 0 emits without pause.");
  s.add("duty", &e.duty, zero_to_one, "Puff share", "",
        "The share of each period in which it emits.");
  s.add("dye", &e.dye, {0, 100, 0, 2}, "Dye", "",
        "A passive tracer that it emits with the smoke, exported as the channel dye.")
      .omitted_value = "0";
  s.add("colour", Colour{&e.colour}, zero_to_one, "Colour", "sRGB",
        "The colour of its smoke. Any but white gives the scene the channels color_r, color_g and "
        "color_b, in which soot is black.")
      .omitted_value = "[1, 1, 1]";
  s.add("temperature", &e.temperature, {0, 100, 0, 3}, "Temperature", "1000 K",
        "The temperature of the gas in it. The air's is 0.")
      .omitted_value = "0";
  s.add("fuel", &e.fuel, {0, 100, 0, 2}, "Fuel", "",
        "The fuel that it emits. That burns wherever it is as hot as fire.ignition.")
      .omitted_value = "0";
}

void add_vortex(const Section& item, Vortex& v) {
  const Section s = item.animating(v);
  s.add("position", Vector{&v.position, 0.5F}, in_domain, "Position", "of the domain",
        "Its middle.");
  s.add("axis", Vector{&v.axis, 0}, {-1000, 1000, -1, 1}, "Axis", "",
        "The line that the air turns about (3D). In 2D that is z.");
  s.add("radius", &v.radius, {0.001, 10, 0.01, 0.3}, "Radius", "heights",
        "The air is fastest this far from that line. The force ends at four times as far.");
  s.add("length", &v.length, {0.001, 100, 0.01, 2}, "Length", "heights", "Its length (3D).");
  s.add("speed", &v.speed, {-20, 20, -2, 2}, "Speed", "heights/s",
        "The speed around it, anticlockwise as seen from where its axis points.");
  s.add("lift", &v.lift, {-20, 20, -2, 2}, "Lift", "heights/s",
        "The speed along its axis, in its core (3D). At 0 that is left alone.");
  s.add("rate", &v.rate, {0, 1000, 0, 20}, "Grip", "1/s",
        "The rate at which the air takes on those speeds.");
}

void add_combustion(const Section& s, Combustion& fire) {
  s.add("ignition", &fire.ignition, {0, 100, 0, 2}, "Ignition", "1000 K",
        "Fuel burns at this temperature and above.");
  s.add("burn_rate", &fire.burn_rate, {0.001, 1000, 0.2, 10, true}, "Burn rate", "1/s",
        "The fuel that burns in a second. Lower values give taller flames.");
  s.add("heat", &fire.heat, {0, 100, 0, 4}, "Heat", "1000 K",
        "The rise in temperature from each unit of fuel.");
  s.add("soot", &fire.soot, {0, 100, 0, 3}, "Soot", "", "The smoke from each unit of fuel.");
  s.add("expansion", &fire.expansion, {0, 20, 0, 4}, "Expansion", "",
        "The volume that gas gains from each unit of fuel, as a share of its own.");
  s.add("cooling", &fire.cooling, {0, 100, 0, 5}, "Cooling", "1/s",
        "The rate at which the temperature falls to the air's.");
  s.add("lift", &fire.lift, {-50, 50, 0, 2}, "Lift", "heights/s²",
        "The acceleration of gas of temperature 1, along the buoyancy direction.");
}

void add_obstacle(const Section& item, Shape& shape) {
  add_shape(item, shape);
  const Section s = item.animating(shape);
  s.add("velocity", Vector{&shape.velocity, 0}, {-far_out, far_out, -0.5, 0.5}, "Velocity",
        "heights/s", "Steady motion.");
  s.add("swing", Vector{&shape.swing, 0}, {-far_out, far_out, -0.5, 0.5}, "Swing", "heights",
        "The amplitude of a sinusoidal motion about the position.");
  s.add("period", &shape.period, {0.1, 1000, 0.5, 10}, "Swing period", "s",
        "The time of one swing there and back.");
}

}  // namespace

void add_scene_parameters(const Section& flow, Scene& scene) {
  const Section s = flow.animating(scene);
  Parameter& confinement = s.add(
      "vorticity", &scene.vorticity, {0, 2, 0, 0.5}, "Confinement", "1/frame",
      "The strength of the force ε h (N × ω) that keeps small eddies alive. In the source it sets "
      "the style: 0.02 is calm and 0.25 rough.");
  confinement.symbol = confinement.key.starts_with("source") ? "εₛ" : "εₜ";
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
  s.add("transport", choice(scene.transport, flow_transport_names), {}, "Transport", "",
        "How its own smoke is carried. mapped keeps edges and threads sharp, and leaves the motion "
        "as it is.");
  s.add("reflection", &scene.reflection, {}, "Reflection", "",
        "Advection-reflection (Zehnder et al. 2018) keeps the energy that the projection would "
        "take from eddies. A frame takes about twice as long.");
  s.add("pressure_tolerance", &scene.pressure_tolerance, {1e-6, 0.1, 1e-6, 0.1, true},
        "Pressure tolerance", "1/frame",
        "The largest divergence that the pressure solve leaves in any cell.");
  add_combustion(s.within("fire"), scene.fire);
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
  s.add_list("emitters", scene.emitters, "Emitters", "Shapes that emit smoke.", add_emitter);
  s.add_list("obstacles", scene.obstacles, "Obstacles", "Solid shapes, still or moving.",
             add_obstacle);
  s.add_list("vortices", scene.vortices, "Vortices", "Forces that whirl the air about a line.",
             add_vortex);
  s.add("strokes", &scene.strokes, {-20, 20}, "Strokes", "",
        "Stirring, as the window records it. At its frame, each sets the velocity (heights/s) of "
        "the air in a ball.");
}

void add_zone_parameters(const Section& item, Zone& zone) {
  const Section s = item.animating(zone);
  s.add("weight", &zone.weight, {0, 10, 0, 3}, "Weight", "",
        "The factor on the detail inside it. A later region overrides an earlier one.");
  s.add("feather", &zone.feather, {0, far_out, 0, 0.5}, "Feather", "heights",
        "The width of its soft edge; at least 6 fine cells.");
  add_obstacle(s, zone.shape);
}

}  // namespace billow
