#include "import/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "core/error.hpp"
#include "core/function_ref.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"
#include "grid/channel.hpp"
#include "import/channel_choice.hpp"

namespace billow {
namespace {

using Kind = GridHeader::Kind;

/// The tracks with the highest score, if that is above 0.
std::vector<const Track*> best_of(const std::vector<Track>& tracks,
                                  FunctionRef<double(const Track&)> score) {
  std::vector<const Track*> best;
  double highest = 0;
  for (const Track& track : tracks) {
    const double own = score(track);
    if (own > highest) best.clear();
    highest = std::max(highest, own);
    if (own > 0 && own == highest) best.push_back(&track);
  }
  return best;
}

/// Breaks ties: a stray file does not compete with a whole sequence.
double length_bonus(const Track& track) {
  return 1e-7 * static_cast<double>(track.series->files.size());
}

std::string names_of(const std::vector<const Track*>& tracks) {
  std::string names;
  for (const Track* track : tracks) {
    names += (names.empty() ? "" : ", ") + track->name;
    if (track->header.kind == Kind::level_set) names += " (a level set)";
    if (track->header.kind == Kind::flags) names += " (flags)";
    if (track->header.kind == Kind::other) names += " (points, or no numbers)";
  }
  return shortened(names, 400);
}

/// The names that the y and z components have if `x` is that of the x component.
std::optional<std::array<std::string, 2>> other_components(const std::string& x) {
  const std::string stem = x.substr(0, x.size() - 1);
  if (x.ends_with('x') && x.size() > 1) return {{stem + 'y', stem + 'z'}};
  if (x.ends_with('X') && x.size() > 1) return {{stem + 'Y', stem + 'Z'}};
  if (x == "u" || x.ends_with("_u")) return {{stem + 'v', stem + 'w'}};
  if (x == "U" || x.ends_with("_U")) return {{stem + 'V', stem + 'W'}};
  return std::nullopt;
}

/// From 0 to 1, how far two tracks' paths agree in the words that do not say what they hold. That
/// tells a_vel from b_vel for a_density.
double kinship(const Track& a, const Track& b) {
  std::map<std::string, int> owners;
  for (const Track* track : {&a, &b}) {
    std::string path = track->series->pattern;
    std::replace_if(
        path.begin(), path.end(),
        [](char c) { return std::string_view("/_-.#").find(c) != std::string_view::npos; }, ' ');
    std::istringstream words(path);
    for (Track word = *track; words >> word.header.name;) {
      const bool is_component = word.header.name.size() == 1 && lower_case(word.header.name) >= "u";
      if (as_density(word) + as_velocity(word) == 0 && !is_component)
        owners[word.header.name] |= track == &a ? 1 : 2;
    }
  }
  const auto shared = std::count_if(owners.begin(), owners.end(),
                                    [](const auto& word) { return word.second == 3; });
  return static_cast<double>(shared + 1) / static_cast<double>(owners.size() + 1);
}

}  // namespace

Catalogue::Catalogue(const std::string& path) : path_(path) {
  constexpr std::size_t most_series = 64;
  std::vector<Series> found = find_series(path, grid_extensions());
  found.resize(std::min(found.size(), most_series));
  for (Series& each : found) {
    const auto series = std::make_shared<const Series>(std::move(each));
    try {
      std::vector<GridHeader> headers;
      std::filesystem::path file;
      for (auto next = series->files.begin(); headers.empty() && next != series->files.end();
           ++next) {
        file = next->second;
        headers = headers_in(file);
      }
      for (GridHeader& header : headers) {
        std::string name = own_name(header, *series);
        const auto is_taken = [&](const Track& track) { return track.name == name; };
        if (std::any_of(tracks_.begin(), tracks_.end(), is_taken))
          name = fmt::format("{}:{}", series->pattern, name);
        tracks_.push_back({name, series, std::move(header), file});
      }
    } catch (const InputError& fault) {
      // A stray file may be broken; one that is named, or the longest series, may not.
      if (series->is_named || tracks_.empty()) throw;
      if (fault_.empty()) fault_ = fault.what();
      if (as_velocity({.series = series}) > 0) velocity_fault_ = fault.what();
    }
  }
}

void Catalogue::refuse(const std::string& cause) const {
  if (!fault_.empty()) throw InputError(fault_);
  const std::string all = names_of(best_of(tracks_, [](const Track&) { return 1; }));
  throw InputError(fmt::format("{}: {}; it holds {}", path_, cause, all.empty() ? "no grid" : all));
}

const Track& Catalogue::track_named(const std::string& name) const {
  for (const Track& track : tracks_) {
    if (track.name == name) return track;
  }
  refuse(fmt::format("there is no grid \"{}\"", shortened(name, 60)));
}

const Track& Catalogue::pick_density() const {
  const auto names_other = [&](const Track& t) {
    return t.series->is_named && (as_velocity(t) > 0 || t.header.channels == 3);
  };
  const bool path_is_of_velocity = std::any_of(tracks_.begin(), tracks_.end(), names_other);
  const bool path_is_of_folder = !tracks_.empty() && !tracks_.front().series->is_named;
  const std::vector<const Track*> best = best_of(tracks_, [&](const Track& track) -> double {
    if (track.header.kind != Kind::values || !is_scalar(track)) return 0;
    if (as_density(track) == 0 && as_velocity(track) + as_obstacles(track) > 0) return 0;
    if (!track.series->is_named && !path_is_of_folder && !path_is_of_velocity) return 0;
    const double if_no_smoke = track.name == flame_name ? 0.5 : 0;
    return 1 + as_density(track) + if_no_smoke + (track.series->is_named ? 3 : 0) +
           length_bonus(track);
  });
  if (best.empty()) refuse("there is no density");
  if (best.size() > 1) {
    throw InputError(fmt::format("{}: the density could be any of {}; name one in files.density",
                                 path_, names_of(best)));
  }
  return *best.front();
}

std::vector<Track> Catalogue::pick_velocity(const Track& density, const std::string& names) const {
  std::vector<Track> picked;
  std::istringstream list(names);
  for (std::string name; std::getline(list >> std::ws, name, ',');)
    picked.push_back(track_named(name));
  for (const Track& track : picked) {
    if (picked.size() <= 3 && fits(track, density, picked.size() == 1 ? 1 : 0)) continue;
    throw InputError(
        fmt::format("{}: {} is no velocity of the size of {}; files.velocity takes one grid of "
                    "vectors, or a grid for each component with commas between",
                    track.series->first_file().string(), track.name, density.name));
  }
  if (!picked.empty()) return picked;

  const auto components_from = [&](const Track& x) {
    std::vector<Track> parts{x};
    for (const std::string& name :
         other_components(x.name).value_or(std::array<std::string, 2>{})) {
      std::copy_if(tracks_.begin(), tracks_.end(), std::back_inserter(parts),
                   [&](const Track& part) { return part.name == name && fits(part, density, 0); });
    }
    return parts;
  };
  const std::vector<const Track*> best = best_of(tracks_, [&](const Track& track) -> double {
    const bool in_parts = fits(track, density, 0) && components_from(track).size() > 1;
    const bool together = track.series == density.series;
    if (track.header.kind != Kind::values || (!in_parts && !fits(track, density, 1))) return 0;
    if (as_velocity(track) == 0 && !in_parts && (track.header.sparse || track.name == "detail"))
      return 0;
    return 1 + as_velocity(track) + (together ? 10 : 8 * kinship(track, density)) +
           length_bonus(track);
  });
  if (best.size() > 1) {
    throw InputError(fmt::format("{}: the velocity could be any of {}; name one in files.velocity",
                                 path_, names_of(best)));
  }
  if (best.empty() && !velocity_fault_.empty()) throw InputError(velocity_fault_);
  if (best.empty()) return {};
  return fits(*best.front(), density, 1) ? std::vector{*best.front()}
                                         : components_from(*best.front());
}

std::optional<Track> Catalogue::pick_obstacles(const Track& density) const {
  const std::vector<const Track*> best = best_of(tracks_, [&](const Track& track) -> double {
    if (track.name == density.name || !fits(track, density, 0) || as_density(track) > 0) return 0;
    if (track.header.sparse && track.series != density.series) return 0;
    const int own =
        as_obstacles(track) + (track.header.kind == Kind::flags && !track.header.sparse ? 2 : 0);
    return own * kinship(track, density);
  });
  return best.empty() ? std::nullopt : std::optional(*best.front());
}

Selection Catalogue::select(const ImportOptions& options) const {
  Selection selection{options.density.empty() ? pick_density() : track_named(options.density)};
  const Track& density = selection.density;
  if (density.header.kind != Kind::values || !is_scalar(density))
    refuse(density.name + " is no density");
  selection.velocity = pick_velocity(density, options.velocity);
  if (options.obstacles.empty()) {
    selection.obstacles = pick_obstacles(density);
  } else if (options.obstacles != "none") {
    selection.obstacles = track_named(options.obstacles);
    if (!fits(*selection.obstacles, density, 0))
      refuse(fmt::format("{} has not the size of {}", options.obstacles, density.name));
  }

  int first = density.series->files.begin()->first;
  int last = density.series->files.rbegin()->first;
  for (const Track& part : selection.velocity) {
    if (density.series->is_subset || first == last) break;
    first = std::min(first, part.series->files.begin()->first);
    last = std::max(last, part.series->files.rbegin()->first);
  }
  for (int number = first; number <= last; ++number) density.series->file(number);
  selection.first_number = first;
  selection.files = last - first + 1;
  selection.has_smoke = !options.density.empty() || density.name != flame_name;
  with_error_context(path_, [&] { choose_channels(tracks_, options.channels, selection); });
  return selection;
}

}  // namespace billow
