#include "methods/library/collector.hpp"

#include <glm/glm.hpp>
#include <map>
#include <utility>

#include "core/byte.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/files.hpp"
#include "methods/library/downsampled_frame.hpp"
#include "methods/library/tracker.hpp"

namespace billow {
namespace {

constexpr int longest_life = 100;

/// A frame of the example, kept until the tracker's backward pass has added all its patches.
struct ExampleFrame {
  Field density;
  FlowSignals signals;
  std::vector<Solid> solids;
  std::optional<Field> obstacles;

  bool is_in_obstacle(vec3 position) const {
    return (obstacles && interpolate(*obstacles, position) > 0.5F) ||
           std::ranges::any_of(solids,
                               [&](const Solid& solid) { return solid.distance(position) < 0; });
  }
};

/// Samples the density in a cage. Returns nothing if the patch's smoke continues outside the
/// domain, where it is unknown, or if the patch would show the hole that an obstacle leaves.
std::optional<PatchContent> content_of(const ExampleFrame& frame, const Cage& cage, int factor,
                                       ivec3 size) {
  const Field& density = frame.density;
  Block<float> values(size);
  std::vector<Index> outside;
  std::vector<Index> blocked;
  Index count = 0;
  for_each_sample(cage, size, [&](vec3 position) {
    position *= vec3(density.grid().each_axis(factor, 1));
    if (!density.samples().contains(glm::floor(position))) outside.push_back(count);
    if (frame.is_in_obstacle(position)) blocked.push_back(count);
    values.values[count++] = interpolate(density, position);
  });
  stretch_to_unit_range(values.values);

  // The corners lie outside the kernel and are never shown. They stay zero, which compresses well.
  PatchContent content(size);
  const float radius = static_cast<float>(size.x) / 2;
  const auto distance_of = [&](ivec3 cell) {
    return glm::distance(position_of(cell), vec3(size) / 2.0F);
  };
  for_each_cell(content.cells(), [&](ivec3 cell) {
    if (distance_of(cell) < radius + 2) content[cell] = to_byte(values[cell]);
  });
  constexpr float visibility_threshold = 0.06F;
  const auto kernel_at = [&](Index i) {
    return patch_kernel(distance_of(ivec3(i % size.x, i / size.x % size.y, i / size.x / size.y)) /
                        radius);
  };
  if (std::ranges::any_of(
          outside,
          [&](Index i) { return values.values[i] * kernel_at(i) > visibility_threshold; }) ||
      std::ranges::any_of(blocked,
                          [&](Index i) { return kernel_at(i) > 3 * visibility_threshold; }))
    return std::nullopt;
  return content;
}

/// Gathers each patch's frames into a clip. A patch that leaves the domain and comes back gets two.
class Collector {
 public:
  Collector(LibraryIndex index, int factor, const std::filesystem::path& path)
      : index_(std::move(index)), factor_(factor), writer_(path) {}

  void add_frame(const ExampleFrame& frame, const std::vector<TrackedPatch>& patches) {
    std::vector<Clip> clips(patches.size());
    for (std::size_t i = 0; i < patches.size(); ++i) {
      if (auto node = open_.extract(patches[i].id)) clips[i] = std::move(node.mapped());
    }
    std::vector<std::string> packed(patches.size());
    parallel_for(static_cast<int>(patches.size()), 1, [&](int i) {
      const Cage& cage = patches[i].cage;
      const std::optional<PatchContent> content =
          content_of(frame, cage, factor_, index_.content_size());
      if (!content) return;
      packed[i] = LibraryWriter::pack(*content);
      if (clips[i].length() % Clip::stride == 0)
        clips[i].descriptors.push_back(index_.describer.describe(frame.signals, cage));
    });
    close_clips();
    for (std::size_t i = 0; i < patches.size(); ++i) {
      if (packed[i].empty()) {
        keep(std::move(clips[i]));
        continue;
      }
      clips[i].frames.push_back(writer_.add(packed[i]));
      open_[patches[i].id] = std::move(clips[i]);
    }
  }

  void finish() {
    close_clips();
    if (index_.clips.empty())
      throw InputError(
          "the source gives no patches for a library: it has no smoke, or none clear of its sides "
          "and obstacles");
    writer_.finish(index_);
  }

 private:
  void keep(Clip clip) {
    if (clip.length() > 0) index_.clips.push_back(std::move(clip));
  }

  void close_clips() {
    for (auto& [id, clip] : std::exchange(open_, {})) keep(std::move(clip));
  }

  LibraryIndex index_;
  int factor_;
  LibraryWriter writer_;
  std::map<int, Clip> open_;  ///< The unfinished clip of each patch, by its id.
};

}  // namespace

void collect_library(Flow& example, const Describer& describer, const CollectOptions& options,
                     const std::filesystem::path& path, Progress progress) {
  const int patch_size = options.tracking.patch;
  Tracker tracker(options.tracking, options.seed);
  std::deque<ExampleFrame> waiting;
  replace_file(path, [&](const std::filesystem::path& partial) {
    Collector collector({options.recipe, describer, patch_size * options.factor}, options.factor,
                        partial);
    for (int number = 1; number <= options.frames; ++number) {
      example.advance();
      const FlowFrame frame = example.frame();
      waiting.push_back({frame.density.clone(),
                         {frame.density, frame.velocity, options.factor, patch_size, Network::side},
                         {frame.solids.begin(), frame.solids.end()}});
      if (frame.obstacles != nullptr) waiting.back().obstacles = frame.obstacles->clone();
      tracker.advance(
          DownsampledFrame(frame, options.factor).frame(),
          [&](const TrackedPatch& patch) { return frame.number - patch.born < longest_life; });
      while (number == options.frames ? tracker.has_frames() : tracker.has_final_frame()) {
        collector.add_frame(waiting.front(), tracker.take());
        waiting.pop_front();
      }
      progress("Building the patch library", number, options.frames);
    }
    collector.finish();
  });
}

}  // namespace billow
