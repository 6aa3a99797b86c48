#include "bake/sweep/outcome.hpp"

#include <fmt/format.h>

#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/pictures/png.hpp"
#include "methods/patches/options.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"

namespace billow {
namespace {

constexpr const char* result_name = "result.json";
constexpr const char* fault_name = "error.txt";
constexpr NumberedFiles sheet_pictures{"sheet", "png"};
constexpr double undefined = std::numeric_limits<double>::quiet_NaN();  // JSON has it as null.
constexpr std::size_t largest_result = 64 << 20;

/// Returns the mean of a figure over the last third of a run.
double late_mean(std::span<const FrameStats> run, FunctionRef<double(const FrameStats&)> figure) {
  const std::span<const FrameStats> late = run.subspan(run.size() * 2 / 3);
  double sum = 0;
  for (const FrameStats& stats : late) sum += figure(stats);
  return sum / static_cast<double>(late.size());
}

void add_times(std::span<const FrameStats> run, Json& figures) {
  figures["target_ms"] = late_mean(run, [](const FrameStats& stats) { return stats.target_ms; });
  figures["source_ms"] = late_mean(run, [](const FrameStats& stats) { return stats.source_ms; });
  figures["synthesis_ms"] =
      late_mean(run, [](const FrameStats& stats) { return stats.synthesis_ms; });
}

}  // namespace

void Outcome::forget(const std::filesystem::path& folder) {
  std::filesystem::remove(folder / result_name);
}

void Outcome::save_fault(const std::filesystem::path& folder, const std::string& cause) {
  try {
    std::filesystem::create_directories(folder);
    write_file(folder / fault_name, cause);
  } catch (const std::exception&) {
    return;  // The report then says that the case has not finished.
  }
}

Outcome Outcome::load(const std::filesystem::path& folder) {
  try {
    const Json json = parse_json(read_file(folder / result_name, largest_result));
    const auto number = [](const Json& value) {
      return value.is_null() ? undefined : value.get<double>();
    };
    Outcome outcome{"", {}, {}, json.at("divergence"), json.at("seam_energy")};
    for (const Json& level : json.at("decibels")) outcome.decibels.push_back(number(level));
    for (const auto& figure : json.at("figures").items())
      outcome.figures.emplace_back(figure.key(), number(figure.value()));
    for (int index = 1; const Json& caption : json.at("pictures")) {
      outcome.pictures.emplace_back(
          caption, read_file(folder / sheet_pictures.name(index++), largest_result));
    }
    return outcome;
  } catch (const std::exception&) {
    std::error_code ignored;
    return {std::filesystem::exists(folder / fault_name, ignored)
                ? read_file(folder / fault_name, largest_result)
                : "it has not finished"};
  }
}

OutcomeMeter::OutcomeMeter(const Shot& shot) {
  const Preset& preset = shot.preset();
  if (shot.smoke())
    quality_.emplace(preset.frames, preset.motion_factor(),
                     preset.options<TransferOptions>().narrow_patch);
}

void OutcomeMeter::observe(Pipeline& pipeline) {
  constexpr int height = 320;
  const Preset& preset = pipeline.preset();
  const auto add_picture = [&](std::string caption, Picture::Panel panel) {
    const Alpha alpha = preset.picture.alpha_mode();
    const Image image = Picture({std::move(panel)})
                            .shown(at_frame(preset.render, pipeline.number()).background, alpha);
    pictures_.emplace_back(std::move(caption), encode_png(image, alpha));
  };
  const int frame = stats_.emplace_back(pipeline.stats()).frame;
  if (frame == preset.frames || frame == preset.frames / 2 || frame == preset.frames * 3 / 4)
    add_picture(fmt::format("frame {}", pipeline.shot().number_of(frame)),
                pipeline.result_panel(height));

  SmokePipeline* smoke = pipeline.smoke();
  if (smoke == nullptr) return;
  const FlowFrame source = smoke->source().value();
  quality_->observe(smoke->target(), &source, smoke->method());
  has_detail_ = smoke->method().detail() != nullptr;
  if (frame < preset.frames) return;
  for (const Role role : {Role::target, Role::source})
    add_picture(std::string(name_of(role)), smoke->flow_panel(role, height));
}

void OutcomeMeter::add_quality(Json& json) const {
  Quality quality = quality_->mean();
  if (!has_detail_)
    quality.amplitude = quality.seam = quality.divergence = quality.flicker = undefined;
  std::vector<double> decibels = quality.decibels();
  for (std::size_t i = 0; i < decibels.size(); ++i) {
    if (quality.octaves[i] * quality.source_octaves[i] == 0) decibels[i] = undefined;
  }
  json["decibels"] = decibels;
  Json& figures = json["figures"];
  for (const auto& [name, figure] : Quality::figures)
    figures[name] = stats_.size() > 1 ? quality.*figure : undefined;
  add_times(stats_, figures);
  const double match_energy = late_mean(
      stats_, [](const FrameStats& stats) { return stats.report.figure(match_energy_name); });
  figures["match_energy"] = match_energy != 0 ? match_energy : undefined;
  for (const auto& [prefix, relief] :
       {std::pair("", quality.relief), std::pair("source_", quality.source_relief)}) {
    for (int i = 0; const char* size : {"small", "medium", "large"})
      figures[fmt::format("{}relief_{}", prefix, size)] = relief.by_scale[i++];
    figures[fmt::format("{}crown", prefix)] = relief.crown;
  }
}

void OutcomeMeter::save(const std::filesystem::path& folder) const {
  Json json{{"version", 1},
            {"figures", Json::object()},
            {"decibels", Json::array()},
            {"seam_energy", stats_.back().report.energy(seam_energy_name)}};
  quality_ ? add_quality(json) : add_times(stats_, json["figures"]);
  for (const FrameStats& stats : stats_) json["divergence"].push_back(stats.divergence);
  for (int number = 1; const auto& [caption, bytes] : pictures_) {
    write_file(folder / sheet_pictures.name(number++), bytes);
    json["pictures"].push_back(caption);
  }
  write_file(folder / result_name, format_json(json));
  std::filesystem::remove(folder / fault_name);
}

}  // namespace billow
