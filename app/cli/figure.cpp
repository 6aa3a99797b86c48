#include "figure/figure.hpp"

#include "cli/making.hpp"
#include "core/error.hpp"
#include "model/user_files.hpp"
#include "preset/preset_file.hpp"

namespace billow {

void run_figure(const FigureArguments& arguments) {
  const BakeArguments& run = arguments.run;
  std::vector<std::string> of_figure;
  std::vector<std::string> of_preset;
  for (const std::string& typed : run.settings) {
    const std::string setting = tidied_setting(typed);
    (setting.starts_with("figure.") ? of_figure : of_preset).push_back(setting);
  }
  Project project = load_project(run.preset);
  apply_settings(project.preset, of_preset);
  FigureOptions options = parse_figure(project.figure, of_figure);
  for (const std::string& pin : arguments.pins) {
    if (project.pins.size() == Project::most_pins)
      throw InputError("there are more pins than the limit of " +
                       std::to_string(Project::most_pins));
    if (pin.empty()) throw InputError("--pin is empty");
    Pin& added = project.pins.emplace_back();
    if (std::error_code ignored;
        std::filesystem::exists(pin, ignored) || pin.find('=') == std::string::npos) {
      added.path = std::filesystem::absolute(pin).string();
    } else {
      apply_setting(added.preset.emplace(project.preset), pin);
    }
  }
  const auto sets = [&](const char* key) {
    return std::ranges::any_of(of_figure,
                               [&](const std::string& each) { return each.starts_with(key); });
  };
  if (!arguments.pins.empty() && !sets("figure.panes=") && !sets("figure.wipe="))
    options.panes = Panes::runs;

  make_files(run, {run.folder}, [&](Progress progress) {
    const SharedShot shot = open_to_watch(project.preset);
    print_notes(shot->notes());
    FigureMaker maker(shot, project.pins, options, Settings{}.cache_bytes());
    run_with({.stop = &stop_on_signals(), .progress = progress},
             [&] { print_notes(maker.write(run.folder)); });
  });
}

}  // namespace billow
