#include "bake/bake.hpp"

#include <fmt/format.h>

#include <charconv>
#include <csignal>

#include "bake/same_bake.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/platform.hpp"
#include "formats/json.hpp"
#include "formats/text.hpp"
#include "pipeline/units.hpp"
#include "preset/changes.hpp"
#include "preset/preset_file.hpp"
#include "surface/mesh_sequence.hpp"

namespace billow {
namespace {

std::atomic<bool> interrupted = false;

/// The frame of the run, counted from 1, whose files bear the `number` that `flag` gave.
int frame_numbered(FrameNumber number, const Shot& shot, std::string_view flag) {
  const std::vector<FrameNumber> numbers = shot.numbers_from(1);
  const auto found = std::ranges::lower_bound(numbers, number);
  if (found == numbers.end() || !(number >= numbers.front()))
    throw InputError(fmt::format(
        "{} must be from {} to {}, not {}{}", flag, numbers.front(), numbers.back(), number,
        number > numbers.back() ? "; --frames is the run's length from its start" : ""));
  if (*found != number)
    throw InputError(fmt::format("{} is {}, and the nearest frames are {} and {}", flag, number,
                                 found[-1], *found));
  return static_cast<int>(found - numbers.begin()) + 1;
}

FrameRange frames_to_redo(const std::string& text, const Shot& shot) {
  const char* const end = text.data() + text.size();
  FrameNumber first = 0;
  auto read = std::from_chars(text.data(), end, first, std::chars_format::fixed);
  FrameNumber last = first;
  if (read.ec == std::errc() && read.ptr != end && *read.ptr == '-')
    read = std::from_chars(read.ptr + 1, end, last, std::chars_format::fixed);
  if (read.ec != std::errc() || read.ptr != end || last < first)
    throw InputError(fmt::format(
        "--redo takes a frame's number or a rising range such as 20-30, not {}", excerpt(text)));
  return {frame_numbered(first, shot, "--redo"), frame_numbered(last, shot, "--redo")};
}

/// Prints a line for a program that follows the bake.
void print_event(const Json& event) {
  fmt::print("{}\n", event.dump());
  static_cast<void>(std::fflush(stdout));
}

Json plan_of(const Shot& shot, const BakeOptions& options, const BakeNotes& notes) {
  const ivec3 size = shot.size();
  return {{"event", "plan"},
          {"size", {size.x, size.y, size.z}},
          {"frames", shot.frames() - options.first_frame + 1},
          {"first_frame", to_json_number(shot.number_of(options.first_frame))},
          {"last_frame", to_json_number(shot.number_of(shot.frames()))},
          {"bytes", std::llround(bytes_for_bake(shot, options.exports))},
          {"deleted_frames", notes.deleted_frames}};
}

}  // namespace

std::vector<std::string> settings_of(const BakeArguments& arguments) {
  std::vector<std::string> settings = arguments.settings;
  if (arguments.frames) settings.push_back("frames=" + *arguments.frames);
  return settings;
}

std::vector<std::string> command_for_jobs(const char* name, const BakeArguments& run) {
  std::vector<std::string> words{own_executable(), name, run.preset};
  const auto add = [&](const char* option, const std::vector<std::string>& values) {
    for (const std::string& value : values) words.push_back(fmt::format("{}={}", option, value));
  };
  add("--out", {run.folder});
  add("--set", settings_of(run));
  add("--export", run.formats);
  add("--fields", run.fields);
  if (run.first) add("--first", {fmt::format("{}", *run.first)});
  if (run.threads > 0) add("--threads", {std::to_string(run.threads)});
  return words;
}

void set_exports(const BakeArguments& arguments, ExportOptions& exports) {
  if (!arguments.formats.empty()) exports.set_formats(arguments.formats);
  if (arguments.fields.empty()) return;
  exports.fields = arguments.fields;
  if (!exports.has_fields())
    fmt::print(stderr, "billow: --fields has no effect without --export npz, vdb or vti\n");
}

void print_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) fmt::print(stderr, "{}.\n", note);
}

const std::atomic<bool>& stop_on_signals() {
  struct sigaction action{};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
  return interrupted;
}

