#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <functional>
#include <iostream>
#include <mutex>

#include "cli/commands.hpp"
#include "cli/outline.hpp"
#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/text.hpp"
#include "formats/writers.hpp"
#include "pipeline/upres.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

constexpr int failure = 1;
constexpr int bad_input = 2;

int report(std::string_view cause, int status) {
  fmt::print(stderr, "billow: {}\n", cause);
  return status;
}

/// An option that takes one word and may be repeated.
CLI::Option* add_repeated(CLI::App& command, const char* name, const char* type,
                          std::vector<std::string>& words, const std::string& help) {
  return command.add_option(name, words, help)->type_name(type)->allow_extra_args(false);
}

void add_folder(CLI::App& command, std::string& folder) {
  command.add_option("--out", folder, "The folder to write to")->required()->type_name("DIR");
}

void add_preset(CLI::App& command, BakeArguments& run) {
  command.add_option("PRESET", run.preset, "A shipped preset's name or a JSON file")->required();
}

void add_threads(CLI::App& command, int& threads) {
  command.add_option("--threads", threads, "Threads to compute on (default: all cores)")
      ->type_name("N")
      ->check(CLI::Range(1, 256).description(""));
}

/// What every command that runs a preset takes.
void add_preset_options(CLI::App& command, BakeArguments& run) {
  add_repeated(command, "--set", "KEY=VALUE", run.settings,
               "Change a key; may be repeated (see billow parameters)");
  add_threads(command, run.threads);
}

void add_run_options(CLI::App& command, BakeArguments& run) {
  add_folder(command, run.folder);
  command.add_option("--frames", run.frames, "Short for --set frames=N")->type_name("N");
  add_preset_options(command, run);
}

void add_count(CLI::App& command, const char* name, int& count, const char* help) {
  command.add_option(name, count, help)
      ->type_name("N")
      ->check(CLI::Range(1, 10'000'000).description(""));
}

void add_export_options(CLI::App& command, BakeArguments& bake, const std::string& formats) {
  add_repeated(command, "--export", "FORMAT,...", bake.formats, formats)->delimiter(',');
  add_repeated(command, "--fields", "FIELD,...", bake.fields,
               "The arrays of each npz, vdb and vti: density, velocity, detail, target_density,\n"
               "target_velocity, source_density, source_velocity, a channel, or all\n"
               "(default: density, velocity and the result's channels)")
      ->delimiter(',');
}

void add_bake_options(CLI::App& command, BakeArguments& bake, const char* default_format) {
  add_run_options(command, bake);
  add_export_options(command, bake,
                     fmt::format("{} or none (default: {})",
                                 fmt::join(names_of(bake_writers()), ", "), default_format));
  command.add_option("--first", bake.first, "Write nothing before the frame of this number")
      ->type_name("N");
  CLI::Option* overwrite =
      command.add_flag("--overwrite", bake.overwrite, "Replace a bake that is in the folder");
  command.add_flag("--resume", bake.resume, "Continue the same bake where it stopped")
      ->excludes(overwrite);
  command.add_option("--redo", bake.redo, "Resume, and bake the frames of these numbers again")
      ->type_name("FIRST-LAST")
      ->excludes(overwrite);
  command.add_flag("--dry-run", bake.dry_run,
                   "Check everything and say the memory, but write nothing");
  command.add_flag("--json", bake.json, "Print the plan and the progress as lines of JSON");
}

CLI::Option* add_job_options(CLI::App& command, JobArguments& jobs, const char* what,
                             const std::vector<std::string>& parts) {
  CLI::Option* slurm = command.add_flag("--slurm", jobs.slurm,
                                        fmt::format("Submit the {} as a Slurm job array", what));
  add_repeated(command, "--sbatch", "OPTION", jobs.sbatch_options,
               "For sbatch, such as --sbatch=--time=2:00:00")
      ->needs(slurm);
  command.add_option("--part", jobs.part, "Do only one part, as each Slurm job does")
      ->type_name(fmt::format("{}", fmt::join(parts, "|")))
      ->check(CLI::IsMember(parts).description(""))
      ->excludes(slurm);
  return slurm;
}

void add_path(CLI::App& command, std::string& path) {
  command.add_option("PATH", path, "A folder, a pattern or one file of a sequence")->required();
}

void add_replay_options(CLI::App& command, ReplayArguments& replay, const char* default_format) {
  add_path(command, replay.run.preset);
  add_bake_options(command, replay.run, default_format);
  add_job_options(command, replay.jobs, "frames", {"frames", "finish"})
      ->excludes("--redo", "--dry-run", "--json");
  command.add_option("--tasks", replay.tasks, "The most tasks of that array (default: 16)")
      ->type_name("N")
      ->check(CLI::Range(1, 1000).description(""));
}

