#include "gui/session.hpp"

#include "preset/preset_file.hpp"

namespace billow {

Session::Session(std::string name, const Preset& preset, std::function<void()> on_news)
    : name_(std::move(name)), preset_(preset), worker_(preset, std::move(on_news)) {}

void Session::update() {
  Worker::News news = worker_.take_news();
  if (news.latest) snapshot_ = std::move(news.latest);
  if (!news.error.empty()) error_ = std::move(news.error);
  for (FrameStats& stats : news.stats) {
    if (stats.frame == 1 && history_.size() > 1) earlier_history_ = history_;
    if (stats.frame == 1) history_.clear();
    history_.push_back(std::move(stats));
  }
}

void Session::open(const std::string& name_or_path) {
  attempt([&] {
    Preset preset = load_preset(name_or_path);
    worker_.run(preset);
    name_ = name_or_path;
    preset_ = std::move(preset);
    history_.clear();
    earlier_history_.clear();
    error_.clear();
  });
}

void Session::restart() {
  attempt([&] {
    worker_.run(preset_);
    error_.clear();
  });
}

void Session::set_playing(bool playing) {
  playing_ = playing;
  worker_.set_playing(playing);
}

void Session::retune(const TransferOptions& options) {
  attempt([&] {
    worker_.retune(options);
    preset_.transfer = options;
    error_.clear();
  });
}

void Session::attempt(FunctionRef<void()> action) {
  try {
    action();
  } catch (const std::exception& fault) {
    error_ = fault.what();
  }
}

}  // namespace billow
