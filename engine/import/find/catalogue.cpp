#include "import/find/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"
#include "grid/channel.hpp"
#include "import/choose/grid_names.hpp"
#include "import/find/collection.hpp"

namespace billow {
namespace {

/// Such as "density" for frame_#/density_#.uni.
std::string name_of(const Series& series) {
  std::string name = std::filesystem::path(series.pattern).stem().string();
  std::erase(name, '#');
  name.erase(name.find_last_not_of("_-. ") + 1);
  return name.empty() ? series.pattern : name;
}

/// Returns the parts of a dataset's path, without their numbers.
std::vector<std::string> words_of_path(std::string path) {
  std::erase(path, '#');
  std::vector<std::string> words;
  for (const std::filesystem::path& part : std::filesystem::path(path)) {
    std::string word = part.string();
    word.erase(word.find_last_not_of("/_") + 1);
    if (!word.empty()) words.push_back(std::move(word));
  }
  return words;
}

/// Such as "density" for step_#/density and for density/2D/#: the last word of a path that tells it
/// from the `others` in its file. NumPy and PhiFlow have stock names, and then the file's own says
/// more.
std::string own_name_of(const GridHeader& header, const std::vector<GridHeader>& others,
                        const Series& series) {
  if (header.name.empty() || header.name == "arr_0" || header.name == "data")
    return name_of(series);
  if (header.sparse) return header.name;
  const std::vector<std::string> words = words_of_path(header.name);
  if (words.size() > 1 && is_field_name(words.end()[-2])) {
    // Such as velocity/x, and density/data.
    if (words.back().size() == 1 && words.back() >= "x")
      return words.end()[-2] + '_' + words.back();
    if (words.back() == "data" || words.back().starts_with("value")) return words.end()[-2];
  }
  const auto tells = [&](const std::string& word) {
    const auto has_it = [&](const GridHeader& other) {
      return std::ranges::count(words_of_path(other.name), word) > 0;
    };
    return is_field_name(word) || !std::ranges::all_of(others, has_it);
  };
  const auto found = std::find_if(words.rbegin(), words.rend(), tells);
  if (found != words.rend()) return *found;
  return words.empty() ? name_of(series) : words.back();
}

bool has_declared_time(const std::vector<GridHeader>& headers) {
  return std::ranges::any_of(headers, [](const GridHeader& header) {
    return header.layout.axes.find('t') != std::string::npos;
  });
}

bool is_known_as(const Track& track, const std::string& name) {
  const std::string path = name.starts_with('/') ? name.substr(1) : name;
  const GridHeader& header = track.header;
  return !track.packed_axis &&
         (header.name == path || header.name.ends_with('/' + path) ||
          track.series->pattern + ':' + header.name == name ||
          std::ranges::count(header.layout.parts, path, &GridHeader::Part::path) > 0);
}

}  // namespace

Catalogue::Catalogue(const ImportOptions& options) : path_(options.path) {
  constexpr std::size_t most_series = 64;
  std::vector<Series> found = find_grid_series(path_);
  found.resize(std::min(found.size(), most_series));
  for (Series& each : found) {
    const auto series = std::make_shared<const Series>(std::move(each));
    try {
      add_tracks_of(series);
    } catch (const InputError& fault) {
      // A stray file may be broken; one that is named, or the longest series, may not.
      if (series->is_named || tracks_.empty()) throw;
      if (fault_.empty() && name_of(*series) != "config") fault_ = fault.what();
      if (as_velocity(name_of(*series)) > 0) velocity_fault_ = fault.what();
    }
  }
  set_foreign_tracks_aside();
  if (!options.packed.empty()) split_packed_array(options.packed);
  split_colours();
}

void Catalogue::add_tracks_of(const std::shared_ptr<const Series>& series) {
  // Numbered files that each hold several dense arrays may be unlike simulations.
  if (series->named_number) {
    const std::filesystem::path& file = series->file(*series->named_number);
    const std::vector<GridHeader> headers = *series->cache->headers_in(file);
    if (headers.size() > 1 && !headers.front().sparse) {
      for (const GridHeader& header : headers) add_track(series, header, headers, file);
      return;
    }
  }
  // The first of a run's sets may hold one frame, and so show no time axis.
  if (series->files.size() > 1 && reader_for(series->first_file()).holds_data_sets) {
    const std::filesystem::path& file = std::next(series->files.begin())->second;
    const HeaderCache::Headers second = series->cache->headers_in(file);
    if (has_declared_time(*second) &&
        !has_declared_time(*series->cache->headers_in(series->first_file()))) {
      for (const GridHeader& header : *second) add_track(series, header, *second, file);
      return;
    }
  }
  // A sparse grid may first appear in any frame, as a flame does when its fuel is lit.
  const bool looks_for_late_grids = tracks_.empty();
  std::set<std::string> seen;
  for (int done = 0; const auto& [number, file] : series->files) {
    report_progress("Looking for grids", done++, static_cast<int>(series->files.size()));
    const HeaderCache::Headers headers = series->cache->headers_in(file);
    for (const GridHeader& header : *headers) {
      if (seen.insert(header.name).second) add_track(series, header, *headers, file);
    }
    if (!seen.empty() && !(looks_for_late_grids && tracks_.back().header.sparse)) break;
  }
}

void Catalogue::add_track(const std::shared_ptr<const Series>& series, GridHeader header,
                          const std::vector<GridHeader>& others,
                          const std::filesystem::path& file) {
  const std::string own_name = own_name_of(header, others, *series);
  std::string name = own_name;
  const auto is_namesake = [&](const Track& track) {
    return track.series == series && track.own_name == own_name;
  };
  if (const auto namesake = std::ranges::find_if(tracks_, is_namesake); namesake != tracks_.end()) {
    if (namesake->name == own_name) namesake->name = namesake->header.name;
    name = header.name;
  }
  if (std::ranges::count(tracks_, name, &Track::name) > 0)
    name = fmt::format("{}:{}", series->pattern, name);
  tracks_.push_back({name, own_name, series, std::move(header), file});
}

/// Files beside the named ones are of the same simulation if each holds one of its fields.
void Catalogue::set_foreign_tracks_aside() {
  if (tracks_.empty() || !tracks_.front().series->is_named) return;
  const bool names_a_velocity = std::ranges::all_of(tracks_, [](const Track& track) {
    return !track.series->is_named || as_velocity(track.own_name) > 0;
  });
  std::map<const Series*, std::vector<const Track*>> by_series;
  for (const Track& track : tracks_) by_series[track.series.get()].push_back(&track);
  const auto is_foreign = [&](const Track& track) {
    const std::vector<const Track*>& together = by_series[track.series.get()];
    if (track.series->is_named || names_a_velocity) return false;
    const auto holds = [&](auto test) {
      return std::ranges::any_of(together,
                                 [&](const Track* other) { return test(other->own_name); });
    };
    const bool adds_a_velocity = holds(as_velocity) && !holds(as_density) && !holds(is_tracer_name);
    // Volumes and data sets are complete as a rule, where an array is often one field of several.
    const bool is_complete = track.series->files.size() == 1 &&
                             (track.header.sparse || reader_for(track.header_file).holds_data_sets);
    return !adds_a_velocity && (is_complete || together.size() > 1);
  };
  std::vector<Track> own;
  for (const Track& track : tracks_) (is_foreign(track) ? foreign_tracks_ : own).push_back(track);
  tracks_ = std::move(own);
}

void Catalogue::split_packed_array(const std::string& names) {
  const std::vector<std::string> fields = items_between_commas(names);
  if (std::set(fields.begin(), fields.end()).size() < fields.size())
    throw InputError(fmt::format("{}: files.packed has a name twice", path_));
  for (auto track = tracks_.begin(); track != tracks_.end(); ++track) {
    // Time and a batch come before the fields, and may have their length by chance.
    const std::vector<std::int64_t> lengths = track->lengths();
    const auto found = std::find(lengths.rbegin(), lengths.rend(), std::ssize(fields));
    if (track->header.kind != GridHeader::Kind::values || found == lengths.rend() ||
        lengths.size() < 3)
      continue;
    const Track whole = std::move(*track);
    tracks_.erase(track);
    for (int index = 0; index < std::ssize(fields); ++index)
      tracks_.insert(
          tracks_.begin() + index,
          whole.field(static_cast<int>(lengths.rend() - found) - 1, index, fields[index]));
    return;
  }
  refuse(fmt::format("files.packed names {} fields, and no array has an axis of that length",
                     fields.size()));
}

/// Three dyes with no density are the smoke's colour. Beside one, they are named as in Houdini.
void Catalogue::split_colours() {
  const bool has_density = std::ranges::any_of(
      tracks_, [](const Track& track) { return as_density(track.own_name) > 0; });
  const auto found = std::ranges::find_if(tracks_, [](const Track& track) {
    const std::optional<int> axis = component_axis(track);
    return is_colour_vector_name(track.own_name) && !track.packed_axis && axis &&
           track.lengths()[*axis] == 3 && (*axis > 0 || track.series->files.size() > 1);
  });
  if (found == tracks_.end()) return;
  const Track whole = std::move(*found);
  tracks_.erase(found);
  for (int index = 0; index < 3; ++index) {
    tracks_.push_back(whole.field(*component_axis(whole), index,
                                  has_density ? fmt::format("{}.{}", whole.name, "xyz"[index])
                                              : std::string(colour_names[index])));
  }
}

const Track& Catalogue::track_named(const std::string& name) const {
  for (const std::vector<Track>* among : {&tracks_, &foreign_tracks_}) {
    auto found = std::ranges::find(*among, name, &Track::name);
    if (found == among->end())
      found = std::ranges::find_if(*among,
                                   [&](const Track& track) { return is_known_as(track, name); });
    if (found != among->end()) return *found;
  }
  refuse(fmt::format("there is no grid \"{}\"", shortened(name, 60)));
}

void Catalogue::refuse(const std::string& cause) const {
  if (!fault_.empty()) throw InputError(fault_);
  std::vector<const Track*> all;
  all.reserve(tracks_.size());
  for (const Track& track : tracks_) all.push_back(&track);
  throw InputError(fmt::format("{}: {}; it holds {}", path_, cause,
                               all.empty() ? "no grid" : describe_tracks(all)));
}

void Catalogue::require_readable_velocity() const {
  if (!velocity_fault_.empty()) throw InputError(velocity_fault_);
}

std::string describe_tracks(const std::vector<const Track*>& tracks) {
  std::string names;
  for (const Track* track : tracks) {
    const GridHeader& header = track->header;
    names += (names.empty() ? "" : ", ") + track->name;
    if (header.kind == GridHeader::Kind::level_set) names += " (a level set)";
    if (header.kind == GridHeader::Kind::flags) names += " (flags)";
    if (header.kind == GridHeader::Kind::other)
      names += fmt::format(" ({})", header.fault.empty() ? "points, or no numbers" : header.fault);
  }
  return shortened(names, 400);
}

}  // namespace billow
