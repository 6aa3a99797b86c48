#include "bake/bake_files.hpp"

#include <fmt/format.h>

#include "bake/export_options.hpp"
#include "bake/frame_table.hpp"
#include "bake/sheets/game_sheets.hpp"
#include "core/error.hpp"
#include "methods/method_list.hpp"
#include "pipeline/kept_state.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

/// The files that a bake may have beside the folders of its frames. Those that say which frames are
/// finished come first, so that a bake that is half deleted has none.
std::vector<std::string> single_file_names() {
  std::vector<std::string> names = table_names();
  names.emplace_back(checkpoint_name);
  for (const Writer* writer : bake_writers()) {
    if (writer->write_movie != nullptr) names.emplace_back(writer->movie_name);
    if (!writer->layout_name.empty()) names.emplace_back(writer->layout_name);
  }
  names.insert(names.end(), game_sheet_names.begin(), game_sheet_names.end());
  names.emplace_back(inputs_name);
  return names;
}

}  // namespace

std::string energy_table(std::string_view name) { return fmt::format("{}.csv", name); }

std::vector<std::string> table_names() {
  std::vector<std::string> names;
  for (const MethodInfo* method : all_methods()) {
    for (const std::string_view energy : method->energies) names.push_back(energy_table(energy));
  }
  names.emplace_back(stats_name);
  return names;
}

std::vector<fs::path> files_of_a_bake(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const std::string& name : single_file_names()) {
    if (fs::exists(folder / name)) files.push_back(folder / name);
  }
  for (const FrameFolder& kind : all_frame_folders())
    std::ranges::move(kind.files_in(folder), std::back_inserter(files));
  for (const NumberedFiles& names : {state_records, state_archives})
    std::ranges::move(names.list(folder / state_folder), std::back_inserter(files));
  if (fs::exists(folder / preset_name)) files.push_back(folder / preset_name);
  return files;
}

std::vector<fs::path> partial_files_of_a_bake(const fs::path& folder) {
  std::vector<std::string> stems = single_file_names();
  stems.insert(stems.end(), {preset_name, "frame"});
  std::vector<fs::path> files = partial_files(folder, stems);
  for (const FrameFolder& kind : all_frame_folders())
    std::ranges::move(partial_files(folder / kind.name, stems), std::back_inserter(files));
  std::ranges::move(partial_files(folder / state_folder, stems), std::back_inserter(files));
  return files;
}

std::set<FrameNumber> frames_of_a_bake(const fs::path& folder) {
  std::set<FrameNumber> numbers;
  for (const FrameFolder& kind : all_frame_folders()) {
    for (const FrameNumber number : kind.names().numbers_in(folder / kind.name))
      numbers.insert(number);
  }
  try {
    numbers.merge(FrameTable(folder / stats_name).frames());
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it tells of no frames.
  }
  return numbers;
}

}  // namespace billow
