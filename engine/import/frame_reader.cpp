#include "import/frame_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

/// Converts a grid to an obstacle mask of 0 and 1. An obstacle is a bit in mantaflow's flags, a
/// negative value in a level set, and 1 in a mask.
void mark_obstacles(const Track& track, Array& array) {
  constexpr int obstacle_bit = 2;
  const std::string name = lower_case(track.name);
  const auto is_called = [&](std::string_view word) {
    return name.find(word) != std::string::npos;
  };
  const bool is_flags = track.header.sparse
                            ? is_called("flags")
                            : track.header.kind == GridHeader::Kind::flags || is_called("flags");
  const bool is_distance = track.header.kind == GridHeader::Kind::level_set || is_called("phi") ||
                           is_called("sdf") ||
                           *std::min_element(array.values.begin(), array.values.end()) < 0;
  for (float& value : array.values) {
    const bool inside = is_flags ? (static_cast<int>(value) & obstacle_bit) != 0
                                 : (is_distance ? value < 0 : value > 0.5F);
    value = inside ? 1 : 0;
  }
}

}  // namespace

StoredFrame FrameReader::read(int index, WithChannels with_channels) const {
  const Grid& grid = header_.grid;
  const auto read_checked = [&](const Track& track, int first_channel, Array& out) {
    constexpr float largest = 1e9F;
    read_track(track, index, first_channel, out);
    const auto bad = std::find_if_not(out.values.begin(), out.values.end(),
                                      [](float v) { return std::abs(v) <= largest; });
    if (bad == out.values.end()) return;
    const Index cell = (bad - out.values.begin()) / out.channels;
    const ivec3 size = grid.size();
    throw InputError(
        fmt::format("{}: {} is {} ({}) at cell {}, {}, {}", file_of(track, index).string(),
                    track.name, std::isfinite(*bad) ? "beyond the limit of 1e9" : "not finite",
                    *bad, cell % size.x, cell / size.x % size.y, cell / size.x / size.y));
  };

  StoredFrame frame{Array(grid, 1)};
  read_checked(selection_.density, 0, frame.density);
  if (!selection_.velocity.empty()) frame.velocity = Array(grid, grid.dim());
  for (int part = 0; part < std::min<int>(grid.dim(), static_cast<int>(selection_.velocity.size()));
       ++part) {
    read_checked(selection_.velocity[part], part, frame.velocity);
  }
  if (selection_.obstacles) {
    frame.obstacles = Array(grid, 1);
    read_checked(*selection_.obstacles, 0, frame.obstacles);
    mark_obstacles(*selection_.obstacles, frame.obstacles);
  }
  if (with_channels == WithChannels::no) return frame;
  for (const Track& channel : selection_.channels) {
    try {
      read_checked(channel, 0, frame.channels.emplace_back(grid, 1));
    } catch (const InputError& fault) {
      throw InputError(fmt::format("{}; files.channels can leave it out", fault.what()));
    }
  }
  return frame;
}

bool FrameReader::is_always_empty(const Track& track) const {
  Array values(header_.grid, 1);
  for (int index = 0; index < header_.frames; ++index) {
    if (track.header.sparse && track.header_in(file_of(track, index)).sparse->active.empty())
      continue;
    read_track(track, index, 0, values);
    if (std::ranges::max(values.values) > 0) return false;
  }
  return true;
}

std::vector<const Track*> FrameReader::tracks() const {
  std::vector<const Track*> all{&selection_.density};
  for (const Track& part : selection_.velocity) all.push_back(&part);
  if (selection_.obstacles) all.push_back(&*selection_.obstacles);
  for (const Track& channel : selection_.channels) all.push_back(&channel);
  return all;
}

void FrameReader::check_domain() const {
  constexpr double harmless_bytes = 2.5e8;
  constexpr double suspicious_ratio = 200;
  const Grid& grid = header_.grid;
  const double bytes = static_cast<double>(grid.cells().volume()) * sizeof(float) *
                       (selection_.velocity.empty() ? 1 : 1 + grid.dim());
  check_readable_size(grid.size(), 1 + grid.dim() * static_cast<int>(!selection_.velocity.empty()) +
                                       static_cast<int>(selection_.channels.size()));
  std::uintmax_t largest = 0;
  for (const Track* track : tracks()) {
    for (int index = 0; bytes > harmless_bytes && index < selection_.files; ++index) {
      largest = std::max(largest, std::filesystem::file_size(file_of(*track, index)));
    }
  }
  if (bytes > std::max(harmless_bytes, suspicious_ratio * static_cast<double>(largest))) {
    throw InputError(
        fmt::format("{}: a frame would take {}, though no file has more than {} bytes; it is taken "
                    "for a zip bomb",
                    file_of(selection_.density, 0).string(), describe_bytes(bytes), largest));
  }

  const std::vector<Track>& parts = selection_.velocity;
  if (parts.size() != 2 || header_.grid.dim() == 2) return;
  throw InputError(
      fmt::format("{}: the velocity has two components, {} and {}, but the density is 3D",
                  parts[0].series->first_file().string(), parts[0].name, parts[1].name));
}

}  // namespace billow
