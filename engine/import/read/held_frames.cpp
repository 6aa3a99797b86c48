// Frames from a `HeldFlow`. It is described as one file with a time axis would be.

#include <fmt/format.h>

#include <numeric>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "import/choose/channel_choice.hpp"
#include "import/read/frame_reader.hpp"
#include "import/read/held_flow.hpp"

namespace billow {
namespace {

class HeldFrames final : public FrameReader {
 public:
  HeldFrames(Selection selection, const ImportOptions& options)
      : FrameReader(std::move(selection), options) {
    const HeldFlow& flow = *selection_.held;
    header_.format = flow.is_live() ? "arrays, fed live" : "arrays";
    header_.grid = flow.grid();
    header_.is_live = flow.is_live();
    header_.numbers.resize(header_.is_live ? most_frames : flow.frames());
    std::iota(header_.numbers.begin(), header_.numbers.end(), 1);
    if (flow.is_style()) header_.format = "a style";
    if (flow.is_live() || flow.is_style()) take_own_conventions();
    header_.keeps_its_cells = true;
    settle_cells(options);
  }

 private:
  /// These serve where there is no motion to detect anything from.
  void take_own_conventions() {
    header_.z_up = header_.leading = false;
    header_.on_faces = true;
    header_.scale = 1;
    header_.scale_reason = {.detail = "in cells per frame"};
  }

  void read_track(const Track& track, int index, int /*first_channel*/, Array& out) const override {
    out = with_error_context(file_of(track, index).string(),
                             [&] { return selection_.held->frame(index)->at(track.name); });
  }
};

void refuse_keys_of_files(const ImportOptions& options) {
  const std::map<std::string_view, bool> is_set{{"density", !options.density.empty()},
                                                {"velocity", !options.velocity.empty()},
                                                {"obstacles", !options.obstacles.empty()},
                                                {"axes", !options.axes.empty()},
                                                {"packed", !options.packed.empty()},
                                                {"run", options.run != 0},
                                                {"flip", !options.flip.empty()}};
  for (const auto& [key, set] : is_set) {
    if (set) throw InputError(fmt::format("files.{} is for files, and not for arrays", key));
  }
}

}  // namespace

Selection select_held_grids(const ImportOptions& options, const HeldFlow& flow) {
  refuse_keys_of_files(options);
  const auto series =
      std::make_shared<const Series>(Series{.pattern = "memory", .files = {{1, options.path}}});
  Selection selection{.file_numbers = {1}};
  std::vector<Track> channels;
  for (const auto& [name, components] : flow.components()) {
    Track track{.name = name, .own_name = name, .series = series, .header_file = options.path};
    for (int axis = flow.grid().dim() - 1; axis >= 0; --axis)
      track.header.shape.push_back(flow.grid().size()[axis]);
    if (name == "density") {
      selection.density = track;
    } else if (name == "velocity") {
      selection.velocity = {track};
    } else if (name == "obstacles") {
      selection.obstacles = track;
    } else {
      channels.push_back(track);
    }
  }
  choose_channels(channels, options.channels.empty() ? "all" : options.channels, selection);
  if (options.channels.empty() && !selection.left_out.empty())
    throw InputError(fmt::format("a channel cannot be named {}", listed(selection.left_out, "or")));
  return selection;
}

std::unique_ptr<FrameReader> read_held_frames(Selection selection, const ImportOptions& options) {
  return std::make_unique<HeldFrames>(std::move(selection), options);
}

}  // namespace billow
