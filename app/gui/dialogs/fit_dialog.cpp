#include <fmt/format.h>

#include "gui/dialogs/dialogs.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "model/long_actions.hpp"

namespace billow {
namespace {

class FitDialog {
 public:
  explicit FitDialog(Workspace& workspace)
      : workspace_(workspace),
        request_{.shot = workspace.session.document().shot(),
                 .budget = workspace.session.settings().cache_bytes()},
        offered_(keys_to_fit(*request_.shot)) {
    for (const std::string& key : offered_) {
      if (key.ends_with(".strength") || key.ends_with(".liveliness") || key.ends_with(".freedom"))
        request_.keys.push_back(key);
    }
  }

  bool operator()() {
    if (offered_.empty()) {
      show_text(fmt::format("The method {} has no number to fit.", request_.shot->preset().method));
      return !marked_button(workspace_, "Close");
    }
    show_text(
        "Billow tries other values in the background, and pins the run that looks most like "
        "the example in the last third of its frames, while it keeps the target's shape.");
    draw_examples();
    draw_keys();
    ImGui::Spacing();
    ImGui::SetNextItemWidth(em(14));
    ImGui::SliderInt("##trials", &request_.trials, 4, 200, "At most %d runs",
                     ImGuiSliderFlags_AlwaysClamp);
    workspace_.mark("trials");
    ImGui::BeginDisabled(request_.keys.empty());
    const bool starts = marked_button(workspace_, "Fit");
    ImGui::EndDisabled();
    if (starts) start_fit(workspace_.session, request_);
    ImGui::SameLine();
    return !marked_button(workspace_, "Cancel") && !starts;
  }

 private:
  void draw_examples() {
    show_heading("The example");
    const auto offer = [&](const std::string& label, const SharedShot& example) {
      ImGui::PushID(example.get());
      if (ImGui::RadioButton("##example", request_.example == example)) request_.example = example;
      ImGui::PopID();
      ImGui::SameLine();
      show_text(label);
    };
    offer("The source", nullptr);
    for (const PinnedRun& pin : workspace_.session.pins.all()) {
      if (pin.shot && !pin.saved.preset) offer(pin.label, pin.shot);
    }
  }

  void draw_keys() {
    constexpr int columns = 3;
    show_heading("What may change");
    Preset preset = request_.shot->preset();
    const ParameterTable table = parameters_of(preset);
    for (int count = 0; const std::string& key : offered_) {
      const Parameter& parameter = *find_parameter(table, key);
      if (const int column = count++ % columns; column > 0)
        ImGui::SameLine(em(11.5F) * static_cast<float>(column));
      bool is_chosen = std::ranges::count(request_.keys, key) > 0;
      if (ImGui::Checkbox(fmt::format("{} {}##{}", parameter.label, parameter.symbol, key).c_str(),
                          &is_chosen) &&
          std::erase(request_.keys, key) == 0)
        request_.keys.push_back(key);
      workspace_.mark("fit " + key);
      show_tooltip(parameter.help);
    }
  }

  Workspace& workspace_;
  FitRequest request_;
  std::vector<std::string> offered_;
};

}  // namespace

void ask_to_fit(Workspace& workspace) {
  workspace.dialog = {"Fit the look to an example", FitDialog(workspace)};
}

}  // namespace billow