SharedShot open_and_report(const Preset& preset, const OpenFiles& files) {
  SharedShot shot = open_shot(preset, files);
  for (const Role role : {Role::target, Role::source}) {
    const Sequence* flow = shot->files().flow(role);
    if (flow == nullptr) continue;
    fmt::print(stderr, "The {} is {}\n", name_of(role), flow->options().path);
    print_findings(stderr, *flow, "  ");
  }
  if (const auto& meshes = shot->files().meshes; meshes && meshes->has_files()) {
    fmt::print(stderr, "The surface is {}\n", meshes->options().path);
    print_findings(stderr, meshes->findings(), "surface", "  ");
  }
  if (preset.frames > shot->frames() && preset.frames != most_frames)
    fmt::print(stderr, "The target ends after {} of the {} frames asked for.\n", shot->frames(),
               preset.frames);
  print_notes(shot->notes());
  return shot;
}

void run_bake(const BakeArguments& arguments) {
  const std::vector<std::string> settings = settings_of(arguments);
  Preset preset = load_preset(arguments.preset, settings);
  OpenFiles files;
  // A preset's units suit its own flows, and not files that are put in their place.
  const auto names_files = [](const std::string& setting) {
    return tidied_setting(setting).starts_with("target.path=");
  };
  if (std::ranges::any_of(settings, names_files)) {
    const int frames = preset.frames;
    open_files(preset, files);
    fit_units(preset, files, settings);
    preset.frames = frames;
  }
  bake_with_progress(*open_and_report(preset, files), arguments);
}

BakeOptions bake_options(const Shot& shot, const BakeArguments& arguments) {
  const int first =
      arguments.first ? frame_numbered(*arguments.first, shot, "--first") : shot.first_frame();
  const FrameRange redo = arguments.redo ? frames_to_redo(*arguments.redo, shot) : FrameRange{};

  BakeOptions options{.folder = arguments.folder,
                      .first_frame = first,
                      .overwrite = arguments.overwrite,
                      .resume = arguments.resume || arguments.redo,
                      .redo = redo,
                      .execution = {arguments.threads, &stop_on_signals()}};
  set_exports(arguments, options.exports);
  return options;
}

void bake_with_progress(const Shot& shot, const BakeArguments& arguments) {
  BakeOptions options = bake_options(shot, arguments);
  const SharedShot baked =
      options.resume ? with_first_choices(options.folder, shot) : shot.shared_from_this();
  if (const auto kept = settings_between(shot.preset(), baked->preset()); !kept.empty())
    fmt::print(stderr, "This bake began with {}, and goes on so.\n", listed(kept, "and"));

  std::vector<int> due;
  options.planned = [&](const BakeNotes& notes) {
    print_notes(options.exports.idle_keys(shot).notes_on(
        changed_keys(shot.preset(), arguments.preset, arguments.settings)));
    print_notes(notes.sentences);
    if (arguments.json) print_event(plan_of(*baked, options, notes));
    due = notes.due_frames;
  };
  if (arguments.dry_run) {
    options.planned(check_bake(*baked, options));
    if (!arguments.json)
      fmt::print("It would bake {} frame(s) of {} into {}, in about {} of memory.\n", due.size(),
                 shot.description(), arguments.folder,
                 describe_bytes(bytes_for_bake(*baked, options.exports)));
    return;
  }

  const Stopwatch stopwatch;
  int last = 0;
  try {
    const ActivityBars preparing;
    options.preparing = std::cref(preparing);
    std::optional<ProgressBar> bar;
    options.warn = [&](const std::string& warning) {
      bar.reset();
      fmt::print(stderr, "billow: warning: {}.\n", warning);
      if (arguments.json) print_event({{"event", "warning"}, {"text", warning}});
    };
    last = bake(*baked, options, [&](const FrameStats& stats) {
      if (arguments.json) {
        print_event({{"event", "frame"}, {"done", stats.frame}, {"total", shot.frames()}});
      } else {
        (bar ? *bar : bar.emplace(shot.frames())).show(stats.frame);
      }
    });
  } catch (const std::runtime_error&) {
    // The signal also ends the encoder of a video.
    if (interrupted) throw std::runtime_error("interrupted; --resume continues");
    throw;
  }
  if (last == 0) throw std::runtime_error("interrupted before the first frame");
  if (last < shot.frames()) {
    const int frames = shot.frames() - options.first_frame + 1;
    const auto left = std::ranges::count_if(due, [&](int each) { return each > last; });
    throw std::runtime_error(
        fmt::format("interrupted; {} of {} frames are in {}, and --resume continues", frames - left,
                    frames, arguments.folder));
  }
  if (arguments.json) {
    print_event({{"event", "done"}});
    return;
  }
  fmt::print("Baked {} frame{} into {} in {}.\n", due.size(), due.size() == 1 ? "" : "s",
             arguments.folder, describe_duration(stopwatch.elapsed_ms() / 1000));
}

}  // namespace billow
