#include "model/document.hpp"

#include <algorithm>
#include <utility>

#include "formats/files.hpp"
#include "import/sequence.hpp"
#include "model/labels.hpp"
#include "model/live_run.hpp"
#include "pipeline/preset_paths.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

constexpr std::size_t longest_history = 500;

}  // namespace

Document::Document(std::string origin, const SharedShot& shot, const Project& saved)
    : origin_(std::move(origin)),
      shot_(shot),
      preset_(shot->preset()),
      saved_(preset_),
      pins_(saved.pins),
      saved_pins_(saved.pins),
      figure_(saved.figure) {}

Document Document::open(const std::string& name_or_path) {
  const Project project = load_project(name_or_path);
  const SharedShot shot = open_to_watch(project.preset);
  const bool is_shipped = std::ranges::count(shipped_presets(), name_or_path) > 0;
  return {is_shipped ? name_or_path
                     : std::filesystem::absolute(name_or_path).lexically_normal().string(),
          shot, project};
}

Document Document::edited(const std::string& origin, const Project& project) {
  std::error_code ignored;
  const bool is_gone =
      std::filesystem::path(origin).is_absolute() && !std::filesystem::exists(origin, ignored);
  const bool is_broken = !is_gone && !missing_paths(load_preset(origin)).empty();
  Document document = is_gone     ? Document(origin, open_shot({}))
                      : is_broken ? repaired(origin, project.preset)
                                  : open(origin);
  document.edit(document.shot_->with(project.preset));
  document.end_gesture();
  document.pins_ = project.pins;
  return document;
}

Document Document::repaired(const std::string& origin, const Preset& preset) {
  const Project saved = load_project(origin);
  Document document(std::filesystem::absolute(origin).lexically_normal().string(),
                    open_shot(preset), saved);
  document.saved_ = saved.preset;
  return document;
}

std::string Document::name() const {
  if (is_file() || !preset_.target.is_imported())
    return std::filesystem::path(origin_).filename().string();
  std::filesystem::path cache = std::filesystem::path(preset_.target.files.path).lexically_normal();
  const Sequence* files = shot_->files().flow(Role::target);
  if (files != nullptr && files->selection().files() == 1 && cache.has_extension())
    return cache.stem().string();
  std::error_code ignored;
  return name_of_folder(std::filesystem::is_directory(cache, ignored) ? cache
                                                                      : cache.parent_path());
}

Document Document::followed_by(Document next) const {
  next.past_ = past_;
  if (has_unsaved_changes()) next.past_.push_back(shot_);
  return next;
}

bool Document::has_unsaved_changes() const {
  const auto differs_from = [&](Preset other) {
    if (other.camera.animation == preset_.camera.animation) other.camera = preset_.camera;
    return other != preset_;
  };
  return pins_ != saved_pins_ || (differs_from(saved_) && (!given_ || differs_from(*given_)));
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
  if (camera.animation == preset_.camera.animation) preset_.camera = camera;
  from.pop_back();
  end_gesture();
}

void Document::save_as(const std::filesystem::path& path) {
  const std::filesystem::path whole = std::filesystem::absolute(path).lexically_normal();
  write_file(path, format_project(project(), whole.parent_path()));
  origin_ = whole.string();
  saved_ = preset_;
  saved_pins_ = pins_;
  given_.reset();
}

}  // namespace billow
