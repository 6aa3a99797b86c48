#include <fmt/format.h>

#include "bake/bake.hpp"
#include "cli/commands.hpp"
#include "core/memory.hpp"
#include "grid/size.hpp"
#include "pipeline/upres.hpp"

namespace billow {
namespace {

void report_choices(const Preset& preset, const UpresArguments& arguments) {
  ExportOptions exports;
  exports.set_formats(arguments.run.formats);
  exports.fields = arguments.run.fields;
  const auto say = [](std::string_view aspect, const std::string& text) {
    fmt::print(stderr, "  {:<16}{}\n", aspect, text);
  };
  fmt::print(stderr, "The result\n");
  say("size", fmt::format("{}, {} times the target's {}", describe(preset.fine_grid()),
                          preset.upres, describe(preset.target.grid)));
  say("frames", fmt::format("{} to {}", preset.number_of(1), preset.number_of(preset.frames)));
  say("method", preset.method);
  if (preset.needs_source()) {
    say("style", fmt::format("{}, from a {} source that has run for {} frames",
                             arguments.style.empty() ? shipped_styles().front() : arguments.style,
                             describe(preset.source.grid), preset.source_pace().start));
  }
  const int steps =
      steps_for(preset.target.sequence()->top_speed() * static_cast<float>(preset.upres));
  say("substeps", preset.substeps ? std::to_string(*preset.substeps)
                                  : fmt::format("as each frame needs, up to about {}", steps));
  if (preset.render.kelvin != RenderOptions{}.kelvin)
    say("pictures",
        fmt::format("a temperature of 1 is {:g} K (render.kelvin)", preset.render.kelvin));
  say("memory", "about " + describe_bytes(bytes_for_bake(preset, exports)));
}

}  // namespace

void run_upres(const UpresArguments& arguments) {
  Preset preset = upres_preset({.path = arguments.path,
                                .factor = arguments.factor,
                                .style = arguments.style,
                                .settings = settings_of(arguments.run)});
  open_and_report(preset);
  if (preset.target.is_imported()) report_choices(preset, arguments);
  bake_with_progress(preset, arguments.run);
}

}  // namespace billow
