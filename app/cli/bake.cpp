#include "bake/bake.hpp"

#include <fmt/format.h>

#include <charconv>
#include <csignal>

#include "bake/same_bake.hpp"
#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "core/error.hpp"
#include "core/memory.hpp"
#include "formats/json.hpp"
#include "formats/text.hpp"
#include "grid/size.hpp"
#include "pipeline/open_files.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

std::atomic<bool> interrupted = false;

/// The frame of the run, counted from 1, whose files bear the `number` that `flag` gave.
int frame_numbered(FrameNumber number, const Preset& preset, std::string_view flag) {
  const std::vector<FrameNumber> numbers = preset.numbers_from(1);
  const auto found = std::ranges::lower_bound(numbers, number);
  if (found == numbers.end() || !(number >= numbers.front()))
    throw InputError(fmt::format("{} must be from {} to {}, not {}", flag, numbers.front(),
                                 numbers.back(), number));
  if (*found != number)
    throw InputError(fmt::format("{} is {}, and the nearest frames are {} and {}", flag, number,
                                 found[-1], *found));
  return static_cast<int>(found - numbers.begin()) + 1;
}

FrameRange frames_to_redo(const std::string& text, const Preset& preset) {
  const char* const end = text.data() + text.size();
  FrameNumber first = 0;
  auto read = std::from_chars(text.data(), end, first, std::chars_format::fixed);
  FrameNumber last = first;
  if (read.ec == std::errc() && read.ptr != end && *read.ptr == '-')
    read = std::from_chars(read.ptr + 1, end, last, std::chars_format::fixed);
  if (read.ec != std::errc() || read.ptr != end || last < first)
    throw InputError(fmt::format(
        "--redo takes a frame's number or a rising range such as 20-30, not {}", excerpt(text)));
  return {frame_numbered(first, preset, "--redo"), frame_numbered(last, preset, "--redo")};
}

/// Prints a line for a program that follows the bake.
void print_event(const Json& event) {
  fmt::print("{}\n", event.dump());
  static_cast<void>(std::fflush(stdout));
}

Json plan_of(const Preset& preset, const BakeOptions& options, const BakeNotes& notes) {
  const ivec3 size =
      preset.surface.is_on() ? ivec3(preset.surface.samples, 1, 1) : preset.fine_grid().size();
  return {{"event", "plan"},
          {"size", {size.x, size.y, size.z}},
          {"frames", preset.frames - options.first_frame + 1},
          {"first_frame", to_json_number(preset.number_of(options.first_frame))},
          {"last_frame", to_json_number(preset.number_of(preset.frames))},
          {"bytes", std::llround(bytes_for_bake(preset, options.exports))},
          {"deleted_frames", notes.deleted_frames}};
}

}  // namespace

std::vector<std::string> settings_of(const BakeArguments& arguments) {
  std::vector<std::string> settings = arguments.settings;
  if (arguments.frames) settings.push_back("frames=" + *arguments.frames);
  return settings;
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

void open_and_report(Preset& preset) {
  const int asked = preset.frames;
  open_files(preset);
  for (const auto& [name, flow] :
       {std::pair{"target", &preset.target}, {"source", &preset.source}}) {
    if (!flow->is_imported()) continue;
    fmt::print(stderr, "The {} is {}\n", name, flow->files.path);
    print_findings(stderr, *flow->sequence(), "  ");
  }
  if (const MeshSequence* meshes = preset.meshes.value.get();
      meshes != nullptr && meshes->has_files()) {
    fmt::print(stderr, "The surface is {}\n", preset.surface.files.path);
    for (const Sequence::ImportFinding& finding : meshes->findings())
      fmt::print(stderr, "  {:<15} {}\n", finding.aspect, finding.text);
  }
  print_notes(notes_on_look(preset));
  if (asked > preset.frames && asked != most_frames)
    fmt::print(stderr, "The target ends after {} of the {} frames asked for.\n", preset.frames,
               asked);
  if (preset.source_loops() && preset.needs_source())
    fmt::print(stderr, "The source is shorter than the run, so it loops.\n");
  if (const std::vector<std::string> channels = preset.target.channels();
      channels != preset.result_channels())
    fmt::print(stderr, "method={} carries the density alone, and leaves out {}.\n", preset.method,
               listed(channels, "and"));
}

void run_bake(const BakeArguments& arguments) {
  Preset preset = load_preset(arguments.preset, settings_of(arguments));
  open_and_report(preset);
  bake_with_progress(preset, arguments);
}

void bake_with_progress(const Preset& preset, const BakeArguments& arguments) {
  const int first = arguments.first ? frame_numbered(*arguments.first, preset, "--first") : 1;
  const FrameRange redo = arguments.redo ? frames_to_redo(*arguments.redo, preset) : FrameRange{};

  BakeOptions options{.folder = arguments.folder,
                      .first_frame = first,
                      .overwrite = arguments.overwrite,
                      .resume = arguments.resume || arguments.redo,
                      .redo = redo,
                      .execution = {arguments.threads, &stop_on_signals()}};
  set_exports(arguments, options.exports);
  Preset resumed = preset;
  if (options.resume) {
    const std::vector<std::string> kept = keep_first_choices(options.folder, resumed);
    if (!kept.empty())
      fmt::print(stderr, "This bake began with {}, and goes on so.\n", listed(kept, "and"));
  }

  const BakeNotes notes = check_bake(resumed, options);
  print_notes(options.exports.idle_keys(preset).notes_on(
      changed_keys(preset, arguments.preset, arguments.settings)));
  print_notes(notes.sentences);
  if (arguments.json) print_event(plan_of(resumed, options, notes));
  const auto due = std::ssize(notes.due_frames);
  if (arguments.dry_run) {
    if (!arguments.json)
      fmt::print("It would bake {} frame(s) of {} into {}, in about {} of memory.\n", due,
                 preset.surface.is_on() ? "a surface" : describe(preset.fine_grid()),
                 arguments.folder, describe_bytes(bytes_for_bake(resumed, options.exports)));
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
    last = bake(preset, options, [&](const FrameStats& stats) {
      if (arguments.json) {
        print_event({{"event", "frame"}, {"done", stats.frame}, {"total", preset.frames}});
      } else {
        (bar ? *bar : bar.emplace(preset.frames)).show(stats.frame);
      }
    });
  } catch (const std::runtime_error&) {
    // The signal also ends the encoder of a video.
    if (interrupted) throw std::runtime_error("interrupted; --resume continues");
    throw;
  }
  if (last == 0) throw std::runtime_error("interrupted before the first frame");
  if (last < preset.frames) {
    const int frames = preset.frames - first + 1;
    const auto left =
        std::ranges::count_if(notes.due_frames, [&](int each) { return each > last; });
    throw std::runtime_error(
        fmt::format("interrupted; {} of {} frames are in {}, and --resume continues", frames - left,
                    frames, arguments.folder));
  }
  if (arguments.json) {
    print_event({{"event", "done"}});
    return;
  }
  fmt::print("Baked {} frame{} into {} in {}.\n", due, due == 1 ? "" : "s", arguments.folder,
             describe_duration(stopwatch.elapsed_ms() / 1000));
}

}  // namespace billow
