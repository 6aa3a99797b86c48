#include "model/method_comparison.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/platform.hpp"
#include "live/stored_run.hpp"
#include "methods/method_list.hpp"

namespace billow {
namespace {

SharedShot with_method(const Shot& shot, const MethodInfo* method) {
  Preset preset = shot.preset();
  preset.method = method->name;
  if (!method->places_smoke(preset).empty()) {
    // It cannot sharpen its smoke, and so stays on the grid of the motion.
    preset.transport = TransportChoice::automatic;
    preset.upres = preset.motion_factor();
  }
  // A worker always runs a source, so one that needs none gets the least there is.
  if (!preset.uses_source()) preset.source = idle_source(preset.target.grid.dim());
  return shot.with(preset);
}

/// The methods that can run `preset`, in the order shown.
std::vector<const MethodInfo*> methods_to_compare(const Preset& preset) {
  std::vector<const MethodInfo*> methods;
  for (const MethodInfo* method : all_methods()) {
    try {
      method->check(preset);
      methods.push_back(method);
    } catch (const InputError&) {
      continue;  // An imported target, for example, cannot be simulated directly.
    }
  }
  std::ranges::sort(methods, {}, &MethodInfo::rank);
  return methods;
}

}  // namespace

MethodComparison::MethodComparison(const Shot& shot, double budget, std::function<void()> on_news)
    : budget_(budget), on_news_(std::move(on_news)) {
  set_shot(shot);
}

void MethodComparison::set_shot(const Shot& shot) {
  const SharedShot plain = shot.require_smoke("comparing methods").without_look();
  const std::vector<const MethodInfo*> methods = methods_to_compare(shot.preset());
  std::vector<SharedShot> shots;
  double bytes = 2 * budget_;
  for (const MethodInfo* method : methods)
    bytes += Worker::bytes_to_watch(*shots.emplace_back(with_method(*plain, method)));
  if (bytes > memory_limit()) {
    throw InputError(fmt::format("all methods at once need {} of memory; a smaller scene would fit",
                                 describe_bytes(bytes)));
  }

  if (std::exchange(methods_, methods) != methods) runs_.clear();
  runs_.resize(methods.size());
  for (std::size_t i = 0; i < methods.size(); ++i) {
    if (methods[i]->name == shot.preset().method) {
      runs_[i].reset();
    } else if (runs_[i]) {
      runs_[i]->set_shot(shots[i]);
    } else {
      runs_[i] = std::make_unique<LiveRun>(shots[i], budget_ / static_cast<double>(methods.size()),
                                           on_news_);
    }
  }
}

void MethodComparison::update(int wanted, Measure measure) {
  for (const std::unique_ptr<LiveRun>& run : runs_) {
    if (!run) continue;
    run->update(wanted, measure);
    if (!run->overview().error.empty()) throw std::runtime_error(run->overview().error);
  }
}

bool MethodComparison::is_idle() const {
  return std::ranges::all_of(runs_, [](const auto& run) { return !run || run->overview().idle; });
}

std::string MethodComparison::activity() const {
  std::string activity;
  for (const std::unique_ptr<LiveRun>& run : runs_) activity += run ? run->overview().activity : "";
  return activity;
}

std::vector<std::shared_ptr<const Frame>> MethodComparison::beside(
    const std::shared_ptr<const Frame>& own) const {
  std::vector<std::shared_ptr<const Frame>> frames;
  for (const std::unique_ptr<LiveRun>& run : runs_) {
    if (!run) {
      frames.push_back(own);
      continue;
    }
    if (!run->overview().activity.empty()) continue;
    if (!frames.emplace_back(run->result(own->stats.frame))) return {};
  }
  return frames;
}

std::vector<PlottedRun> MethodComparison::plotted_runs(const LiveRun& own) const {
  std::vector<PlottedRun> all;
  all.reserve(runs_.size());
  for (std::size_t i = 0; i < runs_.size(); ++i)
    all.push_back(
        {std::string(methods_[i]->name), (runs_[i] ? *runs_[i] : own).overview().slots, i});
  return all;
}

}  // namespace billow
