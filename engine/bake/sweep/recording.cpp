#include "bake/sweep/recording.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/archive_file.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"
#include "pipeline/requirements.hpp"
#include "preset/preset_file.hpp"
#include "solver/stored_flow.hpp"

namespace billow {
namespace {

constexpr NumberedFiles recorded_frames{"frame", "bin"};

class RecordedFlow final : public Flow {
 public:
  RecordedFlow(std::filesystem::path folder, std::string key, const FlowSettings& settings)
      : folder_(std::move(folder)),
        key_(std::move(key)),
        stored_(settings.grid, settings.scene.channels()) {}

  void advance() override {
    const std::filesystem::path file = folder_ / recorded_frames.name(stored_.number + 1);
    if (!load_archive(file, key_, [&](Archive& from) { archive(from); })) {
      throw std::runtime_error(
          fmt::format("{} is missing or damaged; run the sweep again", file.string()));
    }
  }
  FlowFrame frame() const override { return stored_.view(); }
  void archive(Archive& archive) override { archive(stored_); }

 private:
  std::filesystem::path folder_;
  std::string key_;
  StoredFlow stored_;
};

}  // namespace

Recording::Recording(const std::filesystem::path& folder, const SmokeShot& shot, Role role)
    : shot_(shot), role_(role) {
  Preset only_the_flow;
  only_the_flow.seed = shot.preset().seed;
  only_the_flow.target = settings();
  only_the_flow.target.scene.follow = 0;
  key_ =
      fmt::format("Billow {} {}\n{}", BILLOW_VERSION, name_of(role), format_preset(only_the_flow));
  if (const Pace pace = shot.setup().source_pace(); role == Role::source && pace != Pace{})
    key_ += fmt::format("from frame {}, {} at a time, renewed: {}\n", pace.start, pace.rate,
                        pace.renews);
  folder_ = folder / fingerprint(key_);
}

bool Recording::is_complete() const {
  return std::filesystem::exists(folder_ / recorded_frames.name(shot_.frames()));
}

void Recording::record() const {
  const bool is_still = role_ == Role::source && shot_.setup().has_still_source();
  if (settings().is_imported() || !settings().scene.is_self_contained() || is_still ||
      is_complete())
    return;
  try {
    check_runnable(shot_, WithSource::always);
    const Grid& grid = settings().grid;
    const double bytes = field_bytes(grid) * (1 + grid.dim()) * shot_.frames();
    std::filesystem::create_directories(folder_);
    if (2 * bytes > static_cast<double>(std::filesystem::space(folder_).available)) return;
    const std::unique_ptr<Flow> flow = shot_.setup().make_flow(role_);
    for (int frame = 1; frame <= shot_.frames(); ++frame) {
      flow->advance();
      StoredFlow stored(flow->frame());
      save_archive(folder_ / recorded_frames.name(frame), key_,
                   [&](Archive& archive) { archive(stored); });
    }
  } catch (const Cancelled&) {
    throw;
  } catch (const std::exception&) {
    return;  // Each case meets the same fault, and reports it.
  }
}

std::unique_ptr<Flow> Recording::play() const {
  return is_complete() ? std::make_unique<RecordedFlow>(folder_, key_, settings())
                       : shot_.setup().make_flow(role_);
}

}  // namespace billow
