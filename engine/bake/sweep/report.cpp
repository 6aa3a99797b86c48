#include "bake/sweep/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>

#include "formats/csv.hpp"
#include "formats/pictures/svg_chart.hpp"
#include "formats/xml.hpp"

namespace billow {
namespace {

constexpr std::string_view page_style = R"(
body { margin: 2em auto; max-width: 92em; padding: 0 1.5em; background: #14161c; color: #e0e5ed; font: 15px/1.5 system-ui, sans-serif }
h1, h2, h3 { font-weight: 600 } h2 { margin-top: 1.8em } h3 { font-size: 1em; margin: 0 0 .4em; overflow-wrap: anywhere }
p, figcaption, th { color: #98a2b5; font-weight: 400 } .fault { color: #ff8c7a; text-align: left }
.scroll { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
td, th { padding: .3em .7em; text-align: right; border-bottom: 1px solid #2b303d } td:first-child, th:first-child { text-align: left }
.row { display: flex; flex-wrap: wrap; gap: 1.5em 2em } section div { display: flex; flex-wrap: wrap; gap: 4px; align-items: end }
figure { margin: 0; text-align: center } img { display: block; max-width: 100% } .small img { height: 156px }
svg { width: 28em; max-width: 100% }
)";

std::string base64(std::string_view bytes) {
  constexpr std::string_view symbols =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::string_view group = bytes.substr(i, 3);
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < 3; ++k)
      bits = bits << 8U | (k < group.size() ? static_cast<std::uint8_t>(group[k]) : 0U);
    for (std::size_t k = 0; k < 4; ++k)
      text += k <= group.size() ? symbols[bits >> (18 - 6 * k) & 63U] : '=';
  }
  return text;
}

using Figures = std::vector<std::pair<std::string, double>>;

Figures figures_of(const Outcome& outcome) {
  Figures figures = outcome.figures;
  for (std::size_t i = 0; i < outcome.decibels.size(); ++i)
    figures.emplace_back(fmt::format("db_{}_to_{}", 2 << i, 4 << i), outcome.decibels[i]);
  return figures;
}

/// Every name that any case has. One that an earlier release ran may lack some.
std::vector<std::string> column_names(std::span<const Outcome> outcomes) {
  std::vector<std::string> names;
  for (const Outcome& outcome : outcomes) {
    for (const auto& [name, value] : figures_of(outcome)) {
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
  }
  return names;
}

/// Returns the case's figure of each name, or NaN where it has none.
std::vector<double> row_of(const Outcome& outcome, std::span<const std::string> names) {
  std::vector<double> row(names.size(), std::numeric_limits<double>::quiet_NaN());
  for (const auto& [name, value] : figures_of(outcome))
    row.at(std::ranges::find(names, name) - names.begin()) = value;
  return row;
}

std::string marked_label(const Sweep& sweep, std::size_t index) {
  return fmt::format(R"(<span style="color: {}">■</span>&nbsp;{})", chart_colour(index),
                     xml_escaped(sweep.cases()[index].label));
}

std::string html_table(const Sweep& sweep, std::span<const Outcome> outcomes) {
  const std::vector<std::string> names = column_names(outcomes);
  std::string html = R"(<div class="scroll"><table><tr><th>case)";
  for (std::string name : names) {
    std::replace(name.begin(), name.end(), '_', ' ');
    html += "<th>" + xml_escaped(name.starts_with("db ") ? "dB" + name.substr(2) : name);
  }
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    html += "\n<tr><td>" + marked_label(sweep, i);
    if (!outcomes[i].fault.empty()) {
      html += fmt::format(R"(<td class="fault" colspan="{}">{})", names.size() + 1,
                          xml_escaped(outcomes[i].fault));
      continue;
    }
    for (const double value : row_of(outcomes[i], names)) {
      const int digits = std::abs(value) < 999 ? 3 : 5;
      html += std::isnan(value) ? "<td>–" : fmt::format("<td>{:.{}g}", value, digits);
    }
  }
  return html + "</table></div>\n";
}

std::string html_plots(const Sweep& sweep, std::span<const Outcome> outcomes) {
  const auto chart = [&](Plot plot, std::vector<double> Outcome::* series, AxisScale y_scale,
                         const auto& point_at) {
    bool has_points = false;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      Curve& curve = plot.curves.emplace_back(Curve{sweep.cases()[i].label});
      for (const double value : outcomes[i].*series)
        curve.points.push_back(point_at(static_cast<double>(curve.points.size()), value));
      has_points |= std::ranges::any_of(curve.points, [](glm::vec2 point) { return point.y > 0; });
    }
    return has_points ? svg_chart(plot, y_scale) : "";
  };
  return R"(<div class="row">)" +
         chart({"frame", "Mean |div| of the detail in the smoke"}, &Outcome::divergence,
               AxisScale::linear, [](double i, double v) { return glm::vec2(i + 1, v); }) +
         chart({"iteration", "Seam energy in the last frame"}, &Outcome::seam_energy,
               AxisScale::log, [](double i, double v) { return glm::vec2(i, v); }) +
         chart(
             {"wavelength, fine cells", "Energy by octave, over the source's", {}, AxisScale::log},
             &Outcome::decibels, AxisScale::log,
             [](double i, double v) {
               return glm::vec2(std::exp2(i + 1.5), std::pow(10, v / 10));
             }) +
         "</div>\n";
}

std::string html_sheet(const Sweep& sweep, std::span<const Outcome> outcomes) {
  std::string html = R"(<div class="row">)";
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (!outcomes[i].fault.empty()) continue;
    html += fmt::format("<section><h3>{}</h3><div>", marked_label(sweep, i));
    for (const auto& [caption, png] : outcomes[i].pictures) {
      html += fmt::format(
          R"(<figure{0}><img alt="{1}" src="data:image/png;base64,{2}"><figcaption>{1}</figcaption></figure>)",
          caption.starts_with("frame") ? "" : R"( class="small")", xml_escaped(caption),
          base64(png));
    }
    html += "</div></section>\n";
  }
  return html + "</div>\n";
}

}  // namespace

