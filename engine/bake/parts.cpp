#include "bake/parts.hpp"

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "bake/bake.hpp"
#include "bake/bake_checks.hpp"
#include "bake/bake_files.hpp"
#include "bake/frame_table.hpp"
#include "bake/remaining_work.hpp"
#include "bake/same_bake.hpp"
#include "formats/output_folder.hpp"

namespace billow {
namespace {

constexpr const char* parts_name = ".parts";

}  // namespace

FrameRange frames_of_part(const Shot& shot, const BakeOptions& options, int part, int parts) {
  const std::int64_t frames = shot.frames() - options.first_frame + 1;
  const auto first_of = [&](int each) {
    return options.first_frame + static_cast<int>(frames * each / parts);
  };
  return {first_of(part), first_of(part + 1) - 1};
}

void bake_part(const Shot& shot, BakeOptions options, int part, int parts) {
  const FrameRange frames = frames_of_part(shot, options, part, parts);
  if (frames.empty()) return;
  options.folder /= std::filesystem::path(parts_name) / std::to_string(part);
  options.first_frame = frames.first;
  options.last_frame = frames.last;
  options.overwrite = false;
  options.resume = true;
  if (bake(shot, options, [](const FrameStats&) {}) < frames.last)
    throw std::runtime_error("interrupted");
}

void gather_parts(const Shot& shot, BakeOptions options) {
  namespace fs = std::filesystem;
  const fs::path& folder = options.folder;
  const OutputFolder claim(folder);
  options.resume = !options.overwrite;
  check_bake_folder(shot, options);
  std::vector<fs::path> parts;
  std::error_code none;
  for (const fs::path& part : fs::directory_iterator(folder / parts_name, none)) {
    if (!fs::exists(part / stats_name)) continue;
    require_same_bake(part, shot, options.exports);
    parts.push_back(part);
  }
  if (options.overwrite && !parts.empty()) {
    for (const fs::path& file : files_of_a_bake(folder)) fs::remove(file);
  }
  FrameTable stats(folder / stats_name);
  // Once a part's preset is there, nothing else would tell which pictures are outdated.
  if (!parts.empty()) stats.erase(RemainingWork(shot, options).outdated());
  for (const fs::path& part : parts) {
    for (const fs::path& file : files_of_a_bake(part)) {
      if (file.filename() == stats_name || file.filename() == checkpoint_name) continue;
      const fs::path place = folder / file.lexically_relative(part);
      fs::create_directories(place.parent_path());
      fs::rename(file, place);
    }
    stats.take_rows_of(FrameTable(part / stats_name));
  }
  forget_parts(folder);
}

void forget_parts(const std::filesystem::path& folder) {
  std::filesystem::remove_all(folder / parts_name);
}

}  // namespace billow
