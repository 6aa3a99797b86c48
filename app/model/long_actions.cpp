#include "model/long_actions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bake/bake.hpp"
#include "core/error.hpp"
#include "figure/figure.hpp"
#include "formats/output_folder.hpp"
#include "model/labels.hpp"
#include "pipeline/preset_paths.hpp"
#include "pipeline/upres.hpp"
#include "preset/changes.hpp"

namespace billow {
namespace {

Task::Sequel telling(Session& session, std::string text) {
  return [&session, text = std::move(text)] { session.tell(text); };
}

}  // namespace

bool start_export(Session& session, const Preset& preset, const BakeOptions& options) {
  return session.attempt([&] {
    const SharedShot shot = session.shot().with(preset);
    const BakeNotes notes = check_bake(*shot, options);
    if (!notes.sentences.empty()) session.tell(fmt::format("{}", fmt::join(notes.sentences, ". ")));
    session.start_task(
        "Exporting", [&session, shot, own = options](const Execution& execution) mutable {
          std::string warnings;
          own.execution = execution;
          own.warn = [&](const std::string& warning) { warnings += ". " + warning; };
          const int last = bake(*shot, own, [&](const FrameStats& stats) {
            (*execution.progress)("Exporting", stats.frame, shot->frames());
          });
          return telling(
              session,
              fmt::format("{} {} of {} frames to {}{}",
                          last < shot->frames() ? "Cancelled after exporting" : "Exported",
                          std::max(last - own.first_frame + 1, 0),
                          shot->frames() - own.first_frame + 1, own.folder.string(), warnings));
        });
  });
}

void start_copy_with_files(Session& session, const std::filesystem::path& path) {
  session.start_task(
      "Copying", [&session, project = session.document().project(), files = session.shot().files(),
                  whole = absolute(path).lexically_normal()](const Execution&) {
        const std::filesystem::path folder = whole.parent_path();
        const Project gathered =
            with_files_gathered(project, files, folder / (whole.stem().string() + "_files"));
        write_file(whole, format_project(gathered, folder));
        return telling(session,
                       fmt::format("Saved a copy as {}, with its files beside it", whole.string()));
      });
}

std::filesystem::path recipe_of_figure(const std::filesystem::path& path) {
  return std::filesystem::path(path) += ".json";
}

std::string command_for_figure(const std::filesystem::path& path) {
  return shell_line(
      {"billow", "figure", recipe_of_figure(path).string(), "--out", path.string(), "--overwrite"});
}

bool start_figure(Session& session, const FigureOptions& options,
                  const std::filesystem::path& path) {
  return session.attempt([&] {
    require_writable(path.parent_path());
    // Whoever agrees to replace a figure replaces its recipe too, but nobody was asked about this.
    if (!exists(path) && exists(recipe_of_figure(path)))
      throw InputError(recipe_of_figure(path).string() + " exists; choose another name");
    Project project = session.document().project();
    project.figure = format_figure(options);
    // The document's shot may have an earlier camera.
    const auto maker = std::make_shared<FigureMaker>(session.shot().with_same_files(project.preset),
                                                     session.runs(), options,
                                                     session.settings().cache_bytes() / 2);
    session.start_task("Drawing the figure", [&session, maker, project, path](const Execution&) {
      std::string notes;
      for (const std::string& note : maker->write(path)) notes += ". " + note;
      write_file(recipe_of_figure(path), format_project(project, path.parent_path()));
      return telling(session,
                     fmt::format("Saved {}. The command that makes it again is on the clipboard{}",
                                 path.string(), notes));
    });
  });
}

void start_fit(Session& session, const FitRequest& request) {
  if (!session.attempt([&] { session.pins.require_room(); })) return;
  session.start_task_of_project("Fitting", [&session, request](const Execution&) -> Task::Sequel {
    const FitOutcome outcome = fit(request);
    const std::string values = distinguish(outcome.best->preset(), {&request.shot->preset()});
    if (values.empty())
      return telling(
          session,
          fmt::format("None of {} trials came nearer than these values, at a distance of {:.2f}",
                      outcome.trials, outcome.first_distance));
    return [&session, outcome, values] {
      const std::string found =
          fmt::format("The fit took the distance from {:.2f} to {:.2f}, with {}",
                      outcome.first_distance, outcome.best_distance, values);
      with_error_context(found, [&] {
        session.pins.add(outcome.best, {},
                         fmt::format("fit to {:.2f}, {}", outcome.best_distance, values));
      });
      session.tell(found + ". It is pinned, and Restore under Pins… takes its values");
    };
  });
}

void start_style(Session& session, const std::string& style) {
  session.start_task_of_project(
      "Opening the style", [&session, style, shot = session.document().shot()](const Execution&) {
        Preset preset = shot->preset();
        OpenFiles files = shot->files();
        take_style(style, preset, files);
        return [&session, style, files] {
          // The user may have gone on meanwhile. The style's files are open now, so
          // this is quick.
          Preset now = session.preset();
          OpenFiles open = session.shot().files();
          open.flows[index_of(Role::source)] = files.flows[index_of(Role::source)];
          take_style(style, now, open);
          session.edit(open_shot(now, open));
        };
      });
}

}  // namespace billow
