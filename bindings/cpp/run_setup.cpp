#include <fmt/format.h>

#include "core/error.hpp"
#include "pipeline/upres.hpp"
#include "preset/preset_file.hpp"
#include "states.hpp"

namespace billow {
inline namespace v1 {

void RunSetup::State::use(Role role, const Simulation::State& simulation) {
  ImportOptions& options = role == Role::target ? target : source;
  options = simulation.options;
  in_memory.held[index_of(role)] = simulation.held;
  if (simulation.held) options.path = fmt::format("the {} in memory", name_of(role));
}

SharedShot RunSetup::State::open() const {
  OpenFiles files = in_memory;
  Preset made;
  if (factor) {
    if (*factor < 2 || *factor > 16)
      throw InputError(fmt::format("the factor must be from 2 to 16, not {}", *factor));
    made = upres_preset({.factor = *factor,
                         .style = style,
                         .settings = settings,
                         .target = target,
                         .source = source},
                        files);
  } else {
    made = load_preset(preset);
    if (!target.path.empty()) {
      made.target.files = target;
      made.frames = most_frames;
    }
    if (!source.path.empty()) made.source.files = source;
    apply_settings(made, settings);
  }
  if ((files.held[index_of(Role::target)] && made.target.files.path != target.path) ||
      (files.held[index_of(Role::source)] && made.source.files.path != source.path))
    throw InputError("a flow cannot have both a path and frames in memory");
  return open_shot(made, files);
}

RunSetup::RunSetup() : state_(std::make_unique<State>()) {}
RunSetup::~RunSetup() = default;
RunSetup::RunSetup(const RunSetup& other) : state_(std::make_unique<State>(*other.state_)) {}

RunSetup& RunSetup::operator=(const RunSetup& other) {
  state_ = std::make_unique<State>(*other.state_);
  return *this;
}

RunSetup RunSetup::preset(const std::string& preset) {
  RunSetup setup;
  setup.state_->preset = preset;
  return setup;
}

RunSetup RunSetup::upres(const Simulation& target, int factor, const std::string& style) {
  RunSetup setup;
  setup.state_->factor = factor;
  setup.state_->style = style;
  return setup.target(target);
}

RunSetup& RunSetup::set(const std::string& setting) {
  state_->settings.push_back(setting);
  return *this;
}

RunSetup& RunSetup::target(const Simulation& simulation) {
  state_->use(Role::target, *simulation.state_);
  return *this;
}

RunSetup& RunSetup::source(const Simulation& simulation) {
  state_->use(Role::source, *simulation.state_);
  return *this;
}

RunSetup& RunSetup::fields(const std::vector<std::string>& names) {
  state_->fields = names;
  return *this;
}

RunSetup& RunSetup::threads(int count) {
  state_->threads = count;
  return *this;
}

RunSetup& RunSetup::on_progress(Progress progress) {
  state_->progress = std::move(progress);
  return *this;
}

RunSetup& RunSetup::cancel_on(std::shared_ptr<std::atomic<bool>> flag) {
  state_->stop = std::move(flag);
  return *this;
}

}  // namespace v1
}  // namespace billow
