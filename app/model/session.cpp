#include "model/session.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/platform.hpp"
#include "formats/files.hpp"
#include "model/labels.hpp"
#include "pipeline/open_files.hpp"
#include "pipeline/preset_paths.hpp"
#include "preset/changes.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

constexpr double frame_ms = 1000 / frames_per_second;
constexpr std::size_t most_pins = 7;

enum class Keep : std::uint8_t { statistics, frames };

/// Empties the slots of all but the statistics of exact frames and, if asked, those frames.
void keep_exact(std::vector<Timeline::Slot>& slots, Keep keep) {
  for (Timeline::Slot& slot : slots) {
    if (keep == Keep::statistics || slot.status() != FrameStatus::exact)
      slot = {.exact_stats = slot.exact_stats};
  }
}

}  // namespace

Session::Session(Document document, std::function<void()> on_news)
    : on_news_(std::move(on_news)),
      document_(std::move(document)),
      worker_(document_.preset(), settings_.cache_bytes(), on_news_),
      presenter_(on_news_) {
  overview_ = worker_.overview();
  if (document_.is_file()) remember(document_.origin());
}

void Session::update(const View* shown) {
  const std::string known_error = overview_.error;
  take_overview();
  if (!overview_.error.empty() && overview_.error != known_error) message = {overview_.error, true};
  if (export_ && export_->finished()) {
    attempt([&] { tell(export_->outcome()); });
    export_.reset();
  }
  options.relief = comparison_ && !playing_;
  complete_pins();
  play_on(shown);
  if (preset().surface.is_on()) return;
  request_view();
  attempt([&] { view_ = presenter_.latest(); });
}

/// With a look, a frame is only up to date once its picture is too.
void Session::take_overview() {
  overview_ = worker_.overview();
  looks_.clear();
  if (look_track_ && !look_track_->is_for(preset())) look_track_.reset();
  if (!preset().appearance.is_on()) return;
  // Each step of a drag would start the track over, so it waits for the drag's end.
  if (!look_track_ && !is_in_gesture_)
    look_track_.emplace(preset(), settings_.cache_bytes() / 2, on_news_);
  LookTrack::Overview track;
  track.frames.resize(overview_.slots.size());
  if (look_track_) {
    look_track_->set_wanted(frame_);
    track = look_track_->overview();
  }
  looks_ = std::move(track.frames);
  overview_.idle = overview_.idle && track.idle;
  if (overview_.error.empty()) overview_.error = track.error;
  for (std::size_t frame = 0; frame < looks_.size(); ++frame) {
    FrameStatus& status = overview_.slots[frame].frame_status;
    if (!looks_[frame]) status = std::min(status, FrameStatus::provisional);
    if (!looks_[frame] && preset().surface.is_on()) overview_.slots[frame] = {};
  }
}

std::shared_ptr<const TexturedMesh> Session::surface() const {
  for (int frame = std::min(frame_, static_cast<int>(looks_.size()) - 1); frame > 0; --frame) {
    if (looks_[frame].surface) return looks_[frame].surface;
  }
  return nullptr;
}

/// Shows every frame, at 24 a second or as fast as they can be made and drawn.
void Session::play_on(const View* shown) {
  ms_ahead_ = std::max(ms_ahead_ - clock_.lap_ms(), -frame_ms / 2);
  const bool is_shown = preset().surface.is_on()
                            ? static_cast<bool>(looks_[frame_])
                            : shown != nullptr && shown->request.frame->stats.frame == frame_;
  if (!playing_ || ms_ahead_ > 0 || !is_shown) return;
  if (frame_ == preset().frames && !looping) {
    playing_ = false;
    return;
  }
  seek(frame_ % preset().frames + 1);
  ms_ahead_ += frame_ms;
}

void Session::request_view() {
  const Timeline::Slot& slot = overview_.slots[frame_];
  // While playing, a stale frame would flash by before its redo.
  const bool is_fit = slot.status() >= (playing_ ? FrameStatus::provisional : FrameStatus::stale);
  std::shared_ptr<const Frame> frame = is_fit ? slot.frame : nullptr;
  // On a long way to the frame, glimpses of those before it show that the work goes on.
  constexpr double glimpse_ms = 600;
  if (frame) waiting_ = {};
  for (int before = frame_ - 1; before > 0 && waiting_.elapsed_ms() > glimpse_ms; --before) {
    if (!overview_.slots[before].frame || !overview_.slots[before].exact_stats) continue;
    frame = overview_.slots[before].frame;
    waiting_ = {};
  }
  if (!frame && view_ && view_->request.options == options &&
      view_->request.render == preset().render &&
      view_->request.styled_as == styled_as(*view_->request.frame))
    return;
  if (!frame && view_) frame = view_->request.frame;
  if (!frame) return;
  std::vector<std::shared_ptr<const Frame>> methods;
  with_comparison([&](const MethodComparison& comparison) { methods = comparison.beside(frame); });
  if (comparison_ && methods.empty()) return;

  std::shared_ptr<const Frame> pinned;
  if ((comparing || peeking) && !pins_.empty() && !pins_.back().is_hidden &&
      frame->stats.frame < std::ssize(pins_.back().slots)) {
    pinned = pins_.back().slots[frame->stats.frame].frame;
  }
  if (pinned && pinned->preset->target.grid.dim() != frame->preset->target.grid.dim())
    pinned = nullptr;
  requested_ = {frame, pinned, options, preset().render, styled_as(*frame), methods};
  if (requested_.styled_as && status_of(*frame) == FrameStatus::exact)
    requested_.exact_look = looks_[frame->stats.frame].picture;
  presenter_.request(requested_);
}

