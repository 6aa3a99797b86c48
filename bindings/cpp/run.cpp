#include <fmt/format.h>

#include "core/parallel.hpp"
#include "pipeline/frame_stats.hpp"
#include "pipeline/key_effects.hpp"
#include "pipeline/smoke/smoke_fields.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"
#include "preset/preset_file.hpp"
#include "states.hpp"
#include "translation.hpp"

namespace billow {
inline namespace v1 {
namespace {

RunSetup setup_of(const std::string& preset, const std::vector<std::string>& settings,
                  int threads) {
  RunSetup setup = RunSetup::preset(preset).threads(threads);
  for (const std::string& setting : settings) setup.set(setting);
  return setup;
}

}  // namespace

struct Run::State {
  int threads = 0;
  std::shared_ptr<std::atomic<bool>> stop;
  std::vector<NamedField> fields;
  std::optional<Pipeline> pipeline;
  std::vector<std::string> notes;
  bool has_failed = false;

  void work(FunctionRef<void()> action) const {
    with_public_errors([&] {
      if (*stop) throw Cancelled();
      if (has_failed) throw std::logic_error("the run is over, as one of its frames failed");
      run_with({threads, stop.get()}, action);
    });
  }

  void note_idle_keys(const std::string& origin, const std::vector<std::string>& settings) {
    const Preset& preset = pipeline->preset();
    IdleKeys idle =
        idle_keys_of(preset, pipeline->source() ? WithSource::always : WithSource::if_needed);
    idle.mark_if(true, "the library writes no files", {"vdb", "video", "flipbook"});
    notes = idle.notes_on(changed_keys(preset, origin, settings));
  }

  bool has_input_for(int frame) const {
    return std::ranges::all_of(std::array{Role::target, Role::source}, [&](Role role) {
      const FlowSettings& flow = pipeline->preset().flow(role);
      const bool is_used = role == Role::target || pipeline->source();
      return !is_used || !flow.is_live() || flow.files.held->frames() >= frame;
    });
  }
};

Run::Run(const std::string& preset, const std::vector<std::string>& settings, int threads)
    : Run(setup_of(preset, settings, threads)) {}

Run::Run(const RunSetup& setup) : state_(std::make_unique<State>()) {
  const RunSetup::State& asked = *setup.state_;
  if (asked.threads < 0 || asked.threads > 256) throw BadInput("threads must be from 0 to 256");
  state_->threads = asked.threads;
  state_->stop = asked.stop ? asked.stop : std::make_shared<std::atomic<bool>>();
  const auto report = [&](std::string_view activity, int done, int total) {
    if (asked.progress) asked.progress(std::string(activity), done, total);
  };
  state_->work([&] {
    const Preset preset = asked.resolved();
    require_smoke(preset, "the library");
    state_->fields = select_fields(preset, asked.fields);
    const bool shows_source =
        preset.picture.layout == Layout::side_by_side ||
        std::ranges::count(state_->fields, NamedField::Owner::source, &NamedField::owner) > 0;
    const WithSource with_source = shows_source ? WithSource::always : WithSource::if_needed;
    state_->pipeline.emplace(preset, with_source, report);
    state_->note_idle_keys(asked.preset, asked.settings);
  });
}

Run::~Run() = default;
Run::Run(Run&& other) noexcept = default;
Run& Run::operator=(Run&& other) noexcept = default;

bool Run::step() {
  if (frame() == frames() || !state_->has_input_for(frame() + 1)) return false;
  state_->work([&] {
    state_->has_failed = true;
    state_->pipeline->advance();
    state_->has_failed = false;
  });
  return true;
}

void Run::cancel() { *state_->stop = true; }

void Run::set(const std::vector<std::string>& settings) {
  state_->work([&] {
    Preset changed = state_->pipeline->preset();
    for (const std::string& setting : settings) apply_setting(changed, setting);
    if (changed.picture.layout == Layout::side_by_side && !state_->pipeline->source())
      throw InputError(
          "picture.layout=side_by_side shows the source, which this run began without");
    state_->pipeline->change(std::move(changed));
    state_->note_idle_keys("", settings);
  });
}

int Run::frames() const { return state_->pipeline->preset().frames; }
int Run::frame() const { return state_->pipeline->stats().frame; }

FieldData Run::field(const std::string& name) {
  Array array;
  state_->work([&] { copy_field(*state_->pipeline, name, array); });
  return to_field_data(std::move(array));
}

std::vector<std::string> Run::field_names() const {
  std::vector<std::string> names;
  for (const NamedField& each : all_fields(state_->pipeline->preset())) {
    if (each.owner != NamedField::Owner::source || state_->pipeline->source())
      names.push_back(each.name);
  }
  return names;
}

FrameData Run::data() {
  FrameData made{.number = frame() > 0 ? state_->pipeline->preset().number_of(frame()) : 0};
  for (const NamedField& each : state_->fields) made.fields[each.name] = field(each.name);
  return made;
}

std::map<std::string, double> Run::statistics() const {
  if (frame() == 0) return {};
  const Pipeline& pipeline = *state_->pipeline;
  std::map<std::string, double> row{{"frame", pipeline.preset().number_of(frame())}};
  for (const StatColumn& column : stat_columns(pipeline.stats(), 0))
    row[column.name] = column.value;
  row.erase("export_ms");
  return row;
}

PictureData Run::picture() {
  Image image;
  state_->work([&] { image = draw_picture(*state_->pipeline).shown(state_->pipeline->preset()); });
  return to_picture_data(std::move(image));
}

std::vector<Finding> Run::findings() const {
  std::vector<Finding> all;
  for (const Role role : {Role::target, Role::source}) {
    if (const Sequence* sequence = state_->pipeline->preset().flow(role).sequence())
      std::ranges::move(findings_of(*sequence, fmt::format("{} ", name_of(role))),
                        std::back_inserter(all));
  }
  const Preset& made = state_->pipeline->preset();
  if (made.target.channels() != made.result_channels())
    all.push_back({"target channels", fmt::format("left out by method={}", made.method), true});
  return all;
}

std::vector<std::string> Run::notes() const { return state_->notes; }

std::string Run::preset() const { return format_preset(state_->pipeline->preset()); }

std::vector<std::string> preset_names() {
  std::vector<std::string> names = shipped_presets();
  std::erase_if(names, [](const std::string& name) { return load_preset(name).surface.is_on(); });
  return names;
}

std::string version() { return BILLOW_VERSION; }

}  // namespace v1
}  // namespace billow
