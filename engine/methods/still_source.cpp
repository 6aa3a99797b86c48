#include "methods/still_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "formats/cache_folder.hpp"
#include "formats/files.hpp"
#include "grid/calculus.hpp"
#include "methods/run_parameters.hpp"
#include "solver/stored_flow.hpp"

namespace billow {
namespace {

/// Returns the frame five sixths through the files, where smoke has usually developed. If it has
/// dissolved or filled its box by then, returns the sixth with the most edges.
int telling_frame(const Sequence& files) {
  const auto edges_at = [&](int sixth) {
    const int frame = std::max(files.frames() * sixth / 6, 1);
    const std::vector<float> density = files.read(frame - 1, WithChannels::no).density.values;
    double edges = 0;
    for (std::size_t i = 1; i < density.size(); ++i) edges += std::abs(density[i] - density[i - 1]);
    return std::pair(edges, frame);
  };
  const auto usual = edges_at(5);
  const auto richest = std::max({edges_at(1), edges_at(2), edges_at(3), edges_at(4), edges_at(6)});
  return (2 * usual.first > richest.first ? usual : richest).second;
}

std::string play_to_moment(const SmokeSetup& run) {
  const Sequence* files = run.sequence(Role::source);
  int frame = run.source_pace().start;
  if (files != nullptr)
    frame = run.source_start ? std::min(frame, files->frames()) : telling_frame(*files);
  const std::unique_ptr<Flow> flow = run.make_unpaced_flow(Role::source);
  flow->skip(frame);
  if (peak(flow->frame().density) == 0)
    throw InputError(
        fmt::format("the source has no smoke in its frame {}, which is to stand still; set "
                    "source.start to another",
                    frame));
  return StyleFile{.density = to_array(flow->frame().density),
                   .velocity = to_array(flow->frame().velocity)}
      .encode();
}

class StillSource final : public Flow {
 public:
  explicit StillSource(SmokeSetup run) : run_(std::move(run)), moment_(run_.source.grid, {}) {}

  void advance() override {
    load();
    ++moment_.number;
  }
  FlowFrame frame() const override { return moment_.view(); }
  void archive(Archive& archive) override {
    archive(moment_.number);
    if (moment_.number > 0) load();
  }

 private:
  void load() {
    if (is_loaded_) return;
    const StyleFile file = moment_of_source(run_);
    copy_to(file.density, moment_.density);
    copy_to(file.velocity, moment_.velocity);
    is_loaded_ = true;
  }

  SmokeSetup run_;
  StoredFlow moment_;
  bool is_loaded_ = false;
};

}  // namespace

StyleFile moment_of_source(const SmokeSetup& run) {
  if (run.source.is_imported() || !run.source.scene.is_self_contained())
    return StyleFile::decode(play_to_moment(run));

  const std::string recipe = fmt::format(
      "Billow {}\n{}", BILLOW_VERSION,
      changed_settings({.source = run.source, .source_start = run.source_pace().start}));
  const CacheFolder cache("styles", ".moment", 100'000'000);
  const std::filesystem::path path = cache.file_for(recipe);
  try {
    StyleFile cached = read_style_file(path);
    CacheFolder::touch(path);
    if (std::exchange(cached.settings, {}) == recipe) return cached;
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it is simulated again.
  }

  StyleFile moment = StyleFile::decode(play_to_moment(run));
  try {
    std::filesystem::create_directories(cache.path());
    write_file(path, StyleFile{recipe, moment.density, moment.velocity}.encode());
    cache.trim();
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): it only costs time.
  }
  return moment;
}

std::unique_ptr<Flow> make_still_source(const SmokeSetup& run) {
  return std::make_unique<StillSource>(run);
}

}  // namespace billow
