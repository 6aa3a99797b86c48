#include "bake/sweep/outcome.hpp"

#include <fmt/format.h>

#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/pictures/png.hpp"
#include "methods/patches/options.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"

namespace billow {
namespace {

constexpr const char* result_name = "result.json";
constexpr const char* fault_name = "error.txt";
constexpr NumberedFiles sheet_pictures{"sheet", "png"};
constexpr double undefined = std::numeric_limits<double>::quiet_NaN();  // JSON has it as null.
constexpr std::size_t largest_result = 64 << 20;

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

OutcomeMeter::OutcomeMeter(const Preset& preset)
    : quality_(preset.frames, preset.upres, preset.options<TransferOptions>().narrow_patch) {}

void OutcomeMeter::observe(Pipeline& pipeline) {
  constexpr int height = 320;
  const Preset& preset = pipeline.preset();
  const FlowFrame source = pipeline.source().value();
  quality_.observe(pipeline.target(), &source, pipeline.method());
  stats_.push_back(pipeline.stats());
  has_detail_ = pipeline.method().detail() != nullptr;

  const auto add_picture = [&](std::string caption, const Image& image) {
    pictures_.emplace_back(std::move(caption), encode_png(image, preset.picture.alpha_mode()));
  };
  const int frame = pipeline.stats().frame;
  if (frame == preset.frames || frame == preset.frames / 2 || frame == preset.frames * 3 / 4) {
    add_picture(fmt::format("frame {}", preset.number_of(frame)), draw_result(pipeline, height));
  }
  if (frame < preset.frames) return;
  add_picture("target", draw_flow(pipeline, Role::target, height));
  add_picture("source", draw_flow(pipeline, Role::source, height));
}

void OutcomeMeter::save(const std::filesystem::path& folder) const {
  Quality quality = quality_.mean();
  if (!has_detail_)
    quality.amplitude = quality.seam = quality.divergence = quality.flicker = undefined;
  std::vector<double> decibels = quality.decibels();
  for (std::size_t i = 0; i < decibels.size(); ++i) {
    if (quality.octaves[i] * quality.source_octaves[i] == 0) decibels[i] = undefined;
  }
  Json figures;
  for (const auto& [name, figure] : Quality::figures)
    figures[name] = stats_.size() > 1 ? quality.*figure : undefined;
  const std::span<const FrameStats> late = std::span(stats_).subspan(stats_.size() * 2 / 3);
  const auto add_mean = [&](const std::string& name, double value) {
    figures[name] = figures.value(name, 0.0) + value / static_cast<double>(late.size());
  };
  for (const FrameStats& stats : late) {
    add_mean("target_ms", stats.target_ms);
    add_mean("source_ms", stats.source_ms);
    add_mean("synthesis_ms", stats.synthesis_ms);
    add_mean("match_energy", stats.report.figure(match_energy_name));
  }

  if (figures["match_energy"] == 0) figures["match_energy"] = undefined;

  for (const auto& [prefix, relief] :
       {std::pair("", quality.relief), std::pair("source_", quality.source_relief)}) {
    for (int i = 0; const char* size : {"small", "medium", "large"})
      figures[fmt::format("{}relief_{}", prefix, size)] = relief.by_scale[i++];
    figures[fmt::format("{}crown", prefix)] = relief.crown;
  }

  Json json{{"version", 1},
            {"figures", figures},
            {"decibels", decibels},
            {"seam_energy", stats_.back().report.energy(seam_energy_name)}};
  for (const FrameStats& stats : stats_) json["divergence"].push_back(stats.divergence);
  for (int number = 1; const auto& [caption, bytes] : pictures_) {
    write_file(folder / sheet_pictures.name(number++), bytes);
    json["pictures"].push_back(caption);
  }
  write_file(folder / result_name, format_json(json));
  std::filesystem::remove(folder / fault_name);
}

}  // namespace billow