std::string results_table(const Sweep& sweep, std::span<const Outcome> outcomes) {
  const std::vector<std::string> names = column_names(outcomes);
  std::string csv;
  for (const std::string& key : sweep.keys()) csv += csv_cell(key) + ',';
  for (const std::string& name : names) csv += name + ',';
  csv += "folder,error\n";
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const SweepCase& each = sweep.cases()[i];
    for (const std::string& value : each.values) {
      const bool is_number =
          !value.empty() &&
          value.find_first_not_of("0123456789.", value[0] == '-' ? 1 : 0) == std::string::npos;
      csv += (is_number ? value : csv_cell(value)) + ',';
    }
    for (const double value : row_of(outcomes[i], names))
      csv += std::isnan(value) ? "," : fmt::format("{:.5g},", value);
    csv += fmt::format("{},{}\n",
                       csv_cell(each.shot ? "cases/" + each.folder.filename().string() : ""),
                       csv_cell(outcomes[i].fault));
  }
  return csv;
}

std::string report_page(const Sweep& sweep, std::span<const Outcome> outcomes) {
  const SweepOptions& options = sweep.options();
  const std::string title =
      xml_escaped(fmt::format("{}: {}", std::filesystem::path(options.preset).filename().string(),
                              fmt::join(sweep.keys(), " × ")));
  const std::string settings =
      options.settings.empty()
          ? ""
          : xml_escaped(fmt::format("With {}. ", fmt::join(options.settings, ", ")));
  return fmt::format(
      "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" "
      "content=\"width=device-width\">\n"
      "<title>{0}</title><style>{1}</style>\n<h1>{0}</h1>\n"
      "<p>{2}Quality is a mean over the last two thirds of each run, and times are for a frame in "
      "its last third. "
      "The dB are the result's energy over the source's, by wavelength in fine cells. Made by "
      "Billow {3}.</p>\n"
      "{4}<h2>Plots</h2>\n{5}<h2>Contact sheet</h2>\n{6}</html>\n",
      title, std::string(page_style).append(chart_style), settings, BILLOW_VERSION,
      html_table(sweep, outcomes), html_plots(sweep, outcomes), html_sheet(sweep, outcomes));
}

}  // namespace billow
