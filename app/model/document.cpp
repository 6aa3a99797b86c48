#include "model/document.hpp"

#include <algorithm>
#include <utility>

#include "formats/files.hpp"
#include "import/sequence.hpp"
#include "methods/method_info.hpp"
#include "pipeline/preset_paths.hpp"
#include "preset/changes.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

constexpr std::size_t longest_history = 500;

}  // namespace

Document::Document(std::string origin, const SharedShot& shot)
    : origin_(std::move(origin)), shot_(shot), preset_(shot->preset()), saved_(preset_) {}

Document Document::open(const std::string& name_or_path) {
  Preset preset = load_preset(name_or_path);
  OpenFiles files;
  open_files(preset, files);
  // The window shows a source even if the method needs none, and it has to suit the target.
  if (preset.method_info().source_use(preset) == SourceUse::none)
    preset.source = in_dimension(preset, preset.target.grid.dim()).source;
  const bool is_shipped = std::ranges::count(shipped_presets(), name_or_path) > 0;
  return {is_shipped ? name_or_path
                     : std::filesystem::absolute(name_or_path).lexically_normal().string(),
          open_shot(preset, files)};
}

Document Document::edited(const std::string& origin, const Preset& preset) {
  std::error_code ignored;
  const bool is_gone =
      std::filesystem::path(origin).is_absolute() && !std::filesystem::exists(origin, ignored);
  if (!is_gone && !missing_paths(load_preset(origin)).empty()) return repaired(origin, preset);
  Document document = is_gone ? Document(origin, open_shot({})) : open(origin);
  document.edit(document.shot_->with(preset));
  document.end_gesture();
  return document;
}

Document Document::repaired(const std::string& origin, const Preset& preset) {
  Document document(std::filesystem::absolute(origin).lexically_normal().string(),
                    open_shot(preset));
  document.saved_ = load_preset(origin);
  return document;
}

std::string Document::name() const {
  if (is_file() || !preset_.target.is_imported())
    return std::filesystem::path(origin_).filename().string();
  std::filesystem::path cache = std::filesystem::path(preset_.target.files.path).lexically_normal();
  const Sequence* files = shot_->files().flow(Role::target);
  if (files != nullptr && files->selection().files() == 1 && cache.has_extension())
    return cache.stem().string();
  // Programs give the same few names to the folders that hold the frames.
  constexpr std::array<std::string_view, 6> usual{"", "data", "noise", "vdb", "npz", "vti"};
  std::error_code ignored;
  if (!std::filesystem::is_directory(cache, ignored)) cache = cache.parent_path();
  while (std::ranges::count(usual, cache.filename().string()) > 0 && cache.has_relative_path())
    cache = cache.parent_path();
  return cache.filename().string();
}

Document Document::followed_by(Document next) const {
  next.past_ = past_;
  if (has_unsaved_changes()) next.past_.push_back(shot_);
  return next;
}

bool Document::has_unsaved_changes() const {
  const auto differs_from = [&](Preset other) {
    other.camera = preset_.camera;
    return other != preset_;
  };
  return differs_from(saved_) && (!given_ || differs_from(*given_));
}

void Document::edit(const SharedShot& shot) {
  const SharedShot before = std::exchange(shot_, shot);
  if (shot->preset() == preset_) return;
  if (!std::exchange(in_gesture_, true)) past_.push_back(before);
  if (past_.size() > longest_history) past_.erase(past_.begin());
  future_.clear();
  preset_ = shot->preset();
}

void Document::step_history(std::vector<SharedShot>& from, std::vector<SharedShot>& to) {
  if (from.empty()) return;
  to.push_back(std::exchange(shot_, from.back()));
  const Camera camera = preset_.camera;
  preset_ = shot_->preset();
  preset_.camera = camera;
  from.pop_back();
  end_gesture();
}

void Document::save_as(const std::filesystem::path& path) {
  const std::filesystem::path whole = std::filesystem::absolute(path).lexically_normal();
  write_file(path, format_preset(preset_, whole.parent_path()));
  origin_ = whole.string();
  saved_ = preset_;
  given_.reset();
}

}  // namespace billow
