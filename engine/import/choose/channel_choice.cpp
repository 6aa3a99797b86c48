#include "import/choose/channel_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"
#include "formats/volumes/placed_vdb.hpp"
#include "grid/channel.hpp"
#include "import/choose/grid_names.hpp"

namespace billow {
namespace {

bool is_in_use(const Track& track, const Selection& selection) {
  return (selection.has_smoke && selection.density_from == DensityFrom::its_grid &&
          track.name == selection.density.name) ||
         std::ranges::count(selection.velocity, track.name, &Track::name) > 0;
}

/// Exported files have grids of their own, and some formats make a file name of each channel's.
bool can_be_exported_as(std::string_view name) {
  constexpr std::array<std::string_view, 5> taken{"density", "velocity", "vel", "detail",
                                                  "particles"};
  const auto is_unsafe = [](unsigned char c) {
    return c < ' ' || c == '/' || c == '\\' || c == ':';
  };
  return std::ranges::count(taken, name) == 0 && !name.starts_with('.') &&
         std::ranges::none_of(name, is_unsafe);
}

bool has_every_frame(const Track& track, const Selection& selection) {
  try {
    for (int index = 0; index < selection.files(); ++index) {
      report_progress("Checking the channels", index, selection.files());
      const std::filesystem::path& file = selection.file_of(track, index);
      if (track.header.sparse) continue;
      // An adaptive domain has another size in each file.
      const std::vector<std::int64_t> own = track.lengths(track.header_in(file));
      const Track& density = selection.density;
      if (own != track.lengths() &&
          own != density.lengths(density.header_in(selection.file_of(density, index))))
        return false;
    }
  } catch (const InputError&) {
    return false;
  }
  return true;
}

bool has_the_cells_of(const Track& track, const Track& density) {
  return track.header.sparse ? fits(track, density, track.header.channels == 3 ? 1 : 0)
                             : track.lengths() == density.lengths();
}

/// Returns why `track` cannot be a channel, or nothing if it can.
std::string_view objection_to(const Track& track, const Selection& selection) {
  if (!track.header.fault.empty()) return track.header.fault;
  if (track.header.kind == GridHeader::Kind::other) return "it holds no numbers";
  if (!can_be_exported_as(track.name)) return "its name cannot be exported";
  if (!has_the_cells_of(track, selection.density)) return "it has not the size of the density";
  return has_every_frame(track, selection) ? "" : "not every frame has it";
}

/// Solvers also save their lighting, their emitters and their obstacles, and folders hold strays.
bool moves_with_the_smoke(const Track& track, const Selection& selection) {
  const std::string name = lower_case(track.name);
  const bool is_stationary = name == "shadow" || name == "emission" || name.starts_with("phi") ||
                             name.ends_with("_inflow") || as_obstacles(track.own_name) > 0 ||
                             is_solver_field_name(name) ||
                             (selection.obstacles && selection.obstacles->name == track.name);
  const bool is_of_another_flow =
      track.series != selection.density.series && as_density(track.own_name) > 0;

  return track.header.kind == GridHeader::Kind::values && !is_stationary && !is_of_another_flow &&
         as_velocity(track.own_name) < 2 && !name.starts_with("vel") &&
         (track.header.channels < 3 || track.packed_axis || is_colour_vector_name(name));
}

bool repeats_the_colours(const Track& track, const std::vector<Track>& tracks) {
  return track.name == material_colour_name && std::ranges::any_of(tracks, is_colour, &Track::name);
}

/// A grid of vectors becomes three channels, named as Houdini names its components.
void add_channels_of(Track track, Selection& selection) {
  if (!track.header.sparse || track.header.channels == 1) {
    selection.channels.push_back(track);
    return;
  }
  const std::string name = track.name;
  for (track.component = 0; track.component < track.header.channels; ++track.component) {
    track.name = fmt::format("{}.{}", name, "xyz"[track.component]);
    selection.channels.push_back(track);
  }
}

void require_carriable(const std::string& name, const std::vector<Track>& tracks,
                       const Selection& selection) {
  const auto track = std::ranges::find(tracks, name, &Track::name);
  if (track == tracks.end()) {
    throw InputError(fmt::format(
        "files.channels names \"{}\", and there is no such grid; billow info lists them",
        shortened(name, 60)));
  }
  const std::string_view cause =
      is_in_use(*track, selection) ? "" : objection_to(*track, selection);
  if (!cause.empty()) throw InputError(fmt::format("files.channels names {}, but {}", name, cause));
}

/// Replaces each item NAME=GRID of `names` with its grid, and returns the new names by their grids.
std::map<std::string, std::string> take_new_names(const std::vector<Track>& tracks,
                                                  std::vector<std::string>& names) {
  const std::vector<std::string> items = names;
  std::map<std::string, std::string> new_names;
  for (std::string& item : names) {
    const std::size_t sign = item.find('=');
    if (sign == std::string::npos || std::ranges::count(tracks, item, &Track::name) > 0) continue;
    const std::string name = item.substr(0, sign);
    const auto has_it = [&](const std::string& other) {
      return other.substr(0, other.find('=')) == name;
    };
    if (name.empty() || !can_be_exported_as(name) || std::ranges::count_if(items, has_it) > 1)
      throw InputError(
          fmt::format("files.channels cannot give a grid the name \"{}\"", shortened(name, 60)));
    item.erase(0, sign + 1);
    new_names[item] = name;
  }
  return new_names;
}

}  // namespace

void choose_channels(const std::vector<Track>& tracks, const std::string& choice,
                     Selection& selection) {
  constexpr std::size_t most_channels = 32;
  const std::string wanted = plain_word(choice);
  const bool is_automatic = wanted.empty() || wanted == "auto";
  std::vector<std::string> names;
  if (!is_automatic && wanted != "all" && wanted != "none") names = items_between_commas(choice);
  const std::map<std::string, std::string> new_names = take_new_names(tracks, names);
  for (const std::string& name : names) require_carriable(name, tracks, selection);

  for (const Track& track : tracks) {
    // Clusters are carried together, unless one is asked for.
    if (is_in_use(track, selection) ||
        (track.is_a_cluster() && std::ranges::count(names, track.name) == 0))
      continue;
    const bool is_wanted = is_automatic
                               ? moves_with_the_smoke(track, selection) &&
                                     !repeats_the_colours(track, tracks) &&
                                     selection.channels.size() < most_channels
                               : wanted == "all" || std::ranges::count(names, track.name) > 0;
    if (is_wanted && objection_to(track, selection).empty()) {
      Track carried = track;
      if (new_names.contains(track.name)) carried.name = new_names.at(track.name);
      add_channels_of(std::move(carried), selection);
    } else if (!selection.obstacles || selection.obstacles->name != track.name) {
      selection.left_out.push_back(track.name);
    }
  }
  // Flame that is not carried is taken for smoke, since there would be no result otherwise.
  if (!selection.has_smoke && selection.channel(selection.density.name) == nullptr) {
    selection.has_smoke = true;
    std::erase(selection.left_out, selection.density.name);
  }
}

}  // namespace billow
