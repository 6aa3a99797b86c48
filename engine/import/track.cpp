#include "import/track.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/dense.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

/// Such as "density" for frame_#/density_#.uni.
std::string name_of(const Series& series) {
  std::string name = std::filesystem::path(series.pattern).stem().string();
  std::erase(name, '#');
  name.erase(name.find_last_not_of("_-. ") + 1);
  return name.empty() ? series.pattern : name;
}

/// How surely a track's name says that it is one of `words`: 2, 1 if it only holds one, or 0.
int likeness(const Track& track, std::initializer_list<std::string_view> words) {
  std::string name = lower_case(own_name(track.header, *track.series));
  name.erase(std::min(name.find('['), name.size()));
  if (std::find(words.begin(), words.end(), name) != words.end()) return 2;
  const auto is_within = [&](std::string_view word) {
    return word.size() > 2 && name.find(word) != std::string::npos;
  };
  return std::any_of(words.begin(), words.end(), is_within) ? 1 : 0;
}

}  // namespace

std::vector<GridHeader> headers_in(const std::filesystem::path& file) {
  return with_error_context(file.string(), [&] { return reader_for(file).read_headers(file); });
}

std::string own_name(const GridHeader& header, const Series& series) {
  return header.name.empty() || header.name == "arr_0" ? name_of(series) : header.name;
}

int as_density(const Track& t) { return likeness(t, {"density", "den", "smoke", "rho", "d"}); }
int as_velocity(const Track& t) { return likeness(t, {"velocity", "vel", "v", "u", "uv", "uvw"}); }
int as_obstacles(const Track& t) {
  return likeness(t, {"flags", "obstacle", "obstacles", "collision", "solid"});
}

bool is_scalar(const Track& track) {
  const GridHeader& header = track.header;
  if (header.kind == GridHeader::Kind::other || header.channels > 0) return header.channels == 1;
  const std::vector<std::int64_t> lengths = long_axes(header);
  return lengths.size() >= 2 && lengths.back() > 3;
}

bool fits(const Track& track, const Track& density, int extra_axes) {
  const GridHeader& header = track.header;
  if (header.kind == GridHeader::Kind::other) return false;
  if (header.sparse) {
    return header.channels == (extra_axes > 0 ? 3 : 1) &&
           header.sparse->resolution == density.header.sparse->resolution;
  }
  const std::vector<std::int64_t> cells = long_axes(density.header);
  const std::vector<std::int64_t> lengths = long_axes(header);
  if (lengths.size() != cells.size() + extra_axes) return false;
  std::size_t matched = 0;
  for (const std::int64_t length : lengths) {
    if (matched < cells.size() && (length == cells[matched] || length == cells[matched] + 1)) {
      ++matched;
    } else if (length > 3) {
      return false;
    }
  }
  return matched == cells.size();
}

GridHeader Track::header_in(const std::filesystem::path& file) const {
  if (file == header_file) return header;
  std::vector<GridHeader> headers = headers_in(file);
  const bool is_absent = is_optional
                             ? std::ranges::count(headers, header.name, &GridHeader::name) == 0
                             : headers.empty();
  if (is_absent && header.sparse) {
    headers.push_back(header);
    headers.back().sparse->active = {};
  }
  for (GridHeader& found : headers) {
    if (found.name != header.name) continue;
    if (found.kind == header.kind && found.channels == header.channels) return std::move(found);
    throw InputError(
        fmt::format("{}: {} is another kind of grid than in the first frame", file.string(), name));
  }
  throw InputError(
      fmt::format("{}: it has no grid {}, which the first frame has", file.string(), name));
}

const Track* Selection::channel(std::string_view name) const {
  const auto found = std::ranges::find(channels, name, &Track::name);
  return found != channels.end() ? &*found : nullptr;
}

const std::filesystem::path& Selection::file_of(const Track& track, int index) const {
  const bool is_for_all =
      obstacles && track.name == obstacles->name && track.series->files.size() == 1;
  if (files == 1 && track.series->files.size() == 1) return track.series->first_file();
  return is_for_all ? track.series->first_file() : track.series->file(first_number + index);
}

}  // namespace billow
