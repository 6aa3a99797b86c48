#include "pipeline/kept_state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/error.hpp"
#include "formats/archive_file.hpp"
#include "formats/json.hpp"
#include "formats/text.hpp"
#include "pipeline/input_checksums.hpp"
#include "pipeline/invalidation.hpp"
#include "pipeline/pipeline.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "preset/changes.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

constexpr int state_version = 1;

std::filesystem::path find_record(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!is_directory(path, ignored)) return std::filesystem::path(path).replace_extension(".json");
  const std::filesystem::path inner = path / state_folder;
  const std::vector<std::filesystem::path> files =
      state_records.list(is_directory(inner, ignored) ? inner : path);
  if (files.empty())
    throw InputError(fmt::format("{} holds no kept state; bake it with state.keep", path.string()));
  if (files.size() > 1)
    throw InputError(fmt::format("{} holds {} kept states; name one, such as {}", path.string(),
                                 files.size(), files.back().string()));
  return files.front();
}

std::filesystem::path archive_beside(std::filesystem::path record) {
  return record.replace_extension(state_archives.extension);
}

std::string archive_key(const std::string& record) {
  return fmt::format("Billow {} state {}", BILLOW_VERSION, fingerprint(record));
}

std::vector<KeptState::Stretch> parse_stretches(const Json& record) {
  if (!record.is_object() || !record.contains("stretches") || !record["stretches"].is_array() ||
      record["stretches"].empty())
    throw InputError("it is no state that a bake has kept");
  if (const Json version = record.value("version", Json()); version != state_version)
    throw InputError(fmt::format("it has version {}, and this Billow reads version {}",
                                 excerpt(version), state_version));
  std::vector<KeptState::Stretch> stretches;
  for (const Json& each : record["stretches"]) {
    const Json last = each.is_object() ? each.value("last_frame", Json()) : Json();
    const int before = stretches.empty() ? 0 : stretches.back().last_frame;
    if (!last.is_number_integer() || last <= before || last > most_frames ||
        !each.contains("preset"))
      throw InputError("each of its stretches needs a preset and a later last_frame");
    Preset preset = parse_preset(each["preset"].dump());
    stretches.push_back({last.get<int>(), std::move(preset)});
  }
  return stretches;
}

Framing parse_framing(const Json& points) {
  std::vector<vec3> outline;
  const auto is_a_fraction = [](const Json& part) {
    return part.is_number() && part >= 0 && part <= 1;
  };
  for (const Json& point : points) {
    if (!point.is_array() || point.size() != 3 ||
        !std::all_of(point.begin(), point.end(), is_a_fraction))
      throw InputError("each point of its framing needs three numbers from 0 to 1");
    outline.emplace_back(point[0].get<float>(), point[1].get<float>(), point[2].get<float>());
  }
  return Framing::around(std::move(outline));
}

/// Files may have moved. Their checksums tell whether they are the same.
void take_paths_of(Preset from, Preset& preset) {
  const ParameterTable table = parameters_of(from);
  for (const Parameter& parameter : parameters_of(preset)) {
    const Path* path = std::get_if<Path>(&parameter.binding);
    const Parameter* other = find_parameter(table, parameter.key);
    if (path == nullptr || other == nullptr || parameter.key.starts_with("regions.")) continue;
    const std::string& moved = *std::get<Path>(other->binding).value;
    if (path->value->starts_with('/') && moved.starts_with('/')) *path->value = moved;
  }
}

void require_same_past(const KeptState& state, const Shot& shot) {
  if (state.frame() >= shot.frames())
    throw InputError(fmt::format("it is after {} frames, so frames must be more than that, not {}",
                                 state.frame(), shot.frames()));
  Preset then = state.stretches().back().preset;
  take_paths_of(shot.preset(), then);
  then.starting_state = shot.preset().starting_state;
  const auto changes_the_past = [&](const Preset& other) {
    const Invalidation invalid =
        invalidation_between(*shot.with_same_files(then), *shot.with_same_files(other));
    return invalid.result <= state.frame() || invalid.has_other_look;
  };
  if (changes_the_past(shot.preset())) {
    std::vector<std::string> at_fault = settings_between(then, shot.preset());
    std::erase_if(at_fault, [&](const std::string& setting) {
      Preset with_one = then;
      apply_setting(with_one, setting);
      return !changes_the_past(with_one);
    });
    throw InputError(
        fmt::format("{} would change the frames before it. Start from that bake's preset.json, and "
                    "change only tunable values and pictures, or give the value keyframes that "
                    "leave it as it was up to the cut",
                    shortened(listed(at_fault, "and"), 200)));
  }
  for (const RunInput& input : shot.inputs()) {
    // A region may have another shape from here on.
    if (!input.role.starts_with("regions.") && input.role != "state" &&
        has_changed(state.checksums(), input))
      throw InputError(fmt::format("{} has changed since it was kept", input.path));
  }
}

}  // namespace

KeptState::KeptState(std::string path) : path_(std::move(path)), file_(find_record(path_)) {
  constexpr std::size_t largest_record = 1 << 26;
  record_ = read_file(file_, largest_record);
  with_error_context(file_.string(), [&] {
    const Json json = parse_json(record_);
    stretches_ = parse_stretches(json);
    framing_ = parse_framing(json.value("framing", Json::array()));
    if (json.contains("checksums") && json["checksums"].is_object()) checksums_ = json["checksums"];
  });
}

void KeptState::write(const std::filesystem::path& folder, Pipeline& pipeline) {
  const Shot& shot = pipeline.shot();
  const int frame = pipeline.stats().frame;
  std::vector<Stretch> stretches;
  if (shot.files().state) stretches = shot.files().state->stretches();
  stretches.push_back({frame, shot.preset()});
  Json json{{"version", state_version}, {"frame", to_json_number(pipeline.number())}};
  for (const Stretch& stretch : stretches)
    json["stretches"].push_back({{"last_frame", stretch.last_frame},
                                 {"preset", parse_json(format_preset(stretch.preset))}});
  for (const vec3 point : shot.require_smoke("state.keep").smoke_framing().outline)
    json["framing"].push_back({point.x, point.y, point.z});
  json["checksums"] = checksums_of_inputs(shot);

  const std::string record = format_json(json);
  const std::filesystem::path file = folder / state_folder / state_records.name(pipeline.number());
  std::filesystem::create_directories(file.parent_path());
  save_archive(archive_beside(file), archive_key(record),
               [&](Archive& archive) { archive(pipeline); });
  write_file(file, record);
}

bool KeptState::has_archive() const { return has_key(archive_beside(file_), archive_key(record_)); }

void KeptState::load(Pipeline& pipeline) const {
  load_archive(archive_beside(file_), archive_key(record_),
               [&](Archive& archive) { archive(pipeline); });
}

void check_starting_state(const Shot& shot) {
  if (const KeptState* state = shot.files().state.get())
    with_error_context("cannot go on from " + state->file().string(),
                       [&] { require_same_past(*state, shot); });
}

}  // namespace billow
