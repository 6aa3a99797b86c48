#include "import/flow_parameters.hpp"

#include "parameters/scene_parameters.hpp"

namespace billow {
namespace {

using namespace std::string_view_literals;

constexpr std::array staggering_names{"auto"sv, "faces"sv, "centres"sv};
constexpr std::array timing_names{"auto"sv, "leading"sv, "trailing"sv};

constexpr std::array inside_names{"auto"sv, "low"sv, "high"sv};

void add_files(const Section& s, ImportOptions& f) {
  s.add("density", &f.density, {}, "Density grid", "",
        "The name of the grid, or of its files. Empty picks one by its name.");
  s.add("velocity", &f.velocity, {}, "Velocity grid", "",
        "The same for the velocity, or a name for each component with commas between. none "
        "estimates one from how the density moves.");
  s.add("obstacles", &f.obstacles, {}, "Obstacle grid", "",
        "The same for flags, a level set or a mask of the obstacles. nan takes the cells that have "
        "no numbers, and none ignores them.");
  s.add("obstacle_inside", choice(f.obstacle_inside, inside_names), {}, "Inside obstacles", "",
        "Whether the obstacle grid is low or high inside them. A level set is low there, and a "
        "mask or Houdini's collision is high.");
  s.add("channels", &f.channels, {}, "Channels", "",
        "The other grids to carry, such as flame and temperature, with commas between; or none, or "
        "all. NAME=GRID gives one another name. Empty takes every scalar grid that moves with the "
        "smoke.")
      .is_list_of_names = true;
  s.add("axes", &f.axes, {}, "Array axes", "",
        "A letter for each axis of a dense density that is longer than 1, such as zyx, xyz or "
        "btyx, where t is time and b a batch of runs. Empty detects them.");
  s.add("flip", &f.flip, {}, "Flipped axes", "",
        "The axes along which dense arrays run backward, such as y where the first row is the top; "
        "or none. The velocity keeps its signs. Empty detects them.");
  s.add("packed", &f.packed, {}, "Packed fields", "",
        "Names for the fields that one array holds along an axis, such as density,u,v.");
  s.add("run", &f.run, {0, 1e6}, "Run", "", "Which run of a batch to read, counted from 0.");
  s.add("up_axis", choice(f.up_axis, up_axis_names), {}, "Up axis", "",
        "The files' vertical axis.");
  s.add("staggering", choice(f.staggering, staggering_names), {}, "Staggering", "",
        "Whether the velocity lies on the cells' lower faces or at their centres.");
  s.add("timing", choice(f.timing, timing_names), {}, "Timing", "",
        "A leading velocity carries its frame's smoke on to the next, and a trailing one has "
        "brought it from the last.");
  s.add("regrid", choice(f.regrid, toggle_names), {}, "Even cells", "",
        "Resamples stretched or uneven cells to cubes, and takes a flow up to three cells thick as "
        "flat. auto leaves those that would take over 16 times as many cells.");
  s.add("density_unit", &f.density_unit, {1e-30, 1e9, 0.001, 1, true}, "Density unit", "",
        "The stored density that methods and pictures take for 1. Exported grids keep the files' "
        "own values.");
  s.add("velocity_scale", &f.velocity_scale, {0, 1e6, 0, 2}, "Velocity scale", "",
        "The factor from stored velocity to cells per frame. 0 reads it from the files, or else "
        "estimates it from how the density moves.")
      .word_for_zero = "auto";
  s.add("fps", &f.fps, {0, 1e6, 0, 60}, "Frame rate", "1/s",
        "The frame rate of the files' scene, for exported velocities and movies. 0 reads or "
        "assumes it.")
      .word_for_zero = "auto";
  s.add("extend", choice(f.extend, toggle_names), {}, "Extend velocity", "",
        "Fills in a velocity that is stored only where there is smoke.");
}

}  // namespace

void add_import_parameters(const Section& s, ImportOptions& files) {
  s.add("path", Path{&files.path}, {}, "Files", "",
        "A folder, a pattern or one file of a sequence, to read instead of simulating the scene. "
        "It decides the size.");
  add_files(s.within("files"), files);
}

void add_solver_parameters(const Section& s, FlowSettings& flow, std::string_view size_label) {
  s.add(
      "size", &flow.grid, {fewest_cells, Grid::longest_side}, size_label, "cells",
      "[nx, ny] or [nx, ny, nz], with y up. The target's cells are coarse and the source's fine.");
  add_scene_parameters(s, flow.scene);
}

}  // namespace billow
