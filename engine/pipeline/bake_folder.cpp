#include "pipeline/bake_folder.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "io/files.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

constexpr const char* preset_name = "preset.json";
constexpr const char* stats_name = "stats.csv";
constexpr const char* energy_name = "seam_energy.csv";

bool is_frame_file(const fs::path& file, std::string_view format) {
  const std::string stem = file.stem().string();
  constexpr std::string_view prefix = "frame_";
  return file.extension() == fmt::format(".{}", format) && stem.starts_with(prefix) &&
         stem.size() >= prefix.size() + 4 &&
         stem.find_first_not_of("0123456789", prefix.size()) == std::string::npos;
}

std::vector<fs::path> files_of_a_bake(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const char* name : {preset_name, stats_name, energy_name}) {
    if (fs::exists(folder / name)) files.push_back(folder / name);
  }
  for (const char* format : {"png", "npz"}) {
    if (!fs::is_directory(folder / format)) continue;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / format)) {
      if (is_frame_file(entry.path(), format)) files.push_back(entry.path());
    }
  }
  return files;
}

[[noreturn]] void refuse(const fs::path& folder, const fs::filesystem_error& error) {
  throw InputError(
      fmt::format("cannot bake into \"{}\": {}", folder.string(), error.code().message()));
}

}  // namespace

void BakeFolder::require_unused(const fs::path& path) {
  try {
    const std::vector<fs::path> old =
        path.empty() ? std::vector<fs::path>{} : files_of_a_bake(path);
    if (old.empty()) return;
    throw InputError(
        fmt::format("{} exists and a bake would replace it; choose another folder, or allow that "
                    "with --overwrite",
                    old.front().string()));
  } catch (const fs::filesystem_error& error) {
    refuse(path, error);
  }
}

BakeFolder::BakeFolder(fs::path path, const Preset& preset, const ExportOptions& exports)
    : path_(std::move(path)) {
  try {
    fs::create_directories(path_);
    const std::vector<fs::path> old = files_of_a_bake(path_);
    if (exports.png) fs::create_directory(path_ / "png");
    if (exports.npz) fs::create_directory(path_ / "npz");
    write_file(path_ / preset_name, format_preset(preset));
    for (const fs::path& file : old) {
      if (file.filename() != preset_name) fs::remove(file);
    }
  } catch (const fs::filesystem_error& error) {
    refuse(path_, error);
  }
}

void BakeFolder::record(const FrameStats& stats, double export_ms) {
  const MethodReport& report = stats.report;
  if (!std::exchange(has_rows_, true)) {
    std::string header = "frame,target_ms,source_ms,synthesis_ms,export_ms,divergence,active_cells";
    for (const StageTime& stage : report.stages) header += fmt::format(",{}_ms", stage.name);
    write_file(path_ / stats_name, header + '\n');
    if (!report.seam_energy.empty()) write_file(path_ / energy_name, "frame,iteration,energy\n");
  }

  std::string energies;
  for (std::size_t i = 0; i < report.seam_energy.size(); ++i) {
    energies += fmt::format("{},{},{:.6g}\n", stats.frame, i, report.seam_energy[i]);
  }
  if (!energies.empty()) append_to_file(path_ / energy_name, energies);

  std::string row = fmt::format("{},{:.3f},{:.3f},{:.3f},{:.3f},{:.6g},{}", stats.frame,
                                stats.target_ms, stats.source_ms, stats.synthesis_ms, export_ms,
                                stats.divergence, report.active_cells);
  for (const StageTime& stage : report.stages) row += fmt::format(",{:.3f}", stage.ms);
  append_to_file(path_ / stats_name, row + '\n');
}

}  // namespace billow
