#include "model/session.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "methods/patches/small_source.hpp"
#include "parameters/keyed.hpp"
#include "preset/parameters.hpp"

namespace billow {

Session::Session(Document document, std::function<void()> on_news)
    : pins(on_news),
      viewer(on_news),
      on_news_(std::move(on_news)),
      document_(std::move(document)),
      run_(document_.shot(), settings_.cache_bytes(), on_news_) {
  playhead.set_length(preset().frames);
  pins.assign(document_.pins());
  if (document_.is_file()) remember(document_.origin());
}

void Session::update(const View* shown) {
  const int frame = playhead.frame();
  playhead.tick(shot().smoke() ? shown != nullptr && shown->frame().stats.frame == frame &&
                                     !runs().awaits_a_pin(frame)
                               : run_.overview().slots[frame].status() == FrameStatus::exact);
  finish_tasks();
  const std::string known_error = run_.overview().error;
  run_.update(playhead.frame(), measure);
  if (const std::string& error = run_.overview().error; !error.empty() && error != known_error)
    message = {error, true};
  with_comparison(
      [&](MethodComparison& comparison) { comparison.update(playhead.frame(), measure); });
  note_pins();

  if (!shot().smoke()) return;
  if (std::string error =
          pins.update(document_.shot(), playhead.frame(), settings_.cache_bytes(), measure);
      !error.empty())
    message = {std::move(error), true};
  viewer.options.relief = comparison_ && !playhead.playing();
  viewer.request(runs(), playhead);
  attempt([&] { viewer.take_latest(); });
}

void Session::note_pins() {
  if (std::exchange(noted_pins_, pins.version()) != pins.version())
    document_.set_pins(pins.saved());
}

std::shared_ptr<Task> Session::start_task(std::string title, Task::Work work) {
  return tasks_.emplace_back(std::make_shared<Task>(std::move(title), std::move(work), on_news_));
}

void Session::start_task_of_project(std::string title, const Task::Work& work) {
  tasks_of_project_.push_back(start_task(std::move(title), [work](const Execution& execution) {
    Task::Sequel sequel = work(execution);
    throw_if_stopped();
    return sequel;
  }));
}

void Session::finish_tasks() {
  const auto done = std::ranges::find_if(tasks_, [](const auto& task) { return task->is_done(); });
  if (done == tasks_.end()) return;
  const std::shared_ptr<Task> task = std::move(*done);
  tasks_.erase(done);
  attempt([&] {
    try {
      task->finish();
    } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): the user has asked for it.
    }
  });
}

void Session::catch_quick_redo() {
  constexpr double most_ms = 15;
  if (!std::exchange(just_edited_, false) || playhead.playing() || !viewer.view()) return;
  if (viewer.view()->frame().stats.synthesis_ms > most_ms || !run_.result(playhead.frame())) return;
  for (const Stopwatch stopwatch; stopwatch.elapsed_ms() < most_ms;) {
    update(nullptr);
    if (status_of(*viewer.view()) >= FrameStatus::provisional && !viewer.awaits_view()) return;
    std::this_thread::sleep_for(std::chrono::microseconds(500));
  }
}

FrameStatus Session::status_of(const View& view) const {
  return std::min(run_.status_of(view.frame()),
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
  if (document.origin() != document_.origin()) {
    for (const std::weak_ptr<Task>& each : std::exchange(tasks_of_project_, {})) {
      if (const std::shared_ptr<Task> task = each.lock()) task->cancel();
    }
  }
  document_ = std::move(document);
  if (document_.pins() != pins.saved()) pins.assign(document_.pins());
  if (message.mended) message = {};
}

bool Session::save_as(const std::filesystem::path& path) {
  return attempt([&] {
    note_pins();
    document_.save_as(path);
    tell("Saved " + document_.origin());
    remember(document_.origin());
  });
}

Preset Session::shown_preset() const {
  Preset shown = preset();
  show_frame(parameters_of(shown), number());
  return shown;
}

bool Session::edit_shown(Preset shown) {
  keep_edits_as_keys(parameters_of(shown), number());
  return edit(shown);
}

void Session::move_camera(const Camera& moved) {
  if (moved == camera()) return;
  Preset edited = shown_preset();
  edited.camera = moved;
  keep_edits_as_keys(parameters_of(edited), number());
  if (edited.camera.animation == preset().camera.animation) {
    document_.camera() = edited.camera;
  } else {
    edit(edited);
  }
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
  note_pins();
  Document earlier = document_;
  earlier.undo();
  attempt([&] { replace(std::move(earlier)); });
}

void Session::redo() {
  note_pins();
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
    note_pins();
    if (pins.display == PinDisplay::side_by_side &&
        std::ranges::count(pins.saved(), false, &Pin::is_hidden) > std::ssize(pins.on_show()))
      tell("Pinned. There is room for four runs, so hide a pin under Pins… to see an earlier one.");
    if (pins.display == PinDisplay::wipe)
      tell("Pinned. Change something, then drag the wipe or hold C.");
  });
}

bool Session::pin_files(const std::string& path) {
  comparison_.reset();
  return attempt([&] { pins.add_files(path); });
}

Plot Session::plot(PlotKind kind) const {
  Plot made = make_plot(kind, runs(), viewer.view().get());
  if (!is_of_one_frame(kind)) made.marker = playhead.frame();
  return made;
}

void Session::close(std::array<int, 2> window_size) {
  recovery_.discard();
  Settings saved = Settings::load();  // Another window may have changed them.
  saved.window_size = window_size;
  change_settings(saved);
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
