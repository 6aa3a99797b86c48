#include "figure/figure_options.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "parameters/section.hpp"
#include "parameters/table_json.hpp"
#include "parameters/values.hpp"

namespace billow {
namespace {

using Names = std::string_view;

constexpr std::array<Names, 4> panes_names{"flows", "result", "runs", "methods"};
constexpr std::array<Names, 3> arrangement_names{"auto", "row", "column"};
constexpr std::array<Names, 7> mode_names{"smoke",  "speed",   "vorticity", "divergence",
                                          "detail", "patches", "channel"};
constexpr std::array<Names, 3> stage_names{"upsampled", "copied", "smoothed"};
constexpr std::array<Names, 3> patch_names{"error", "origin", "use"};
constexpr std::array<Names, 3> normal_names{"x", "y", "z"};
constexpr auto plots_or_none = [] {
  std::array<Names, plot_names.size() + 1> names{"none"};
  std::ranges::copy(plot_names, names.begin() + 1);
  return names;
}();

void add_view(const Section& s, FigureOptions& f) {
  ViewOptions& view = f.view;
  s.add("panes", choice(f.panes, panes_names), {}, "", "",
        "The target, the source and the result; the result alone; the latest pins and the preset's "
        "run, each under its source; or every method.");
  s.add("arrangement", choice(f.arrangement, arrangement_names), {}, "", "",
        "How the panes of `flows` and `methods` lie.");
  s.add("enlarged", &f.enlarged, {0, View::places - 1}, "", "",
        "This pane, counted from 0, takes most of the room. auto is none.");
  s.add("live", &f.columns.live, {}, "", "", "Without this, `runs` shows only pins.");
  s.add("sources", &f.columns.sources, {}, "", "", "`runs` has each run's source above it,");
  s.add("target", &f.columns.target, {}, "", "", "and the target to their left.");
  s.add("name", &f.columns.live_name, {}, "", "",
        "The label of the preset's run. Empty tells what sets it apart.");
  s.add("wipe", &f.wipe, zero_to_one, "", "",
        "In `flows` and `result`, the latest pin covers this share of the width.");
  s.add("sweep", &f.sweep, {}, "", "", "In a video, that share falls from all to none.");
  s.add("view", choice(view.mode, mode_names), {}, "", "", "What the panes show.");
  s.add("stage", choice(view.stage, stage_names), {}, "", "",
        "How far the result's velocity has come.");
  s.add("patches", choice(view.patches, patch_names), {}, "", "",
        "What the colours of `patches` tell.");
  s.add("channel", &view.channel, {}, "", "", "The one that `channel` shows.");
  s.add("range", &view.range_scale, {1e-3, 1e3}, "", "", "A factor on the range of the colours.");
  s.add("volume", &view.in_volume, {}, "", "", "Shows 3D vorticity as a volume.");
  s.add("slice_axis", choice(view.plane.normal, normal_names), {}, "", "",
        "A slice lies across this,");
  s.add("slice_depth", &view.plane.depth, zero_to_one, "", "", "at this share of the domain.");
  s.add("pan", Vector{&f.pan, 0}, zero_to_one, "", "", "The middle of a 2D view or a slice.");
  s.add("zoom", &f.zoom, {1, 32}, "", "", "Its zoom. A volume has that of `camera`.");
  s.add("box", &f.guides.box, {}, "", "", "Draws a volume's domain and floor.");
  s.add("plane", &f.guides.plane, {}, "", "", "Draws where the slices lie in it.");
  s.add("cages", &f.guides.cages, {}, "", "", "Draws the cages of `method=library`.");
}

void assign_key(FigureOptions& options, const std::string& key, const Json& value) {
  const ParameterTable table = parameters_of(options);
  if (const Parameter* parameter = find_parameter(table, key)) {
    assign(*parameter, value);
    return;
  }
  std::vector<std::string> known;
  std::ranges::transform(table, std::back_inserter(known), &Parameter::key);
  throw InputError(
      fmt::format("unknown key {}; the nearest is \"{}\"", excerpt(key), nearest_word(key, known)));
}

}  // namespace

ParameterTable parameters_of(FigureOptions& options) {
  ParameterTable table;
  const Section s = Section(table).within("figure");
  std::optional<PlotKind>& plot = options.plot;
  const Choice which_plot{plots_or_none, [&plot] { return plot ? static_cast<int>(*plot) + 1 : 0; },
                          [&plot](int i) {
                            plot =
                                i > 0 ? std::optional(static_cast<PlotKind>(i - 1)) : std::nullopt;
                          }};
  s.add("plot", which_plot, {}, "", "", "A plot, in place of the views.");
  s.add("frame", &options.frame, {0, most_frames}, "", "",
        "The frame of a picture, and the last of a video, counted from 1. 0 is the run's last.");
  s.add("first", &options.first, {1, most_frames}, "", "", "The first frame of a video.");
  s.add("width", &options.width, {64, 8192}, "", "", "In pixels.");
  s.add("height", &options.height, {64, 8192}, "", "", "In pixels.");
  s.add("text", &options.text, {0, 400}, "", "", "The height of a line of text. 0 suits the size.");
  s.add("labels", &options.labels, {}, "", "", "Names the panes.");
  s.add("colour_bar", &options.colour_bar, {}, "", "", "Explains the colours of a field.");
  s.add("invert", &options.invert, {}, "", "",
        "Inverts the lightness of the views, so that a field lies on white.");
  add_view(s, options);
  s.add("log", &options.log, {}, "", "", "Gives a plot a logarithmic vertical axis.");
  s.add("white", &options.white, {}, "", "", "Draws a plot on white.");
  s.add("pane", options.compared.data(), {0, View::places - 1}, "", "",
        "The plot `panes` compares this pane, counted from 0,");
  s.add("other_pane", &options.compared[1], {0, View::places - 1}, "", "", "with this one.");
  return table;
}

FigureOptions parse_figure(const std::string& json, std::span<const std::string> settings) {
  FigureOptions options;
  const Json keys = json.empty() ? Json::object() : parse_json(json);
  if (!keys.is_object()) throw InputError("figure must be an object, not " + excerpt(keys));
  for (const auto& item : keys.items())
    assign_key(options, "figure." + plain_word(item.key()), item.value());
  for (const std::string& setting : settings) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos)
      throw InputError(fmt::format("{} is not of the form KEY=VALUE", excerpt(setting)));
    assign_key(options, setting.substr(0, equals), typed_value(setting.substr(equals + 1)));
  }
  return options;
}

std::string format_figure(FigureOptions options) {
  Json json;
  add_to_json(parameters_of(options), json);
  return json["figure"].dump();
}

std::string figure_reference() {
  FigureOptions defaults;
  std::string text =
      "\n## `figure`\n\nOnly [`billow figure`](figures.md) reads these.\n\n"
      "| Key | Default | Values | Meaning |\n|---|---|---|---|\n";
  for (const Parameter& parameter : parameters_of(defaults)) {
    text += fmt::format("| `{}` | `{}` | {} | {} |\n",
                        parameter.key.substr(parameter.key.find('.') + 1),
                        value_of(parameter).dump(), accepted_values(parameter), parameter.help);
  }
  return text;
}

}  // namespace billow
