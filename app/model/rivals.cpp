#include "model/rivals.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/memory.hpp"

namespace billow {
namespace {

Preset with_method(Preset preset, MethodKind method) {
  preset.method = method;
  // A worker always runs a source, so one that needs none gets the least there is.
  if (!preset.needs_source() && !preset.builds_library())
    preset.source = {Grid(preset.target.grid.dim(), ivec3(fewest_cells))};
  return preset;
}

}  // namespace

Rivals::Rivals(const Preset& preset, double budget, std::function<void()> on_news)
    : budget_(budget), on_news_(std::move(on_news)) {
  set_preset(preset);
}

void Rivals::set_preset(const Preset& preset) {
  std::vector<MethodKind> methods{MethodKind::none, MethodKind::wavelet};
  if (preset.library_fits() || !preset.library.path.empty()) methods.push_back(MethodKind::library);
  methods.push_back(MethodKind::transfer);
  if (!preset.target.is_imported()) methods.push_back(MethodKind::direct);
  double bytes = 2 * budget_;
  for (const MethodKind method : methods)
    bytes += Worker::bytes_needed(with_method(preset, method));
  if (bytes > memory_limit()) {
    throw InputError(fmt::format(
        "all methods at once need {} of memory; billow sweep --vary method=... runs them in turn",
        describe_bytes(bytes)));
  }

  if (std::exchange(methods_, methods) != methods) workers_.clear();
  workers_.resize(methods.size());
  for (std::size_t i = 0; i < methods.size(); ++i) {
    if (methods[i] == preset.method) {
      workers_[i].reset();
    } else if (workers_[i]) {
      workers_[i]->set_preset(with_method(preset, methods[i]));
    } else {
      workers_[i] = std::make_unique<Worker>(
          with_method(preset, methods[i]), budget_ / static_cast<double>(methods.size()), on_news_);
    }
  }
}

void Rivals::set_wanted(int frame) {
  for (const std::unique_ptr<Worker>& worker : workers_) {
    if (worker) worker->set_wanted(frame);
  }
}

std::string Rivals::activity() const {
  std::string activity;
  for (const std::unique_ptr<Worker>& worker : workers_)
    activity += worker ? worker->overview().activity : "";
  return activity;
}

std::vector<std::shared_ptr<const Frame>> Rivals::beside(
    const std::shared_ptr<const Frame>& own) const {
  std::vector<std::shared_ptr<const Frame>> frames;
  for (const std::unique_ptr<Worker>& worker : workers_) {
    if (!worker) {
      frames.push_back(own);
      continue;
    }
    const Worker::Overview overview = worker->overview();
    if (!overview.error.empty()) throw std::runtime_error(overview.error);
    if (own->stats.frame >= std::ssize(overview.slots) || !overview.slots[own->stats.frame].frame)
      return {};
    frames.push_back(overview.slots[own->stats.frame].frame);
  }
  return frames;
}

}  // namespace billow
