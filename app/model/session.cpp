#include "model/session.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formats/files.hpp"
#include "methods/patches/small_source.hpp"
#include "model/labels.hpp"
#include "pipeline/preset_paths.hpp"
#include "preset/preset_file.hpp"

namespace billow {

Session::Session(Document document, std::function<void()> on_news)
    : pins(on_news),
      viewer(on_news),
      on_news_(std::move(on_news)),
      document_(std::move(document)),
      run_(document_.shot(), settings_.cache_bytes(), on_news_) {
  playhead.set_length(preset().frames);
  if (document_.is_file()) remember(document_.origin());
}

void Session::update(const View* shown) {
  playhead.tick(shot().smoke()
                    ? shown != nullptr && shown->request.frame->stats.frame == playhead.frame()
                    : run_.overview().slots[playhead.frame()].status() == FrameStatus::exact);
  const std::string known_error = run_.overview().error;
  run_.update(playhead.frame());
  if (const std::string& error = run_.overview().error; !error.empty() && error != known_error)
    message = {error, true};
  with_comparison([&](MethodComparison& comparison) { comparison.update(playhead.frame()); });
  pins.update(settings_.cache_bytes());
  if (export_ && export_->finished()) {
    attempt([&] { tell(export_->outcome()); });
    export_.reset();
  }

  if (!shot().smoke()) return;
  viewer.options.relief = comparison_ && !playhead.playing();
  viewer.request(run_, playhead, [&](ViewRequest& request) { return add_other_runs(request); });
  attempt([&] { viewer.take_latest(); });
}

bool Session::add_other_runs(ViewRequest& request) {
  request.pinned = pins.beside(*request.frame);
  if (comparison_) request.methods = comparison_->beside(request.frame);
  return !comparison_ || !request.methods.empty();
}

void Session::catch_quick_redo() {
  constexpr double most_ms = 15;
  if (!std::exchange(just_edited_, false) || playhead.playing() || !viewer.view()) return;
  if (viewer.view()->request.frame->stats.synthesis_ms > most_ms || !run_.result(playhead.frame()))
    return;
  for (const Stopwatch stopwatch; stopwatch.elapsed_ms() < most_ms;) {
    update(nullptr);
    if (status_of(*viewer.view()) >= FrameStatus::provisional && !viewer.awaits_view()) return;
    std::this_thread::sleep_for(std::chrono::microseconds(500));
  }
}

FrameStatus Session::status_of(const View& view) const {
  return std::min(run_.status_of(*view.request.frame),
                  view.look ? FrameStatus::provisional : FrameStatus::exact);
}

bool Session::attempt(FunctionRef<void()> action) {
  try {
    action();
    return true;
  } catch (const std::exception& fault) {
    message = {fault.what(), true};
    return false;
  }
}

bool Session::open(const Document& document) {
  return attempt([&] {
    replace(document);
    message = {};
    if (document_.is_file()) remember(document_.origin());
    playhead.seek(1);
  });
}

void Session::run_shot(const SharedShot& shot) {
  run_.set_shot(shot);
  playhead.set_length(shot->frames());
  with_comparison([&](MethodComparison& comparison) { comparison.set_shot(*shot); });
}

void Session::replace(Document document) {
  run_shot(document.shot());
  document_ = std::move(document);
  if (message.mended) message = {};
}

bool Session::save_as(const std::filesystem::path& path) {
  return attempt([&] {
    document_.save_as(path);
    tell("Saved " + document_.origin());
    remember(document_.origin());
  });
}

bool Session::save_with_files(const std::filesystem::path& path) {
  return attempt([&] {
    const std::filesystem::path whole = std::filesystem::absolute(path).lexically_normal();
    const Preset gathered = with_files_gathered(
        preset(), shot().files(), whole.parent_path() / (whole.stem().string() + "_files"));
    write_file(whole, format_preset(gathered, whole.parent_path()));
    tell(fmt::format("Saved a copy as {}, with its files beside it", whole.string()));
  });
}

bool Session::edit(const Preset& preset) {
  SharedShot edited;
  if (!attempt([&] { edited = shot().with(preset); }) || !edit(edited)) return false;
  if (preset.frames > edited->frames() && preset.frames != most_frames)
    tell(fmt::format("The files end after {} frames, so the run does too", edited->frames()));
  return true;
}

bool Session::edit(const SharedShot& shot) {
  if (message.is_error) message = {};
  try {
    run_shot(shot);
    document_.edit(shot);
    just_edited_ = true;
    return true;
  } catch (const std::exception& fault) {
    message = {fault.what(), true};
    if (const auto* small = dynamic_cast<const SourceTooSmall*>(&fault))
      message.mended.emplace(shot->preset()).source.grid = small->needed;
    return false;
  }
}

void Session::end_gesture() {
  document_.end_gesture();
  attempt([&] { recovery_.keep(document_); });
}

void Session::undo() {
  Document earlier = document_;
  earlier.undo();
  attempt([&] { replace(std::move(earlier)); });
}

void Session::redo() {
  Document later = document_;
  later.redo();
  attempt([&] { replace(std::move(later)); });
}

void Session::set_comparing_methods(bool on) {
  if (!on) comparison_.reset();
  if (on && !comparison_)
    attempt([&] { comparison_.emplace(shot(), settings_.cache_bytes(), on_news_); });
}

void Session::with_comparison(FunctionRef<void(MethodComparison&)> action) {
  if (comparison_ && !attempt([&] { action(*comparison_); })) comparison_.reset();
}

void Session::pin() {
  attempt([&] {
    pins.add(shot().with_same_files(preset()), run_.overview().slots);
    tell("Pinned. Change something, then drag the wipe or hold C.");
  });
}

std::vector<PlottedRun> Session::plotted_runs() const {
  if (comparison_) return comparison_->plotted_runs(run_);
  const std::string difference =
      pins.empty() ? "" : distinguish(preset(), {&pins.all().back().shot->preset()});
  std::vector<PlottedRun> all{
      {difference.empty() ? "now" : "now: " + difference, run_.overview().slots}};
  for (const PinnedRun& pin : pins.all()) {
    if (!pin.is_hidden) all.push_back({pins.label_of(pin, preset()), pin.slots});
  }
  return all;
}

bool Session::start_export(const Preset& preset, const BakeOptions& options) {
  return attempt([&] {
    if (export_) throw std::runtime_error("an export is running; wait for it or cancel it");
    const SharedShot exported = shot().with(preset);
    const BakeNotes notes = check_bake(*exported, options);
    if (!notes.sentences.empty()) tell(fmt::format("{}", fmt::join(notes.sentences, ". ")));
    export_ = std::make_unique<ExportJob>(exported, options, on_news_);
  });
}

void Session::change_settings(const Settings& settings) {
  settings_ = settings;
  run_.set_budget(settings.cache_bytes());
  attempt([&] { settings_.save(); });
}

void Session::remember(const std::string& path) {
  Settings changed = settings_;
  changed.recent_files = Settings::load().recent_files;  // Another window may have added some.
  changed.add_recent(path);
  change_settings(changed);
}

}  // namespace billow
