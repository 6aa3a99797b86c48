#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "core/error.hpp"

namespace {

constexpr int failure = 1;
constexpr int bad_input = 2;

int report(std::string_view cause, int status) {
  fmt::print(stderr, "billow: {}\n", cause);
  return status;
}

int run(int argc, char** argv) {
  CLI::App app(
      "Billow gives a coarse smoke simulation the turbulence of a fine one.\n"
      "With no command, it opens the window.",
      "billow");
  app.set_version_flag("--version", "billow " BILLOW_VERSION);
  app.require_subcommand(0, 1);

  std::string preset;
  app.add_option("PRESET", preset, "A shipped preset's name or a JSON file (default: plume-2d)");

  billow::BakeArguments bake;
  CLI::App& bake_command = *app.add_subcommand("bake", "Run a preset and write its frames");
  bake_command.add_option("PRESET", bake.preset, "A shipped preset's name or a JSON file")
      ->required();
  bake_command.add_option("--out", bake.folder, "The folder to write to")
      ->required()
      ->type_name("DIR");
  bake_command.add_option("--frames", bake.frames, "Short for --set frames=N")->type_name("N");
  bake_command
      .add_option("--set", bake.settings, "Change a key; may be repeated (see billow parameters)")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  bake_command.add_option("--threads", bake.threads, "Threads to compute on (default: all cores)")
      ->type_name("N")
      ->check(CLI::Range(1, 256).description(""));
  bake_command.add_option("--export", bake.formats, "png, npz or none (default: png)")
      ->type_name("FORMAT,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  bake_command
      .add_option("--fields", bake.fields,
                  "The arrays of each npz: density, velocity, detail, target_density,\n"
                  "target_velocity, source_density, source_velocity, or all\n"
                  "(default: density,velocity)")
      ->type_name("FIELD,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  bake_command.add_option("--first", bake.first, "Write nothing for the frames before this one")
      ->type_name("N");
  bake_command.add_flag("--overwrite", bake.overwrite, "Replace a bake that is in the folder");

  const CLI::App& presets_command = *app.add_subcommand("presets", "List the shipped presets");
  const CLI::App& parameters_command =
      *app.add_subcommand("parameters", "Describe every preset key, in Markdown");

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    return report(fmt::format("{} (see billow --help)", error.what()), bad_input);
  }

  if (!preset.empty() && !app.get_subcommands().empty()) {
    return report(fmt::format("\"{}\" comes before the command; put the command first", preset),
                  bad_input);
  }
  if (bake_command.parsed()) {
    billow::run_bake(bake);
  } else if (presets_command.parsed()) {
    billow::list_presets();
  } else if (parameters_command.parsed()) {
    billow::list_parameters();
  } else {
    billow::open_window(preset);
  }
  return std::fflush(stdout) == 0 ? 0 : report("cannot write to standard output", failure);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const billow::InputError& error) {
    return report(error.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return report("out of memory", failure);
  } catch (const std::exception& error) {
    return report(error.what(), failure);
  }
}
