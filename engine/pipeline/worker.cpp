#include "pipeline/worker.hpp"

#include "core/error.hpp"

namespace billow {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::microseconds frame_time(static_cast<int>(1e6F / frames_per_second));

void check_watchable(const Preset& preset) {
  constexpr double values_per_shown_cell = 9;  // Three snapshots, a copy being lit, and a texture.
  const auto cells = preset.fine_grid().cells().volume() + preset.source.grid.cells().volume();
  check_runnable(preset, true, values_per_shown_cell * sizeof(float) * static_cast<double>(cells));
}

}  // namespace

Worker::Worker(const Preset& preset, std::function<void()> on_news) : on_news_(std::move(on_news)) {
  run(preset);
  thread_ = std::thread([this] { work(); });
}

Worker::~Worker() {
  {
    const std::lock_guard lock(mutex_);
    quit_ = true;
    abandon_frame_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Worker::run(const Preset& preset) {
  check_watchable(preset);
  const std::lock_guard lock(mutex_);
  preset_ = preset;
  restart_ = true;
  abandon_frame_ = true;
  news_ = {};
  wake_.notify_one();
}

void Worker::retune(const TransferOptions& options) {
  const std::lock_guard lock(mutex_);
  Preset retuned = preset_;
  retuned.transfer = options;
  check_consistency(retuned);
  preset_ = std::move(retuned);
}

void Worker::set_playing(bool playing) {
  const std::lock_guard lock(mutex_);
  playing_ = playing;
  wake_.notify_one();
}

Worker::News Worker::take_news() {
  const std::lock_guard lock(mutex_);
  return std::exchange(news_, {});
}

void Worker::work() {
  Clock::time_point due = Clock::now();
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait_until(lock, due, [&] { return quit_ || restart_; });
    wake_.wait(lock, [&] { return quit_ || restart_ || (playing_ && pipeline_); });
    if (quit_) return;
    due = Clock::now() + frame_time;
    const Preset preset = preset_;
    const bool restart = std::exchange(restart_, false);
    abandon_frame_ = false;
    lock.unlock();

    std::shared_ptr<const Snapshot> snapshot;
    std::string error;
    try {
      run_with({.stop = &abandon_frame_}, [&] { snapshot = compute(preset, restart); });
    } catch (const std::exception& fault) {
      error = fault.what();
      pipeline_.reset();
    }

    lock.lock();
    if (quit_ || restart_) continue;  // The frame, or its cancellation, belongs to an old run.
    news_.error = error;
    if (snapshot) {
      news_.stats.push_back(snapshot->stats);
      news_.latest = snapshot;
    }
    lock.unlock();
    on_news_();
    lock.lock();
  }
}

std::shared_ptr<const Snapshot> Worker::compute(const Preset& preset, bool restart) {
  if (restart || pipeline_->stats().frame >= preset.frames) {
    pipeline_.reset();  // Before the next one takes its memory.
    pipeline_ = std::make_unique<Pipeline>(preset, true);
  }
  pipeline_->retune(preset.transfer);
  auto snapshot = std::make_shared<Snapshot>();
  snapshot->stats = pipeline_->advance();
  const auto lit = [&](const Field& density, std::span<const Solid> solids) {
    return light_smoke(to_array(density), solids, preset.render);
  };
  const FlowFrame target = pipeline_->target();
  const FlowFrame source = pipeline_->source().value();
  snapshot->volumes = {lit(target.density, target.solids), lit(source.density, source.solids),
                       lit(pipeline_->method().density(), pipeline_->method().solids())};
  return snapshot;
}

}  // namespace billow
