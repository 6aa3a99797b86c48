#include <fmt/format.h>

#include "bake/bake.hpp"
#include "bake/replay_preset.hpp"
#include "core/error.hpp"
#include "methods/custom/custom_method.hpp"
#include "pipeline/upres.hpp"
#include "preset/preset_file.hpp"
#include "states.hpp"
#include "translation.hpp"

namespace billow {
inline namespace v1 {
namespace {

void take_as_method(const RunSetup::DetailFunction& detail, Preset& preset) {
  preset.method = custom_method().name;
  preset.options<CustomOptions>().function = std::make_shared<const CustomOptions::Function>(
      [detail](const MethodInput& input, const Field& smoke) {
        FrameData inputs{.number = static_cast<double>(input.target.number)};
        inputs.fields["density"] = to_field_data(to_array(smoke));
        for (const auto& [name, flow] :
             {std::pair{"target", &input.target}, {"source", input.source}}) {
          inputs.fields[fmt::format("{}_density", name)] = to_field_data(to_array(flow->density));
          inputs.fields[fmt::format("{}_velocity", name)] = to_field_data(to_array(flow->velocity));
        }
        return to_engine_array(detail(inputs), "the detail");
      });
}

}  // namespace

int RunSetup::State::checked_threads() const {
  if (threads < 0 || threads > 256) throw BadInput("threads must be from 0 to 256");
  return threads;
}

void RunSetup::State::use(Role role, const Simulation::State& simulation) {
  ImportOptions& options = role == Role::target ? target : source;
  options = simulation.options;
  in_memory.held[index_of(role)] = simulation.held;
  if (simulation.held) options.path = fmt::format("the {} in memory", name_of(role));
}

SharedShot RunSetup::State::open(std::vector<std::string>& notes,
                                 const ExportOptions* exports) const {
  OpenFiles files = in_memory;
  Preset made;
  if (is_replay) {
    made = replay_preset(
        {target, settings, exports != nullptr ? std::optional(*exports) : std::nullopt}, files,
        notes);
  } else if (factor) {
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
  if (detail) {
    if (made.method != custom_method().name && changed_keys(made, "", settings).contains("method"))
      throw InputError(fmt::format("a run cannot have both method={} and a function", made.method));
    take_as_method(detail, made);
  }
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

RunSetup RunSetup::replay(const Simulation& frames) {
  RunSetup setup;
  setup.state_->is_replay = true;
  return setup.target(frames);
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

RunSetup& RunSetup::method(DetailFunction detail) {
  state_->detail = std::move(detail);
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

std::vector<std::string> RunSetup::bake(const std::string& folder,
                                        const std::vector<std::string>& formats,
                                        bool overwrite) const {
  const State& asked = *state_;
  const auto report = [&](std::string_view activity, int done, int total) {
    if (asked.progress) asked.progress(std::string(activity), done, total);
  };
  return with_public_errors([&] {
    ExportOptions exports{.fields = asked.fields};
    exports.set_formats(formats);
    std::vector<std::string> notes;
    const SharedShot shot = asked.open(notes, &exports);
    if (std::ranges::any_of(asked.in_memory.held, [](const auto& flow) { return flow != nullptr; }))
      throw InputError("a bake names its inputs, so they must be files and not frames in memory");
    std::ranges::move(shot->notes(), std::back_inserter(notes));
    BakeOptions options{.folder = folder,
                        .exports = exports,
                        .first_frame = shot->first_frame(),
                        .overwrite = overwrite,
                        .execution = {asked.checked_threads(), asked.stop.get()},
                        .preparing = report,
                        .warn = [&](const std::string& warning) { notes.push_back(warning); }};
    std::ranges::move(options.exports.idle_keys(*shot).notes_on(
                          changed_keys(shot->preset(), asked.preset, asked.settings)),
                      std::back_inserter(notes));
    const int last = billow::bake(*shot, options, [&](const FrameStats& stats) {
      report("frame", stats.frame, shot->frames());
    });
    if (last < shot->frames()) throw Cancelled();
    return notes;
  });
}

}  // namespace v1
}  // namespace billow
