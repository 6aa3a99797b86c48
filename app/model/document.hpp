#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/shot.hpp"
#include "preset/project.hpp"

namespace billow {

/// The preset being edited, its origin and its undo history. The camera is saved with it, but
/// moving the camera is not an edit: it cannot be undone and leaves no unsaved change. Its
/// keyframes are edits like any other.
class Document {
 public:
  /// Opens a shipped preset by its name, or a file. Throws `InputError`.
  static Document open(const std::string& name_or_path);
  /// Returns a document in which `project` is an unsaved edit of `origin`.
  static Document edited(const std::string& origin, const Project& project);
  /// The same for a preset that cannot be opened as it was saved, so the edit cannot be undone.
  static Document repaired(const std::string& origin, const Preset& preset);
  /// Returns `next` with this document's undo history, so that undoing leads back to this preset.
  Document followed_by(Document next) const;

  const Preset& preset() const { return preset_; }
  Project project() const { return {preset_, pins_, figure_}; }
  const std::vector<Pin>& pins() const { return pins_; }
  /// They are saved with the preset, but are no part of its undo history.
  void set_pins(std::vector<Pin> pins) { pins_ = std::move(pins); }
  /// It has the same preset, but may have an earlier camera.
  const SharedShot& shot() const { return shot_; }
  /// The preset as it was opened or last saved.
  const Preset& saved() const { return saved_; }
  /// A shipped preset's name, or a file's absolute path.
  const std::string& origin() const { return origin_; }
  bool is_file() const { return std::filesystem::path(origin_).is_absolute(); }
  /// That of its file; or until it has one, that of an imported target.
  std::string name() const;
  bool has_unsaved_changes() const;
  /// Notes that the preset, as it is now, is a lesson's and holds none of the user's work.
  void mark_as_given() { given_ = preset_; }

  /// Edits up to the next `end_gesture`, such as those of one drag, are undone together.
  void edit(const SharedShot& shot);
  void end_gesture() { in_gesture_ = false; }
  Camera& camera() { return preset_.camera; }

  bool can_undo() const { return !past_.empty(); }
  bool can_redo() const { return !future_.empty(); }
  void undo() { step_history(past_, future_); }
  void redo() { step_history(future_, past_); }

  void save_as(const std::filesystem::path& path);

 private:
  Document(std::string origin, const SharedShot& shot, const Project& saved = {});
  void step_history(std::vector<SharedShot>& from, std::vector<SharedShot>& to);

  std::string origin_;
  SharedShot shot_;
  Preset preset_;
  Preset saved_;
  std::optional<Preset> given_;
  std::vector<Pin> pins_;
  std::vector<Pin> saved_pins_;
  std::string figure_;
  std::vector<SharedShot> past_;
  std::vector<SharedShot> future_;
  bool in_gesture_ = false;
};

}  // namespace billow
