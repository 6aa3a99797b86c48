#pragma once

#include <cstdint>
#include <string>

#include "appearance/options.hpp"
#include "grid/grid.hpp"
#include "import/sequence.hpp"
#include "library/options.hpp"
#include "render/look.hpp"
#include "solver/scene.hpp"
#include "transfer/options.hpp"
#include "wavelet/options.hpp"

namespace billow {

enum class MethodKind : std::uint8_t { transfer, none, direct, wavelet, library };

inline constexpr std::size_t most_strokes = 20'000;
inline constexpr int most_frames = 100'000;
inline constexpr int fewest_cells = 4;  ///< Along each side of a flow.

/// What `open_files` has found. Copies of a preset share it, and it is no part of their value.
template <class Files>
struct Opened {
  std::shared_ptr<const Files> value;
  bool operator==(const Opened& /*other*/) const { return true; }
};

class LookFiles;

struct FlowSettings {
  Grid grid;
  Scene scene;
  ImportOptions files;

  Opened<Sequence> opened;

  bool is_imported() const { return !files.path.empty(); }
  /// Null for a built-in flow, and until the files are open.
  const Sequence* sequence() const { return is_imported() ? opened.value.get() : nullptr; }

  bool operator==(const FlowSettings&) const = default;
};

struct VdbOptions {
  bool half = false;
  UpAxis up_axis = UpAxis::automatic;

  bool operator==(const VdbOptions&) const = default;
};

FlowSettings default_target();
FlowSettings default_source();

/// Everything that decides a run and its pictures. The values here are the defaults of keys that a
/// preset file leaves out, so changing one changes what users' files mean.
struct Preset {
  static constexpr int version = 1;

  std::string description;
  int frames = 200;
  int seed = 1;
  int upres = 8;
  MethodKind method = MethodKind::transfer;
  FlowSettings target = default_target();
  FlowSettings source = default_source();
  float imported_follow = 0.25F;
  TransferOptions transfer;
  WaveletOptions wavelet;
  LibraryOptions library;
  std::vector<Zone> regions;
  AppearanceOptions look;
  Opened<LookFiles> look_files;
  PictureOptions picture;
  Look render;
  Camera camera;
  VdbOptions vdb;

  Grid fine_grid() const { return target.grid.refined(upres); }
  bool needs_source() const { return method == MethodKind::transfer; }
  bool needs_potential() const {
    return method == MethodKind::transfer && transfer.seams == Seams::blend;
  }
  /// Whether the source is large enough for a patch of a library.
  bool library_fits() const {
    return library.patch * upres <=
           std::min(source.grid.shortest_side(), LibraryOptions::most_resolution);
  }
  bool builds_library() const { return method == MethodKind::library && library.path.empty(); }
  /// How many frames after its own a result depends on.
  int look_ahead() const { return method == MethodKind::library ? library.fade - 1 : 0; }
  /// The pixels of a picture with the look on it.
  Grid look_grid() const;
  /// The scene of the fine smoke. That of an imported target is empty, and follows the target.
  Scene carried_scene() const;
  /// `transfer` with nothing left automatic.
  TransferOptions transfer_options() const;
  bool source_loops() const {
    return source.sequence() != nullptr && source.sequence()->frames() < frames;
  }
  /// What the files call the `frame`th frame of the run.
  int number_of(int frame) const;

  bool operator==(const Preset&) const = default;
};

/// Throws `InputError` if Billow cannot compute on so large a grid.
void check_size(const Grid& grid, std::string_view name);

/// Throws `InputError` if no patch library can be made from the source.
void check_library_fits(const Preset& preset);

/// Throws `InputError` if values that are each in range do not fit together.
void check_consistency(const Preset& preset);

}  // namespace billow
