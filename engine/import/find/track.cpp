#include "import/find/track.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "formats/volumes/dense.hpp"

namespace billow {

std::optional<GridHeader> Track::find_header_in(const std::filesystem::path& file) const {
  if (file == header_file) return header;
  const HeaderCache::Headers headers = series->cache->headers_in(file);
  for (const GridHeader& found : *headers) {
    if (found.name != header.name) continue;
    if (found.kind == header.kind && found.channels == header.channels) return found;
    throw InputError(fmt::format("{}: {} is another kind of grid than in {}", file.string(), name,
                                 header_file.filename().string()));
  }
  return std::nullopt;
}

GridHeader Track::header_in(const std::filesystem::path& file) const {
  if (std::optional<GridHeader> found = find_header_in(file)) return std::move(*found);
  if (!header.sparse) {
    throw InputError(fmt::format("{}: it has no grid {}, which {} has", file.string(), name,
                                 header_file.filename().string()));
  }
  GridHeader empty = header;
  empty.sparse->active = {};
  return empty;
}

std::vector<std::int64_t> Track::lengths(const GridHeader& in_a_file) const {
  std::vector<std::int64_t> all = long_axes(in_a_file);
  if (packed_axis && *packed_axis < std::ssize(all)) all.erase(all.begin() + *packed_axis);
  return all;
}

std::string Track::declared_axes() const {
  std::string axes = header.layout.axes;
  if (packed_axis && !axes.empty()) axes.erase(*packed_axis, 1);
  return axes;
}

Track Track::field(int axis, int index, const std::string& field_name) const {
  Track part = *this;
  part.name = part.own_name = field_name;
  part.packed_axis = axis;
  part.component = index;
  return part;
}

bool is_scalar(const Track& track) {
  const GridHeader& header = track.header;
  if (header.kind == GridHeader::Kind::other) return false;
  if (header.channels > 0 && !track.packed_axis) return header.channels == 1;
  const std::vector<std::int64_t> lengths = track.lengths();
  if (const std::string axes = track.declared_axes(); !axes.empty())
    return lengths.size() >= 2 && axes.find('c') == std::string::npos;
  return lengths.size() >= 2 && lengths.back() > 3;
}

std::optional<int> component_axis(const Track& track) {
  const std::vector<std::int64_t> lengths = track.lengths();
  const std::string axes = track.declared_axes();
  for (int axis = static_cast<int>(lengths.size()) - 1; axis >= 0 && lengths.size() >= 3; --axis) {
    if (lengths[axis] <= 3 && (axes.empty() || axes[axis] == 'c')) return axis;
  }
  return std::nullopt;
}

namespace {

/// There is one more face than there are cells, or one fewer between closed walls.
bool is_a_face_apart(std::int64_t own, std::int64_t cells) { return std::abs(own - cells) <= 1; }

/// Returns the lengths of `track` that go with those of `density`, or none if their ranks differ.
std::vector<std::int64_t> lengths_beside(const Track& track, const Track& density, int extra_axes) {
  std::vector<std::int64_t> lengths = track.lengths();
  const std::optional<int> components = component_axis(track);
  if (track.header.kind == GridHeader::Kind::other ||
      std::ssize(lengths) != std::ssize(density.lengths()) + extra_axes ||
      (extra_axes > 0 && !components))
    return {};
  if (extra_axes > 0) lengths.erase(lengths.begin() + *components);
  return lengths;
}

}  // namespace

bool fits(const Track& track, const Track& density, int extra_axes) {
  const GridHeader& header = track.header;
  if (header.kind == GridHeader::Kind::other) return false;
  if (header.sparse) {
    // An adaptive domain has another size in each file.
    const GridHeader beside =
        track.series == density.series ? density.header_in(track.header_file) : density.header;
    // A velocity that a bake has clipped to its smoke may lie on the coarser grid of the motion.
    const bool may_differ = beside.sparse->active.empty() || header.sparse->is_clipped;
    return header.channels == (extra_axes > 0 ? 3 : 1) &&
           (header.sparse->resolution == beside.sparse->resolution ||
            (track.series == density.series && may_differ));
  }
  return std::ranges::equal(lengths_beside(track, density, extra_axes), density.lengths(),
                            is_a_face_apart);
}

std::optional<int> missing_time_axis(const Track& track, const Track& density, int extra_axes) {
  std::vector<std::int64_t> own = track.lengths();
  const std::vector<std::int64_t> cells = density.lengths();
  const std::optional<int> components = component_axis(track);
  if (extra_axes > 0 ? !components || track.header.kind == GridHeader::Kind::other
                     : !is_scalar(track))
    return std::nullopt;
  if (extra_axes > 0) own.erase(own.begin() + *components);
  if (own.size() < 2 || own.size() >= cells.size()) return std::nullopt;
  const bool trails = std::equal(own.rbegin(), own.rend(), cells.rbegin(), is_a_face_apart);
  const bool leads = std::equal(own.begin(), own.end(), cells.begin(), is_a_face_apart);
  if (leads == trails) return leads ? std::optional(-1) : std::nullopt;
  return static_cast<int>(cells.size() - (trails ? own.size() : 0)) - 1;
}

bool fits_resampled(const Track& track, const Track& density, int extra_axes) {
  constexpr double largest_ratio = 16;
  constexpr double slack = 2;  // In cells of the coarser grid.
  const std::vector<std::int64_t> own = lengths_beside(track, density, extra_axes);
  const std::vector<std::int64_t> cells = density.lengths();
  if (own.size() < 2) return false;
  const std::size_t last = own.size() - 1;
  const std::size_t longer = own[last] > own[last - 1] ? last : last - 1;
  const double ratio = static_cast<double>(cells[longer]) / static_cast<double>(own[longer]);
  for (std::size_t axis = 0; axis <= last; ++axis) {
    const bool may_be_time = axis + 1 < last && own[axis] == cells[axis];
    const double error =
        std::abs(static_cast<double>(cells[axis]) - ratio * static_cast<double>(own[axis]));
    if (!may_be_time && error > slack * std::max(ratio, 1.0)) return false;
  }
  return ratio <= largest_ratio && ratio >= 1 / largest_ratio;
}

}  // namespace billow