void add_file_options(CLI::App& command, FileArguments& files) {
  add_path(command, files.path);
  add_repeated(command, "--set", "KEY=VALUE", files.settings,
               "A key of target.files, such as density=smoke, or one such as vdb.half=true");
}

/// A word that is no file, and is more like a command than like any shipped preset, is a slip.
void refuse_misspelt_command(const std::string& word, CLI::App& app) {
  std::error_code ignored;
  if (word.find_first_of("./") != std::string::npos || std::filesystem::exists(word, ignored))
    return;
  std::vector<std::string> names = shipped_presets();
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  const std::string nearest(nearest_word(word, names));
  if (std::ranges::count(shipped_presets(), nearest) == 0) {
    throw InputError(fmt::format(
        "\"{}\" is no command, file or shipped preset; the nearest is \"{}\" (see billow --help)",
        word, nearest));
  }
}

CommandOutline outline_of(const CLI::App& command) {
  CommandOutline outline{command.get_name(), command.get_description()};
  for (const CLI::Option* option : command.get_options()) {
    OptionOutline& added = outline.options.emplace_back(
        OptionOutline{.help = option->get_description(), .is_required = option->get_required()});
    for (const std::string& name : option->get_lnames()) added.names.push_back("--" + name);
    if (option->get_positional()) {
      added.value = option->get_name();
    } else if (option->get_items_expected_max() > 0) {
      added.value = option->get_type_name();
    }
  }
  for (const CLI::App* inner : command.get_subcommands({}))
    outline.commands.push_back(outline_of(*inner));
  return outline;
}