/// The same object for as long as nothing changes that the look depends on.
std::shared_ptr<const Preset> Session::styled_as(const Frame& frame) {
  const Preset& now = preset();
  if (!now.has_look() || frame.preset->fine_grid() != now.fine_grid() ||
      frame.stats.frame > now.frames)
    return nullptr;
  const auto inputs = [](const Preset& of) {
    return std::tuple(of.appearance, of.look_grid(), of.fine_grid(), of.seed, of.render);
  };
  if (!styled_as_ || inputs(*styled_as_) != inputs(now))
    styled_as_ = std::make_shared<const Preset>(now);
  return styled_as_;
}

void Session::catch_quick_redo() {
  constexpr double most_ms = 15;
  if (!std::exchange(just_edited_, false) || playing_ || !view_) return;
  if (view_->request.frame->stats.synthesis_ms > most_ms ||
      overview_.slots[frame_].status() < FrameStatus::stale)
    return;
  for (const Stopwatch stopwatch; stopwatch.elapsed_ms() < most_ms;) {
    update(nullptr);
    if (status_of(*view_) >= FrameStatus::provisional && !awaits_view()) return;
    std::this_thread::sleep_for(std::chrono::microseconds(500));
  }
}

double Session::time_to_spare() const { return playing_ && ms_ahead_ > 0 ? ms_ahead_ / 1000 : 60; }

FrameStatus Session::status_of(const Frame& frame) const {
  const int number = frame.stats.frame;
  const bool is_held =
      number < std::ssize(overview_.slots) && overview_.slots[number].frame.get() == &frame;
  return is_held ? overview_.slots[number].status() : FrameStatus::stale;
}

FrameStatus Session::status_of(const View& view) const {
  return std::min(status_of(*view.request.frame),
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
    seek(1);
  });
}

void Session::replace(Document document) {
  worker_.set_preset(document.preset());
  document_ = std::move(document);
  with_comparison([&](MethodComparison& comparison) { comparison.set_preset(preset()); });
  take_overview();
  seek(frame_);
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
    const Preset gathered =
        with_files_gathered(preset(), whole.parent_path() / (whole.stem().string() + "_files"));
    write_file(whole, format_preset(gathered, whole.parent_path()));
    tell(fmt::format("Saved a copy as {}, with its files beside it", whole.string()));
  });
}

bool Session::edit(Preset preset) {
  return attempt([&] {
    const int asked = preset.frames;
    open_files(preset);
    worker_.set_preset(preset);
    document_.edit(preset);
    just_edited_ = is_in_gesture_ = true;
    take_overview();
    if (message.is_error) message = {};
    if (asked > preset.frames && asked != most_frames)
      tell(fmt::format("The files end after {} frames, so the run does too", preset.frames));
    with_comparison([&](MethodComparison& comparison) { comparison.set_preset(preset); });
    seek(frame_);
  });
}

