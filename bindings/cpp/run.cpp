#include <fmt/format.h>

#include "core/parallel.hpp"
#include "pipeline/pipeline.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "preset/preset_file.hpp"
#include "states.hpp"
#include "surface/mesh_sequence.hpp"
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
  std::unique_ptr<Pipeline> pipeline;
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
    IdleKeys idle = pipeline->shot().idle_keys(pipeline->has_source() ? WithSource::always
                                                                      : WithSource::if_needed);
    idle.mark_if(true, "the library writes no files", {"vdb", "video", "flipbook", "state.keep"});
    notes = idle.notes_on(changed_keys(preset, origin, settings));
  }

  bool has_input_for(int frame) const {
    return std::ranges::all_of(std::array{Role::target, Role::source}, [&](Role role) {
      const HeldFlow* flow = pipeline->shot().files().held[index_of(role)].get();
      const bool is_used = role == Role::target || pipeline->has_source();
      return !is_used || flow == nullptr || !flow->is_live() || flow->frames() >= frame;
    });
  }
};

Run::Run(const std::string& preset, const std::vector<std::string>& settings, int threads)
    : Run(setup_of(preset, settings, threads)) {}

Run::Run(const RunSetup& setup) : state_(std::make_unique<State>()) {
  const RunSetup::State& asked = *setup.state_;
  state_->threads = asked.checked_threads();
  state_->stop = asked.stop ? asked.stop : std::make_shared<std::atomic<bool>>();
  const auto report = [&](std::string_view activity, int done, int total) {
    if (asked.progress) asked.progress(std::string(activity), done, total);
  };
  state_->work([&] {
    std::vector<std::string> losses;
    const SharedShot shot = asked.open(losses);
    state_->fields = select_fields(shot->fields(), asked.fields);
    const bool shows_source =
        shot->preset().shows_flows() ||
        std::ranges::count(state_->fields, NamedField::Owner::source, &NamedField::owner) > 0;
    const WithSource with_source = shows_source ? WithSource::always : WithSource::if_needed;
    state_->pipeline = shot->start({with_source, report});
    state_->pipeline->skip_toward(shot->first_frame() - 1);
    while (frame() + 1 < shot->first_frame()) state_->pipeline->advance();
    state_->note_idle_keys(asked.preset, asked.settings);
    std::ranges::move(losses, std::back_inserter(state_->notes));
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
    if (changed.shows_flows() && !state_->pipeline->has_source())
      throw InputError(
          "picture.layout=side_by_side shows the source, which this run began without");
    state_->pipeline->change(changed);
    state_->note_idle_keys("", settings);
  });
}

int Run::frames() const { return state_->pipeline->preset().frames; }
int Run::frame() const { return state_->pipeline->stats().frame; }

FieldData Run::field(const std::string& name) {
  Array array;
  state_->work([&] {
    const std::vector<NamedField> found =
        select_fields(state_->pipeline->shot().fields(), {&name, 1});
    if (name == "all") throw InputError("all is not one field");
    if (found[0].owner == NamedField::Owner::source && !state_->pipeline->has_source())
      throw InputError(fmt::format("there is no {}, as the method has no source", name));
    found[0].copy(*state_->pipeline, array);
  });
  return to_field_data(std::move(array));
}

std::vector<std::string> Run::field_names() const {
  std::vector<std::string> names;
  for (const NamedField& each : state_->pipeline->shot().fields()) {
    if (each.owner != NamedField::Owner::source || state_->pipeline->has_source())
      names.push_back(each.name);
  }
  return names;
}

FrameData Run::data() {
  FrameData made{.number = frame() > 0 ? state_->pipeline->shot().number_of(frame()) : 0};
  for (const NamedField& each : state_->fields) made.fields[each.name] = field(each.name);
  return made;
}

MeshData Run::mesh() const {
  const std::shared_ptr<const TexturedMesh> mesh = state_->pipeline->mesh();
  return mesh ? to_mesh_data(*mesh) : MeshData{};
}

std::map<std::string, double> Run::statistics() const {
  if (frame() == 0) return {};
  const Pipeline& pipeline = *state_->pipeline;
  std::map<std::string, double> row{{"frame", pipeline.shot().number_of(frame())}};
  for (const StatColumn& column : stat_columns(pipeline.stats(), 0))
    row[column.name] = column.value;
  row.erase("export_ms");
  return row;
}

PictureData Run::picture() {
  Image image;
  state_->work([&] {
    Pipeline& pipeline = *state_->pipeline;
    image =
        pipeline.picture().shown(at_frame(pipeline.preset().render, pipeline.number()).background,
                                 pipeline.shot().picture_alpha());
  });
  return to_picture_data(std::move(image));
}

std::vector<Finding> Run::findings() const {
  std::vector<Finding> all;
  const Shot& shot = state_->pipeline->shot();
  if (const auto& meshes = shot.files().meshes; meshes && meshes->has_files())
    all = findings_of(meshes->findings(), "surface ", "surface");
  for (const Role role : {Role::target, Role::source}) {
    if (const Sequence* flow = shot.files().flow(role))
      std::ranges::move(findings_of(flow->findings(), fmt::format("{} ", name_of(role))),
                        std::back_inserter(all));
  }
  if (const auto smoke = shot.smoke();
      smoke && smoke->setup().channels(Role::target) != smoke->setup().result_channels())
    all.push_back({"target channels", "left out by method=" + shot.preset().method, true});
  return all;
}

std::vector<std::string> Run::notes() const { return state_->notes; }

std::string Run::preset() const { return format_preset(state_->pipeline->preset()); }

std::vector<std::string> preset_names() {
  std::vector<std::string> names = shipped_presets();
  std::erase_if(
      names, [](const std::string& name) { return !load_preset(name).surface.files.path.empty(); });
  return names;
}

std::string version() { return BILLOW_VERSION; }

}  // namespace v1
}  // namespace billow