int run(int argc, char** argv) {
  CLI::App app(
      "Billow gives a coarse smoke simulation the turbulence of a fine one.\n"
      "With no command, it opens the window.",
      "billow");
  app.set_version_flag("--version", "billow " BILLOW_VERSION);
  app.require_subcommand(0, 1);
  std::string preset;
  app.add_option(
      "PRESET", preset,
      "A shipped preset's name or a JSON file (default: plume-2d, and curls-2d on a first visit)");

  std::function<void()> action = [&] { open_window(preset); };
  const auto add_command = [&](CLI::App& parent, const char* name, const char* help,
                               std::function<void()> its_action) -> CLI::App& {
    return *parent.add_subcommand(name, help)->callback([&action, chosen = std::move(its_action)] {
      action = chosen;
    });
  };

  BakeArguments bake;
  CLI::App& bake_command =
      add_command(app, "bake", "Run a preset and write its frames", [&] { run_bake(bake); });
  add_preset(bake_command, bake);
  add_bake_options(bake_command, bake, "png");

  UpresArguments upres;
  CLI::App& upres_command = add_command(
      app, "upres", "Give your own simulation fine, billowing detail", [&] { run_upres(upres); });
  add_path(upres_command, upres.request.path);
  upres_command
      .add_option("--factor", upres.request.factor,
                  "The result's cells per cell of the simulation, along each axis (default: 4)")
      ->type_name("N")
      ->check(CLI::Range(2, 16).description(""));
  upres_command
      .add_option("--motion", upres.request.motion,
                  "Simulate the billows at this factor, and only sharpen them to --factor, which "
                  "may be 2, 3 or 4 times as large (default: the same)")
      ->type_name("N")
      ->check(CLI::Range(0, 16).description(""));
  upres_command
      .add_option(
          "--style", upres.request.style,
          fmt::format("{}, a style file, a preset, or a finer simulation's files (default: {})",
                      fmt::join(shipped_styles(), ", "), shipped_styles().front()))
      ->type_name("NAME|PRESET|PATH");
  add_bake_options(upres_command, upres.run, "vdb");

  StyleArguments style;
  CLI::App& style_command =
      add_command(app, "style", "Save what an example teaches as a small file, for upres --style",
                  [&] { run_style(style); });
  style_command.add_option("STYLE", style.run.preset, "Anything that upres --style takes")
      ->required();
  style_command.add_option("--out", style.run.folder, "The file to write, which ends in .style")
      ->required()
      ->type_name("FILE");
  style_command
      .add_option("--dimension", style.dim, "The dimension of a shipped style (default: 3)")
      ->type_name("2|3")
      ->check(CLI::Range(2, 3).description(""));
  add_preset_options(style_command, style.run);
  style_command.add_flag("--overwrite", style.run.overwrite, "Replace what is there");

  TextureArguments texture;
  CLI::App& texture_command =
      add_command(app, "texture", "Put foam, lava or your own picture on a moving liquid's surface",
                  [&] { run_texture(texture); });
  add_path(texture_command, texture.path);
  texture_command
      .add_option("--exemplar", texture.exemplar,
                  "A picture or a video, or builtin:foam or builtin:lava")
      ->required()
      ->type_name("PICTURE");
  add_bake_options(texture_command, texture.run, "ply,png");

  ReplayArguments replay;
  add_replay_options(
      add_command(app, "render", "Draw finished frames, without simulating them again",
                  [&] { run_replay(replay); }),
      replay, "png");
  CLI::App& retime = add_command(app, "retime", "Slow finished frames down, or speed them up",
                                 [&] { run_replay(replay); });
  retime
      .add_option("--speed", replay.speed,
                  "Frames of PATH for each new one, such as 0.25 or {\"keys\":[[1,1],[40,0.25]]}")
      ->required()
      ->type_name("S");
  add_replay_options(retime, replay, "vdb, vti or npz, as PATH is");

  SweepArguments sweep;
  CLI::App& sweep_command = add_command(
      app, "sweep", "Bake every combination of some values, and report", [&] { run_sweep(sweep); });
  add_preset(sweep_command, sweep.run);
  add_run_options(sweep_command, sweep.run);
  add_repeated(sweep_command, "--vary", "KEY=A,B,...", sweep.variations,
               "A key and its values; may be repeated")
      ->required();
  add_export_options(sweep_command, sweep.run,
                     "The frames to keep of each case, as for bake (default: none)");
  sweep_command.add_flag("--overwrite", sweep.run.overwrite, "Run the finished cases again too");
  add_job_options(sweep_command, sweep.jobs, "cases", {"flows", "case", "report"});

  LibraryArguments made;
  CLI::App& library =
      *app.add_subcommand("library", "Make what method=library works with")->require_subcommand(1);
  const auto add_maker = [&](const char* name, const char* help, const char* type, const char* out,
                             void (*make)(const LibraryArguments&)) -> CLI::App& {
    CLI::App& command = add_command(library, name, help, [&made, make] { make(made); });
    command.add_option("--out", made.run.folder, out)->required()->type_name(type);
    add_preset(command, made.run);
    add_preset_options(command, made.run);
    command.add_flag("--overwrite", made.run.overwrite, "Replace what is there");
    return command;
  };
  CLI::App& train =
      add_maker("train", "Train the descriptors' networks on the source's scene", "FILE",
                "The weights to write, for library.weights", run_library_train);
  add_count(train, "--runs", made.runs, "Pairs of simulations (default: 48 in 2D, 8 in 3D)");
  add_count(train, "--steps", made.steps, "Batches (default: 20000 in 2D, 2000 in 3D)");
  add_maker("build", "Collect the source's patches", "FILE",
            "The library to write, for library.path", run_library_build);
  add_count(add_maker("recall", "Measure how well the descriptors match coarse to fine", "DIR",
                      "The folder for recall.csv and recall.svg", run_library_recall),
            "--runs", made.runs, "Pairs of simulations (default: 8 in 2D, 2 in 3D)");

  FileArguments files;
  CLI::App& info =
      add_command(app, "info", "Describe a simulation's files", [&] { run_info(files); });
  add_file_options(info, files);
  info.add_flag("--json", files.json, "Print JSON");
  info.add_option("--picture", files.picture, "Draw the first, middle and last frame into this PNG")
      ->type_name("FILE");
  info.add_flag("--overwrite", files.overwrite, "Replace that picture");

  CLI::App& convert = add_command(app, "convert", "Write a simulation's files in another format",
                                  [&] { run_convert(files); });
  add_file_options(convert, files);
  add_folder(convert, files.folder);
  convert.add_option("--to,--export", files.format, listed(names_of(convert_writers()), "or"))
      ->required()
      ->type_name("FORMAT");
  convert.add_flag("--overwrite", files.overwrite, "Replace files that are in the folder");

  CompareArguments compared;
  CLI::App& compare = add_command(app, "compare", "Measure how alike two simulations look",
                                  [&] { run_compare(compared); });
  compare.add_option("PATH", compared.paths[0], "A bake, or any files that info reads")->required();
  compare.add_option("OTHER", compared.paths[1], "The example or the truth to measure it by")
      ->required();
  add_repeated(compare, "--set", "KEY=VALUE", compared.settings[0],
               "A key of target.files for PATH, such as density=smoke");
  add_repeated(compare, "--set-other", "KEY=VALUE", compared.settings[1], "The same for OTHER");
  add_threads(compare, compared.threads);
  compare.add_flag("--json", compared.json, "Print JSON");

  FigureArguments figure;
  CLI::App& figure_command =
      add_command(app, "figure", "Draw the window's views or a plot, for a slide or a paper",
                  [&] { run_figure(figure); });
  add_preset(figure_command, figure.run);
  figure_command
      .add_option("--out", figure.run.folder,
                  "A PNG or an MP4; or for a plot a PNG, an SVG or a CSV")
      ->required()
      ->type_name("FILE");
  add_repeated(figure_command, "--set", "KEY=VALUE", figure.run.settings,
               "Change a key of the preset, or one such as figure.view=vorticity");
  add_repeated(figure_command, "--pin", "PATH|KEY=VALUE", figure.pins,
               "Compare with a finished result, or with the run of another value");
  figure_command.add_flag("--overwrite", figure.run.overwrite, "Replace what is there");

  add_command(app, "presets", "List the shipped presets", list_presets);
  add_command(app, "parameters", "Describe every preset key, in Markdown", list_parameters);
  add_command(app, "manual", "Print the man page", [&] { print_man_page(outline_of(app)); });

  std::string shell;
  add_command(app, "completion", "Print the script that completes commands in a shell",
              [&] { print_completion_script(shell); })
      .add_option("SHELL", shell, "bash, zsh or fish")
      ->required();
  // Those scripts call this, with words that must not be parsed.
  if (argc > 1 && argv[1] == complete_word) {
    return print_completions(outline_of(app), {argv + 2, argv + argc}) ? 0 : failure;
  }

  std::string misuse;
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    misuse = fmt::format("{} (see billow --help)", error.what());
  }
  if (argc > 1 && argv[1][0] != '-' && app.get_subcommands().empty())
    refuse_misspelt_command(argv[1], app);
  if (!misuse.empty()) return report(misuse, bad_input);
  if (!preset.empty() && !app.get_subcommands().empty()) {
    return report(fmt::format("\"{}\" comes before the command; put the command first", preset),
                  bad_input);
  }
  // Billow prints through stdio, so whatever reaches this stream is a library's chatter.
  std::cout.setstate(std::ios::badbit);
  action();
  return std::fflush(stdout) == 0 ? 0 : report("cannot write to standard output", failure);
}