void Session::end_gesture() {
  is_in_gesture_ = false;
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

void Session::seek(int frame) {
  waiting_ = {};
  frame_ = std::clamp(frame, 1, preset().frames);
  worker_.set_wanted(frame_);
  with_comparison([&](MethodComparison& comparison) { comparison.set_wanted(frame_); });
}

void Session::set_comparing_methods(bool on) {
  if (!on) comparison_.reset();
  if (!on || comparison_ ||
      !attempt([&] { comparison_.emplace(preset(), settings_.cache_bytes(), on_news_); }))
    return;
  seek(frame_);
}

void Session::with_comparison(FunctionRef<void(MethodComparison&)> action) {
  if (comparison_ && !attempt([&] { action(*comparison_); })) comparison_.reset();
}

void Session::set_playing(bool playing) {
  if (playing && frame_ == preset().frames) seek(1);
  playing_ = playing;
}

void Session::pin() {
  if (pins_.size() == most_pins) {
    if (!pins_.front().is_complete) pin_worker_.reset();
    pins_.erase(pins_.begin());
  }
  for (PinnedRun& pin : pins_) keep_exact(pin.slots, Keep::statistics);
  PinnedRun& pin = pins_.emplace_back(PinnedRun{preset(), worker_.overview().slots, ++pins_made_});
  keep_exact(pin.slots, Keep::frames);
  pin.is_complete = pin.slots.back().exact_stats != nullptr || !has_room_for(pin);
  comparing = true;
  tell("Pinned. Change something, then drag the wipe or hold C.");
}

void Session::clear_pins() {
  pin_worker_.reset();
  pins_.clear();
  pins_made_ = 0;
}

void Session::remove_pin(std::size_t index) {
  pin_worker_.reset();
  pins_.erase(pins_.begin() + static_cast<std::ptrdiff_t>(index));
  // The pin that is now the latest needs its frames again.
  if (index == pins_.size() && !pins_.empty())
    pins_.back().is_complete = !has_room_for(pins_.back());
}

bool Session::has_room_for(const PinnedRun& pin) const {
  return 2 * (Worker::bytes_needed(pin.preset) + settings_.cache_bytes()) < memory_limit();
}

std::string Session::label_of(const PinnedRun& pin) const {
  if (!pin.name.empty()) return pin.name;
  std::vector<const Preset*> others;
  others.reserve(pins_.size());
  for (const PinnedRun& other : pins_) others.push_back(&other.preset);
  std::string difference = distinguish(pin.preset, others);
  if (difference.empty()) difference = distinguish(pin.preset, {&preset()});
  return fmt::format("pin {}{}{}", pin.number, difference.empty() ? "" : ": ", difference);
}

std::vector<Session::Run> Session::runs() const {
  std::vector<Run> all;
  if (comparison_) {
    for (auto& [method, slots] : comparison_->timelines(overview_.slots))
      all.push_back({std::string(method), std::move(slots)});
    return all;
  }
  const std::string difference = pins_.empty() ? "" : distinguish(preset(), {&pins_.back().preset});
  all.push_back({difference.empty() ? "now" : "now: " + difference, overview_.slots});
  for (const PinnedRun& pin : pins_) {
    if (!pin.is_hidden) all.push_back({label_of(pin), pin.slots});
  }
  return all;
}

/// A run that was pinned before its end is finished on the side, so nobody has to wait to pin it.
void Session::complete_pins() {
  const auto pin = std::find_if(pins_.begin(), pins_.end(),
                                [](const PinnedRun& run) { return !run.is_complete; });
  if (pin == pins_.end()) return;
  if (!pin_worker_) {
    pin_worker_ = std::make_unique<Worker>(pin->preset, settings_.cache_bytes(), on_news_);
    pin_worker_->set_wanted(pin->preset.frames);
  }
  const Worker::Overview rest = pin_worker_->overview();
  if (!rest.idle) return;
  pin->slots = rest.slots;
  keep_exact(pin->slots, pin + 1 == pins_.end() ? Keep::frames : Keep::statistics);
  pin->is_complete = true;
  pin_worker_.reset();
}

bool Session::start_export(const Preset& preset, const BakeOptions& bake_options) {
  return attempt([&] {
    if (export_) throw std::runtime_error("an export is running; wait for it or cancel it");
    const BakeNotes notes = check_bake(preset, bake_options);
    if (!notes.sentences.empty()) tell(fmt::format("{}", fmt::join(notes.sentences, ". ")));
    export_ = std::make_unique<ExportJob>(preset, bake_options, on_news_);
  });
}

void Session::change_settings(const Settings& settings) {
  settings_ = settings;
  worker_.set_budget(settings.cache_bytes());
  attempt([&] { settings_.save(); });
}

void Session::remember(const std::string& path) {
  Settings changed = settings_;
  changed.recent_files = Settings::load().recent_files;  // Another window may have added some.
  changed.add_recent(path);
  change_settings(changed);
}

Preset as_shown(Preset preset) {
  if (preset.has_look()) preset.picture.look_in_scene = true;
  return preset;
}

std::string command_line(const Document& document, const Preset& preset,
                         const BakeOptions& options) {
  std::vector<std::string> words{"billow", "bake", document.origin(), "--out",
                                 options.folder.string()};
  for (const std::string& setting : settings_between(document.saved(), preset))
    words.insert(words.end(), {"--set", setting});
  // Another target.path would be run to its end.
  if (preset.target.is_imported() || preset.surface.is_on() ||
      !preset.appearance.files.alpha.empty())
    words.insert(words.end(), {"--frames", std::to_string(preset.frames)});
  if (options.first_frame > 1)
    words.insert(words.end(), {"--first", padded(preset.number_of(options.first_frame), 1)});
  const ExportOptions& exports = options.exports;
  if (exports.format_names() != ExportOptions{}.formats)
    words.insert(words.end(),
                 {"--export", fmt::format("{}", fmt::join(exports.format_names(), ","))});
  if (exports.has_fields())
    words.insert(words.end(),
                 {"--fields", fmt::format("{}", fmt::join(exports.field_names(preset), ","))});
  if (options.resume) words.emplace_back("--resume");
  if (options.overwrite) words.emplace_back("--overwrite");
  return shell_line(words);
}

}  // namespace billow
