#include "import/read/frame_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

/// Converts a grid to an obstacle mask of 0 and 1. An obstacle is a bit in mantaflow's flags, a
/// negative value in a level set, and 1 in a mask. Houdini's collision is a negated level set, and
/// VTK's mask is of the valid points.
void mark_obstacles(const Track& track, Inside inside, Array& array) {
  constexpr int obstacle_bit = 2;
  const std::string name = lower_case(track.name);
  const auto is_called = [&](std::string_view word) {
    return name.find(word) != std::string::npos;
  };
  const bool is_flags = track.header.sparse
                            ? is_called("flags")
                            : track.header.kind == GridHeader::Kind::flags || is_called("flags");
  const bool is_level_set =
      track.header.kind == GridHeader::Kind::level_set || is_called("phi") || is_called("sdf");
  const bool is_houdinis = name == "collision" &&
                           (!is_level_set || (track.header.sparse &&
                                              track.header.sparse->creator.starts_with("Houdini")));
  const bool is_distance = is_level_set || std::ranges::min(array.values) < 0;
  if (inside == Inside::automatic)
    inside = (is_distance && !is_houdinis) || is_called("vtkvalidpointmask") ? Inside::low
                                                                             : Inside::high;
  const float surface = is_distance ? 0 : 0.5F;
  for (float& value : array.values) {
    const bool is_inside = is_flags
                               ? std::isnan(value) || (static_cast<int>(value) & obstacle_bit) != 0
                               : (inside == Inside::low ? value < surface : value > surface);
    value = is_inside || std::isnan(value) ? 1 : 0;
  }
}

std::int64_t count_holes(const Array& array) {
  return std::ranges::count_if(array.values, [](float value) { return std::isnan(value); }) /
         array.channels;
}

void fill_holes(Array& array) {
  std::ranges::replace_if(array.values, [](float value) { return std::isnan(value); }, 0.0F);
}

/// A cell that lacks a number is solid, unless its other numbers show smoke or motion.
Array solid_holes(const StoredFrame& frame) {
  Array solid(frame.density.grid, 1);
  const int components = frame.velocity.empty() ? 0 : frame.velocity.channels;
  for (std::size_t i = 0; i < solid.values.size(); ++i) {
    bool lacks_a_number = false;
    bool is_fluid = false;
    for (int c = -1; c < components; ++c) {
      const float value =
          c < 0 ? frame.density.values[i] : frame.velocity.values[i * components + c];
      lacks_a_number |= std::isnan(value);
      is_fluid |= std::abs(value) > 0;
    }
    solid.values[i] = lacks_a_number && !is_fluid ? 1 : 0;
  }
  return solid;
}

}  // namespace

FrameReader::FrameReader(Selection selection, const ImportOptions& options)
    : selection_(std::move(selection)), obstacle_inside_(options.obstacle_inside) {
  header_.numbers = selection_.file_numbers;
  if (options.fps > 0) header_.usual_fps = options.fps;
  const std::map<FrameNumber, double>& times = selection_.density.series->times;
  for (std::size_t i = 0; i < header_.numbers.size() && !times.empty(); ++i)
    header_.times.push_back(times.at(header_.numbers[i]));
  header_.times_are_seconds = !times.empty();
  if (!selection_.density.series->note.empty())
    header_.notes.push_back(selection_.density.series->note);
  if (!selection_.density.header.note.empty())
    header_.notes.push_back(selection_.density.header.note);
}

void FrameReader::read_checked(const Track& track, int index, int first_channel, Array& out) const {
  constexpr float largest = 1e9F;
  read_track(track, index, first_channel, out);
  const bool has_few_holes = most_holes_ > 0 && count_holes(out) <= most_holes_;
  const auto bad = std::ranges::find_if_not(out.values, [&](float value) {
    return std::abs(value) <= largest || (has_few_holes && std::isnan(value));
  });
  if (bad == out.values.end()) return;
  const Index cell = (bad - out.values.begin()) / out.channels;
  const ivec3 size = out.grid.size();
  throw InputError(fmt::format(
      "{}: {} is {} ({}) at cell {}, {}, {} of frame {}{}", file_of(track, index).string(),
      track.name, std::isfinite(*bad) ? "beyond the limit of 1e9" : "not finite", *bad,
      cell % size.x, cell / size.x % size.y, cell / size.x / size.y, header_.numbers[index],
      std::isnan(*bad) && !track.header.sparse && !selection_.held
          ? "; if that marks a solid, set files.obstacles=nan"
          : ""));
}

void FrameReader::make_density(int index, StoredFrame& frame) const {
  std::vector<float>& density = frame.density.values;
  for (float& value : density) value = std::max(value, 0.0F);
  for (const Track& colour : selection_.colours) {
    Array values(header_.grid, 1);
    read_checked(colour, index, 0, values);
    std::ranges::transform(density, values.values, density.begin(), std::ranges::max);
  }
  if (selection_.density_from != DensityFrom::speed) return;

  // The mask rises from 0 to 1 between these shares of the frame's top speed.
  constexpr float slow = 0.1F;
  constexpr float fast = 0.4F;
  const int components = frame.velocity.channels;
  for (std::size_t i = 0; i < density.size(); ++i) {
    const float* u = &frame.velocity.values[i * components];
    density[i] = std::sqrt(std::inner_product(u, u + components, u, 0.0F));
  }
  const float top = std::ranges::max(density) + 1e-30F;
  for (float& value : density) value = glm::smoothstep(slow, fast, value / top);
}

