#pragma once

#include <optional>
#include <string>
#include <vector>

#include "import/find/catalogue.hpp"

namespace billow {

class HeldFlow;

/// Files need not have a density. One can be made as the strongest of three colours, or as a mask
/// of where the velocity is fast.
enum class DensityFrom : std::uint8_t { its_grid, colour, speed };

/// The grids that make up a flow.
struct Selection {
  Track density;  ///< If that is made from other grids, this is one of them, for its size.
  DensityFrom density_from = DensityFrom::its_grid;
  std::vector<Track> colours;   ///< It has three if the density is made from them, or else none.
  std::vector<Track> velocity;  ///< None, one of vectors, or one for each component.
  std::optional<Track> obstacles;
  std::vector<Track> channels;
  std::vector<std::string> left_out;  ///< The names of all the other grids.
  /// If there is only flame, it stands in for the density, so that methods know where the flow is.
  bool has_smoke = true;
  std::vector<FrameNumber> file_numbers;
  int run = 0;
  std::shared_ptr<const HeldFlow> held;  ///< It is null unless the frames are in memory.

  int files() const { return static_cast<int>(file_numbers.size()); }
  /// The channel with that name, or null.
  const Track* channel(std::string_view name) const;
  const Track* flame() const;
  /// Whether the files have one velocity for all frames.
  bool has_steady_velocity() const;
  /// Lists the grids of vectors whose components are channels, such as Cd for Cd.x, Cd.y and Cd.z.
  std::vector<std::string> vector_channels() const;
  /// The file of `track` for the frame `index` from the first. Obstacles and a steady velocity may
  /// have one for all.
  const std::filesystem::path& file_of(const Track& track, int index) const;
};

/// Picks the grids that `options` name, and the others by their names and sizes. Throws
/// `InputError` if that is ambiguous or a frame is missing.
Selection select_grids(const ImportOptions& options, std::shared_ptr<const HeldFlow> held);
/// Picks again, now that the grid `background` is known to fill the box. Returns nothing unless one
/// other is named like smoke.
std::optional<Selection> select_tracer(const ImportOptions& options, const std::string& background);
/// Picks among arrays in memory, which are known by their names.
Selection select_held_grids(const ImportOptions& options, const HeldFlow& flow);

}  // namespace billow
