#include "bake/same_bake.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bake/bake_files.hpp"
#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"
#include "formats/volumes/placed_vdb.hpp"
#include "pipeline/input_checksums.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "pipeline/styles.hpp"
#include "preset/changes.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largest_json = 1 << 26;

Json json_at(const fs::path& file) {
  const std::string bytes = read_file(file, largest_json);
  return with_error_context(file.string(), [&] { return parse_json(bytes); });
}

/// Release 0.1 did not write this key.
bool is_from_first_release(const fs::path& folder) {
  return !json_at(folder / preset_name).contains("substeps");
}

/// The preset that the bake in `folder` was made with.
Preset baked_preset(const fs::path& folder) {
  Preset preset = load_preset(fs::absolute(folder / preset_name));
  // Release 0.1 took single steps on files too, and carried only their density.
  if (preset.target.is_imported() && is_from_first_release(folder)) {
    preset.substeps = 1;
    preset.source_start = 0;
    preset.target.files.channels = "none";
  }
  return preset;
}

void require_same_keys(Preset before, const Shot& shot) {
  const Preset& preset = shot.preset();
  before.kept_frames = preset.kept_frames;
  before.movie = preset.movie;  // Movies are made again at the end.
  if (shot.smoke() && before.frames < preset.frames) {
    SmokeSetup shorter = shot.smoke()->setup();
    shorter.frames = before.frames;
    if (shorter.source_loops() != shot.smoke()->setup().source_loops())
      throw InputError(
          "the source would have to loop for a run this long, which changes earlier frames too");
  }
  before.frames = std::max(before.frames, preset.frames);
  if (before == preset) return;
  throw InputError(fmt::format(
      "it was baked with {}",
      shortened(fmt::format("{}", fmt::join(settings_between(preset, before), " ")), 200)));
}

void require_same_inputs(const fs::path& folder, const Shot& shot) {
  std::string changed = changed_input(folder, shot);
  // Releases before 0.3 kept no checksums, so only the times of their inputs can tell.
  if (!fs::exists(folder / inputs_name)) {
    for (const auto& [input, time] : change_times(shot.inputs())) {
      if (time > fs::last_write_time(folder / preset_name)) changed = input;
    }
  }
  if (!changed.empty())
    throw InputError(fmt::format("{} has changed since; start over with --overwrite", changed));
}

/// Returns the words of `--fields` that made a file.
std::vector<std::string> fields_in(const fs::path& file, const Shot& shot) {
  std::vector<GridHeader> headers =
      with_error_context(file.string(), [&] { return reader_for(file).read_headers(file); });
  const bool has_flame_temperature = shot.preset().vdb.flame_temperature.is_on() &&
                                     std::ranges::any_of(headers, is_flame, &GridHeader::name);
  std::vector<std::string> fields;
  for (GridHeader& header : headers) {
    const bool repeats_colours = header.name == material_colour_name &&
                                 std::ranges::any_of(shot.fields(), is_colour, &NamedField::name);
    if (header.sparse && repeats_colours) continue;
    if (header.sparse && has_flame_temperature) {
      if (header.name == temperature_name) continue;
      if (header.name == heat_name &&
          std::ranges::count(shot.fields(), heat_name, &NamedField::name) == 0)
        header.name = temperature_name;
    }
    // A volume holds the three channels of a colour as one grid.
    const bool is_joined = header.sparse && header.channels == 3 && !header.is_staggered;
    for (const char* part : {".x", ".y", ".z"}) {
      if (is_joined) fields.push_back(header.name + part);
    }
    const bool is_velocity = header.sparse && header.name == shot.preset().vdb.velocity_name;
    if (!is_joined) fields.push_back(is_velocity ? "velocity" : header.name);
  }
  std::erase(fields, "particles");
  return fields;
}

void require_same_fields(const fs::path& folder, const Shot& shot, const ExportOptions& exports) {
  for (const FrameFolder& kind : all_frame_folders()) {
    if (kind.writer->write_grids == nullptr) continue;
    const std::vector<fs::path> files = kind.names().list(folder / kind.name);
    const auto whole =
        std::ranges::find_if(files, [&](const auto& file) { return kind.writer->is_whole(file); });
    if (whole == files.end()) continue;
    const std::vector<std::string> fields = fields_in(*whole, shot);
    if (!std::ranges::is_permutation(fields, exports.field_names(shot)))
      throw InputError(fmt::format("it was baked with --fields {}", fmt::join(fields, ",")));
  }
}

}  // namespace

bool holds_a_bake(const fs::path& folder, const Shot& shot) {
  // With no table, it is a bake only if its preset is as Billow writes one.
  return fs::exists(folder / preset_name) &&
         (fs::exists(folder / stats_name) ||
          read_file(folder / preset_name, largest_json) == format_preset(shot.preset()));
}

void require_same_bake(const fs::path& folder, const Shot& shot, const ExportOptions& exports) {
  with_error_context("cannot resume " + folder.string(), [&] {
    Preset before = baked_preset(folder);
    if (!fs::exists(folder / "vdb") && !fs::exists(folder / "vti")) before.vdb = shot.preset().vdb;
    require_same_keys(std::move(before), shot);
    require_same_inputs(folder, shot);
    if (exports.has_fields()) require_same_fields(folder, shot, exports);
  });
}

// A longer run may have another camera, and release 0.1 had another light.
bool has_other_pictures(const fs::path& folder, const Shot& shot) {
  if (shot.is_look_alone()) return false;
  if (is_from_first_release(folder)) return true;
  Preset before = shot.preset();
  before.frames = baked_preset(folder).frames;
  return before.frames != shot.frames() && shot.with(before)->framing() != shot.framing();
}

std::string format_inputs(const Shot& shot) {
  const Json checksums = checksums_of_inputs(shot);
  return checksums.empty() ? "" : format_json({{"version", 1}, {"checksums", checksums}});
}

std::string changed_input(const fs::path& folder, const Shot& shot) {
  if (!fs::exists(folder / inputs_name)) return "";
  const std::string bytes = read_file(folder / inputs_name, largest_json);
  const Json file = Json::parse(bytes, nullptr, /*allow_exceptions=*/false);
  for (const RunInput& input : shot.inputs()) {
    if (input.parts == 0) continue;
    const Json::json_pointer list("/checksums/" + input.role);
    if (!file.is_object() || !file.contains(list) || !file.at(list).is_array())
      throw InputError(
          fmt::format("{} has no checksums of the {}; delete it to go by the times of the files",
                      (folder / inputs_name).string(), input.role));
    if (has_changed(file["checksums"], input)) return input.path;
  }
  return "";
}

SharedShot with_first_choices(const fs::path& folder, const Shot& shot) {
  Preset preset = shot.preset();
  std::error_code ignored;
  if (!preset.target.is_imported() || !fs::exists(folder / stats_name, ignored) ||
      !fs::exists(folder / preset_name, ignored))
    return shot.shared_from_this();
  const Preset baked = baked_preset(folder);
  // Before 0.3 the source of a style played on, and the shipped styles had other settings.
  if (preset.is_source_still &&
      !json_at(folder / preset_name).contains(Json::json_pointer("/source/still")) &&
      preset.source.files == baked.source.files)
    apply_style(baked, preset);
  if (!preset.substeps && !preset.source_start && baked.substeps == 1 && baked.source_start == 0) {
    preset.substeps = 1;
    preset.source_start = 0;
  }
  if (preset.target.files.channels.empty() && baked.target.files.channels == "none")
    preset.target.files.channels = "none";
  return shot.with(preset);
}

}  // namespace billow