StoredFrame FrameReader::read_flow(int index) const {
  const Grid& grid = header_.grid;
  StoredFrame frame{Array(grid, 1)};
  if (!selection_.velocity.empty()) frame.velocity = Array(grid, grid.dim());
  for (int part = 0; part < std::min<int>(grid.dim(), static_cast<int>(selection_.velocity.size()));
       ++part) {
    read_checked(selection_.velocity[part], index, part, frame.velocity);
  }
  if (selection_.density_from == DensityFrom::its_grid)
    read_checked(selection_.density, index, 0, frame.density);
  return frame;
}

StoredFrame FrameReader::read(int index, WithChannels with_channels) const {
  const Grid& grid = header_.grid;
  StoredFrame frame = read_flow(index);
  if (header_.has_holes) frame.obstacles = solid_holes(frame);
  if (most_holes_ > 0) {
    fill_holes(frame.density);
    fill_holes(frame.velocity);
  }
  make_density(index, frame);
  if (selection_.obstacles) {
    Array marked(grid, 1);
    read_checked(*selection_.obstacles, index, 0, marked);
    mark_obstacles(*selection_.obstacles, obstacle_inside_, marked);
    if (header_.has_holes)
      std::ranges::transform(marked.values, frame.obstacles.values, marked.values.begin(),
                             std::ranges::max);
    frame.obstacles = std::move(marked);
  }
  const EvenCells& cells = cells_.value();
  for (Array* array : {&frame.density, &frame.velocity, &frame.obstacles})
    *array = cells.resampled(std::move(*array));
  for (float& inside : frame.obstacles.values) inside = std::round(inside);
  if (with_channels == WithChannels::no) return frame;
  for (const Track& channel : selection_.channels) {
    Array values(grid, 1);
    try {
      read_checked(channel, index, 0, values);
    } catch (const InputError& fault) {
      throw InputError(fmt::format("{}; files.channels can leave it out", fault.what()));
    }
    if (most_holes_ > 0) fill_holes(values);
    frame.channels.push_back(cells.resampled(std::move(values)));
  }
  return frame;
}

void FrameReader::look_for_holes(const ImportOptions& options) {
  // A solid that moves covers a varying number of cells.
  constexpr int leeway = 2;
  const std::string choice = plain_word(options.obstacles);
  most_holes_ = header_.grid.cells().volume() - 1;
  bool lacks_motion = false;
  const auto holes_in = [&](int index) -> std::int64_t {
    try {
      const StoredFrame frame = read_flow(index);
      for (std::size_t i = 0; i < frame.velocity.values.size(); ++i)
        lacks_motion |= std::isnan(frame.velocity.values[i]) &&
                        frame.density.values[i / frame.velocity.channels] > 0;
      return std::max(count_holes(frame.density), count_holes(frame.velocity));
    } catch (const InputError&) {
      return 0;  // The fault is told when the frame is read for its own sake.
    }
  };
  if (choice != "nan") {
    const std::int64_t first = holes_in(0);
    const std::int64_t last = first > 0 ? holes_in(header_.frames() - 1) : 0;
    most_holes_ = last > 0 ? std::min(most_holes_, leeway * first) : 0;
  }
  header_.has_holes = most_holes_ > 0 && choice != "none";
  if (most_holes_ > 0 && lacks_motion)
    header_.notes.emplace_back(
        "the velocity is NaN in some of the smoke, and is taken for zero there; "
        "files.velocity=none estimates one");
}

void FrameReader::settle_cells(const ImportOptions& options) {
  with_error_context(options.path, [&] { cells_.emplace(header_, options.regrid); });
}

bool FrameReader::is_always_empty(const Track& track) const {
  if (header_.is_live) return false;
  Array values(header_.grid, 1);
  for (int index = 0; index < header_.frames(); ++index) {
    report_progress("Looking for " + track.name, index, header_.frames());
    if (track.header.sparse && track.header_in(file_of(track, index)).sparse->active.empty())
      continue;
    read_track(track, index, 0, values);
    if (std::ranges::any_of(values.values, [](float value) { return value > 0; })) return false;
  }
  return true;
}

std::vector<const Track*> FrameReader::tracks() const {
  std::vector<const Track*> all{&selection_.density};
  for (const Track& colour : selection_.colours) all.push_back(&colour);
  for (const Track& part : selection_.velocity) all.push_back(&part);
  if (selection_.obstacles) all.push_back(&*selection_.obstacles);
  for (const Track& channel : selection_.channels) all.push_back(&channel);
  return all;
}

void FrameReader::check_domain() const {
  constexpr double harmless_bytes = 2.5e8;
  constexpr double suspicious_ratio = 200;
  const Grid& grid = header_.grid;
  const int fields = selection_.velocity.empty() ? 1 : 1 + grid.dim();
  const double bytes = static_cast<double>(grid.cells().volume()) * sizeof(float) * fields;
  check_readable_size(grid.size(), fields + static_cast<int>(selection_.channels.size()));
  std::uintmax_t largest = 0;
  for (const Track* track : tracks()) {
    for (int index = 0; bytes > harmless_bytes && index < selection_.files(); ++index) {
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
