#include <fmt/format.h>

#include "gui/dialogs/dialogs.hpp"
#include "model/long_actions.hpp"
#include "pipeline/preset_paths.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

void open_document(Workspace& workspace, const Document& document) {
  // It is checked first, so that the user is not asked to save for one that cannot run.
  Worker::check(*document.shot());
  confirm_unsaved_changes(workspace, [&workspace, document] {
    if (!workspace.session.open(document)) return;
    workspace.tour_step.reset();
    workspace.forget_the_scene();
  });
}

void pick_preset_name(Workspace& workspace, const char* title,
                      std::function<bool(const fs::path&)> use) {
  pick_file(
      workspace,
      {.title = title,
       .verb = "Save",
       .extension = ".json",
       .name = fs::path(workspace.session.document().name()).replace_extension(".json").string(),
       .writes = true,
       .use = std::move(use)});
}

}  // namespace

void confirm_unsaved_changes(Workspace& workspace, const Action& action) {
  const Document& document = workspace.session.document();
  if (!document.has_unsaved_changes()) {
    action();
    return;
  }
  ask(workspace, "Save your changes?", document.name() + " has changes that are not saved.",
      {{"Save", [&workspace, action] { save(workspace, action); }}, {"Discard", action}});
}

void open_preset(Workspace& workspace, const std::string& name_or_path) {
  workspace.session.attempt([&] {
    const Preset preset = load_preset(name_or_path);
    missing_paths(preset).empty() ? open_document(workspace, Document::open(name_or_path))
                                  : ask_for_missing_files(workspace, name_or_path, preset);
  });
}

void ask_for_missing_files(Workspace& workspace, const std::string& origin, const Preset& preset) {
  const std::vector<NamedPath> missing = missing_paths(preset);
  if (missing.empty()) {
    open_document(workspace, Document::repaired(origin, preset));
    return;
  }
  const auto go_on_with = [&workspace, origin, preset,
                           key = missing.front().key](const fs::path& path) {
    return workspace.session.attempt([&] {
      Preset mended = preset;
      set_path(mended, key, path.string());
      // The other files of a look mean nothing without its exemplar, and its guide needs both
      // parts.
      LookFileOptions& look = mended.appearance.files;
      if (look.exemplar.empty()) look = {};
      if (look.alpha.empty() || look.motion.empty()) look.alpha = look.motion = "";
      ask_for_missing_files(workspace, origin, mended);
    });
  };
  const auto find = [&workspace, go_on_with, name = missing.front().path.filename().string()] {
    pick_file(workspace,
              {.title = "Find " + name, .verb = "Choose", .extension = "*", .use = go_on_with});
  };
  ask(workspace, "A file has moved",
      fmt::format("{} reads {}, which cannot be found.", fs::path(origin).filename().string(),
                  missing.front().path.string()),
      {{"Find it…", find}, {"Go on without it", [go_on_with] { go_on_with({}); }}});
}

void ask_to_open(Workspace& workspace) {
  pick_file(workspace, {.title = "Open a preset",
                        .verb = "Open",
                        .extension = ".json",
                        .use = [&workspace](const fs::path& path) {
                          workspace.session.message = {};
                          open_preset(workspace, path.string());
                          return !workspace.session.message.is_error;
                        }});
}

void save(Workspace& workspace, const Action& then) {
  const Document& document = workspace.session.document();
  if (!document.is_file()) {
    ask_to_save_as(workspace, then);
  } else if (workspace.session.save_as(document.origin())) {
    then();
  }
}

void ask_to_save_as(Workspace& workspace, const Action& then) {
  pick_preset_name(workspace, "Save the preset", [&workspace, then](const fs::path& path) {
    const bool saved = workspace.session.save_as(path);
    if (saved) then();
    return saved;
  });
}

void ask_to_save_with_files(Workspace& workspace) {
  pick_preset_name(workspace, "Save a copy, and copy the files that it reads beside it",
                   [&workspace](const fs::path& path) {
                     start_copy_with_files(workspace.session, path);
                     return true;
                   });
}

bool offer_recovery(Workspace& workspace) {
  const std::optional<Recovery::Orphan> orphan = Recovery::find_orphan();
  if (!orphan) return false;
  const auto forget = [file = orphan->file] {
    std::error_code ignored;
    fs::remove(file, ignored);
  };
  const auto recover = [&session = workspace.session, orphan = *orphan, forget] {
    if (!session.attempt([&] { session.replace(Document::edited(orphan.origin, orphan.project)); }))
      return;
    forget();
    session.end_gesture();
  };
  ask(workspace, "Recover your work?",
      "Billow stopped with unsaved changes to " + orphan->origin + ".",
      {{"Recover", recover}, {"Discard", forget}});
  return true;
}

}  // namespace billow
