#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bake/convert.hpp"
#include "bake/export_options.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "core/error.hpp"
#include "formats/json.hpp"
#include "formats/numbered_names.hpp"
#include "formats/pictures/png.hpp"
#include "formats/text.hpp"
#include "grid/size.hpp"
#include "pipeline/overview.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

template <class Vector>
Json triple(const Vector& v) {
  return {v.x, v.y, v.z};
}

Json measure(const Sequence& sequence, int index) {
  const StoredFrame frame = sequence.read_stored(index);
  double sum = 0;
  glm::dvec3 moment(0);
  float top_square = 0;
  for_each_cell(frame.density.grid.cells(), [&](ivec3 cell) {
    const double density = *frame.density.at(cell);
    sum += density;
    moment += density * (glm::dvec3(cell) + 0.5);
    float square = 0;
    for (int c = 0; sequence.has_velocity() && c < frame.velocity.channels; ++c) {
      square += frame.velocity.at(cell)[c] * frame.velocity.at(cell)[c];
    }
    top_square = std::max(top_square, square);
  });
  return {{"frame", to_json_number(sequence.number(index))},
          {"density_sum", sum},
          {"centre_of_mass", sum != 0 ? triple(moment / sum) : Json()},
          {"max_speed", std::sqrt(top_square) * sequence.velocity_scale(index)}};
}

void print_table(const Json& stats) {
  fmt::print("\n{:>7} {:>13} {:>26} {:>11}\n", "frame", "density sum", "centre of mass",
             "max speed");
  for (const Json& row : stats) {
    const Json& centre = row["centre_of_mass"];
    fmt::print("{:>7} {:>13.6g} {:>26} {:>11.4g}\n", row["frame"].get<double>(),
               row["density_sum"].get<double>(),
               centre.is_null()
                   ? "no smoke"
                   : fmt::format("{:.2f}", fmt::join(centre.get<std::vector<double>>(), ", ")),
               row["max_speed"].get<double>());
  }
}

void check_picture_path(const FileArguments& arguments) {
  const std::filesystem::path path = std::filesystem::absolute(arguments.picture);
  if (lower_case(path.extension().string()) != ".png")
    throw InputError(fmt::format("--picture takes a .png file, and not {}", arguments.picture));
  if (!std::filesystem::is_directory(path.parent_path()))
    throw InputError(fmt::format("{}: there is no such folder", path.parent_path().string()));
  if (!arguments.overwrite && std::filesystem::exists(path))
    throw InputError(
        fmt::format("{} is there already; --overwrite replaces it", arguments.picture));
}

void write_overview(const Sequence& sequence, const std::string& path) {
  constexpr int height = 480;
  write_png(path, draw_overview(sequence, height), Alpha::opaque);
  std::vector<std::string> numbers;
  for (const int index : frames_of_overview(sequence))
    numbers.push_back(fmt::format("{}", sequence.number(index)));
  fmt::print(stderr, "Drew frame{} {} into {}.\n", numbers.size() > 1 ? "s" : "",
             listed(numbers, "and"), path);
}

}  // namespace

void print_aspect(std::FILE* to, std::string_view indent, std::string_view aspect,
                  std::string_view text) {
  fmt::print(to, "{}{:<15} {}\n", indent, aspect, text);
}

void print_findings(std::FILE* to, std::span<const ImportFinding> findings,
                    std::string_view section, std::string_view indent) {
  for (const ImportFinding& finding : findings)
    print_aspect(to, indent, finding.name(), finding.text(section));
}

void print_findings(std::FILE* to, const Sequence& sequence, std::string_view indent) {
  print_aspect(to, indent, "size", describe(sequence.header().grid));
  const double step = step_of(sequence.header().numbers);
  std::string steps = step == 1 ? "" : fmt::format(" in steps of {:g}", step);
  if (!are_evenly_spaced(sequence.header().numbers)) steps = " in uneven steps";
  print_aspect(to, indent, "frames",
               fmt::format("{}, from {} to {}{}", sequence.frames(), sequence.number(0),
                           sequence.number(sequence.frames() - 1), steps));
  print_findings(to, sequence.findings(), "files", indent);
}

void run_info(const FileArguments& arguments) {
  if (!arguments.picture.empty()) check_picture_path(arguments);
  const Sequence sequence(preset_for_reading(arguments.path, arguments.settings).target.files);
  if (!arguments.picture.empty()) write_overview(sequence, arguments.picture);
  Json stats = Json::array();
  for (int index = 0; index < sequence.frames(); ++index) stats.push_back(measure(sequence, index));
  std::vector<std::string> grids;
  const Catalogue catalogue(sequence.options());
  for (const Track& track : catalogue.tracks()) grids.push_back(track.name);
  for (const std::string& name : sequence.channel_names()) {
    if (std::ranges::count(grids, name) == 0) grids.push_back(name);
  }

  if (!arguments.json) {
    print_findings(stdout, sequence, "");
    print_aspect(stdout, "", "all grids", fmt::format("{}", fmt::join(grids, ", ")));
    print_table(stats);
    return;
  }
  const SequenceHeader& header = sequence.header();
  Json json{{"size", triple(header.grid.size())},
            {"dimensions", header.grid.dim()},
            {"origin", triple(header.origin)},
            {"frames", sequence.frames()},
            {"first_frame", to_json_number(sequence.number(0))},
            {"up_axis", sequence.placement().z_up ? "z" : "y"},
            {"velocity_scale", sequence.velocity_scale()},
            {"has_velocity", sequence.has_velocity()},
            {"grids", grids},
            {"channels", sequence.channel_names()}};
  for (const ImportFinding& finding : sequence.findings())
    json["findings"][std::string(finding.name())] = finding.text();
  for (int index = 0; index < sequence.frames(); ++index)
    json["velocity_scales"].push_back(sequence.velocity_scale(index));
  json["stats"] = stats;
  // Names in files need not be UTF-8.
  fmt::print("{}",
             format_json(Json::parse(json.dump(-1, ' ', false, Json::error_handler_t::replace))));
}

void run_convert(const FileArguments& arguments) {
  Preset preset = preset_for_reading(arguments.path, arguments.settings);
  if (preset.target.files.channels.empty()) preset.target.files.channels = "all";
  const Sequence sequence(preset.target.files);
  print_findings(stderr, sequence, "");
  if (plain_word(arguments.format) == "vdb")
    print_notes(notes_on_velocity_name(sequence, preset.vdb));
  IdleKeys idle(parameters_of(preset));
  ExportOptions{{plain_word(arguments.format)}}.mark_idle_keys(idle);
  idle.mark_if(std::ranges::none_of(sequence.channel_names(), is_flame), "the files have no flame",
               {"vdb.flame_temperature"});
  std::vector<std::string> of_volumes = arguments.settings;
  std::erase_if(of_volumes, [](const auto& each) { return !plain_word(each).starts_with("vdb."); });
  print_notes(idle.notes_on(changed_keys(preset, "", of_volumes)));
  {
    const std::atomic<bool>& is_interrupted = stop_on_signals();
    ProgressBar bar(sequence.frames());
    convert(sequence, {arguments.folder, arguments.format, preset.vdb, arguments.overwrite},
            [&](int done) {
              if (is_interrupted)
                throw std::runtime_error(
                    "interrupted; any earlier sequence is as it was, and --overwrite starts over");
              bar.show(done);
            });
  }
  fmt::print("Converted {} frame{} into {}.\n", sequence.frames(),
             sequence.frames() == 1 ? "" : "s", arguments.folder);
}

}  // namespace billow
