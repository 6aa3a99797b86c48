#include <fmt/format.h>

#include <filesystem>

#include "bake/bake.hpp"
#include "cli/commands.hpp"
#include "core/memory.hpp"
#include "grid/size.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "pipeline/upres.hpp"
#include "solver/step.hpp"

namespace billow {
namespace {

void report_choices(const SmokeShot& shot, const UpresArguments& arguments) {
  const Preset& preset = shot.preset();
  ExportOptions exports;
  exports.set_formats(arguments.run.formats);
  exports.fields = arguments.run.fields;
  const auto say = [](std::string_view aspect, const std::string& text) {
    print_aspect(stderr, "  ", aspect, text);
  };
  fmt::print(stderr, "The result\n");
  say("size", fmt::format("{}, {} times the target's {}", describe(preset.result_grid()),
                          preset.upres, describe(preset.target.grid)));
  if (preset.result_ratio() > 1)
    say("motion", fmt::format("{}, as with --factor {}", describe(preset.fine_grid()),
                              preset.motion_factor()));
  say("frames", fmt::format("{} to {}", shot.number_of(1), shot.number_of(preset.frames)));
  say("method", preset.method);
  if (preset.needs_source()) {
    const std::string& style = arguments.request.style;
    say("style",
        fmt::format("{}, from {} source of {}", style.empty() ? shipped_styles().front() : style,
                    shot.setup().has_still_source() ? "one moment of a" : "a running",
                    describe(preset.source.grid)));
    if (std::error_code ignored; is_shipped(style) && std::filesystem::exists(style, ignored))
      say("", fmt::format("This is the shipped one. --style ./{} takes your own files.", style));
  }
  const int steps = steps_for(shot.files().flow(Role::target)->top_speed() *
                              static_cast<float>(preset.motion_factor()));
  say("substeps", preset.substeps ? std::to_string(*preset.substeps)
                                  : fmt::format("as each frame needs, up to about {}", steps));
  if (preset.render.kelvin != RenderOptions{}.kelvin)
    say("pictures",
        fmt::format("a temperature of 1 is {:g} K (render.kelvin)", preset.render.kelvin));
  say("memory", "about " + describe_bytes(bytes_for_bake(shot, exports)));
}

}  // namespace

void run_upres(const UpresArguments& arguments) {
  UpresRequest request = arguments.request;
  request.settings = settings_of(arguments.run);
  OpenFiles files;
  const Preset preset = upres_preset(request, files);
  const SharedShot shot = open_and_report(preset, files);
  if (shot->smoke() && preset.target.is_imported()) report_choices(*shot->smoke(), arguments);
  bake_with_progress(*shot, arguments.run);
}

}  // namespace billow
