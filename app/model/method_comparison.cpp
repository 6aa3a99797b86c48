#include "model/method_comparison.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/platform.hpp"
#include "methods/method_list.hpp"

namespace billow {
namespace {

Preset with_method(Preset preset, const MethodInfo* method) {
  preset.method = method->name;
  // A worker always runs a source, so one that needs none gets the least there is.
  if (method->source_use(preset) == SourceUse::none)
    preset.source = {Grid(preset.target.grid.dim(), ivec3(fewest_cells))};
  return preset;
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

MethodComparison::MethodComparison(const Preset& preset, double budget,
                                   std::function<void()> on_news)
    : budget_(budget), on_news_(std::move(on_news)) {
  set_preset(preset);
}

void MethodComparison::set_preset(const Preset& preset) {
  const std::vector<const MethodInfo*> methods = methods_to_compare(preset);
  double bytes = 2 * budget_;
  for (const MethodInfo* method : methods)
    bytes += Worker::bytes_needed(with_method(preset, method));
  if (bytes > memory_limit()) {
    throw InputError(fmt::format("all methods at once need {} of memory; a smaller scene would fit",
                                 describe_bytes(bytes)));
  }

  if (std::exchange(methods_, methods) != methods) workers_.clear();
  workers_.resize(methods.size());
  for (std::size_t i = 0; i < methods.size(); ++i) {
    if (methods[i]->name == preset.method) {
      workers_[i].reset();
    } else if (workers_[i]) {
      workers_[i]->set_preset(with_method(preset, methods[i]));
    } else {
      workers_[i] = std::make_unique<Worker>(
          with_method(preset, methods[i]), budget_ / static_cast<double>(methods.size()), on_news_);
    }
  }
}

void MethodComparison::set_wanted(int frame) {
  for (const std::unique_ptr<Worker>& worker : workers_) {
    if (worker) worker->set_wanted(frame);
  }
}

std::string MethodComparison::activity() const {
  std::string activity;
  for (const std::unique_ptr<Worker>& worker : workers_)
    activity += worker ? worker->overview().activity : "";
  return activity;
}

std::vector<std::shared_ptr<const Frame>> MethodComparison::beside(
    const std::shared_ptr<const Frame>& own) const {
  std::vector<std::shared_ptr<const Frame>> frames;
  for (const std::unique_ptr<Worker>& worker : workers_) {
    if (!worker) {
      frames.push_back(own);
      continue;
    }
    const Worker::Overview overview = worker->overview();
    if (!overview.error.empty()) throw std::runtime_error(overview.error);
    if (!overview.activity.empty()) continue;
    if (own->stats.frame >= std::ssize(overview.slots) || !overview.slots[own->stats.frame].frame)
      return {};
    frames.push_back(overview.slots[own->stats.frame].frame);
  }
  // A view has at least as many panes as it has without a comparison.
  if (frames.size() < 3) frames.clear();
  return frames;
}

std::vector<std::pair<std::string_view, std::vector<Timeline::Slot>>> MethodComparison::timelines(
    const std::vector<Timeline::Slot>& own) const {
  std::vector<std::pair<std::string_view, std::vector<Timeline::Slot>>> all;
  all.reserve(workers_.size());
  for (std::size_t i = 0; i < workers_.size(); ++i)
    all.emplace_back(methods_[i]->name, workers_[i] ? workers_[i]->overview().slots : own);
  return all;
}

}  // namespace billow