/// Returns the exit status for the exception that is being handled.
int report_exception() {
  const std::string limit = std::isfinite(address_space_left())
                                ? ", or raise the limit on address space (ulimit -v or -d)"
                                : "";
  try {
    throw;
  } catch (const InputError& error) {
    return report(error.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return report("out of memory; lower the size, the factor or --threads" + limit, failure);
  } catch (const std::exception& error) {
    const auto* of_system = dynamic_cast<const std::system_error*>(&error);
    const bool lacks_threads =
        std::string_view(error.what()).starts_with("pthread_") ||
        (of_system != nullptr && of_system->code() == std::errc::resource_unavailable_try_again);
    return report(lacks_threads ? "out of threads, or of memory for them; lower --threads" + limit
                                : error.what(),
                  failure);
  } catch (...) {
    return report("an unknown failure", failure);
  }
}

#ifdef __ELF__
/// This runs before the libraries are initialised, as one of them aborts if it cannot start its
/// threads.
void check_room_to_start(int /*argc*/, char** /*argv*/, char** /*environment*/) {
  constexpr double for_the_libraries_threads = 45e6;
  const double room = address_space_left();
  if (std::isfinite(room)) share_one_heap();
  if (room >= for_the_libraries_threads) return;
  static_cast<void>(std::fputs(
      "billow: the limit on its address space (ulimit -v or -d) leaves no memory to start in\n",
      stderr));
  std::_Exit(bad_input);
}
[[gnu::used, gnu::section(".preinit_array")]] auto* const before_the_libraries =
    check_room_to_start;
#endif

}  // namespace
}  // namespace billow

int main(int argc, char** argv) {
  // A limit on file sizes is then a failed write like any other, after which Billow cleans up.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  // TBB starts its threads from each other, where nothing can catch the failure to start one.
  std::set_terminate([] {
    if (!std::current_exception()) std::abort();
    static std::mutex first_to_fail;
    first_to_fail.lock();
    std::_Exit(billow::report_exception());
  });
  try {
    return billow::run(argc, argv);
  } catch (...) {
    return billow::report_exception();
  }
}
