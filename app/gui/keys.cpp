// All key handling is here, because Dear ImGui changed how keys are named in 1.87.
#include <GLFW/glfw3.h>
#include <imgui.h>

#include "gui/panels.hpp"

#if IMGUI_VERSION_NUM >= 18700
#define BILLOW_KEY(imgui_name, glfw_name) ImGuiKey_##imgui_name
#else
#define BILLOW_KEY(imgui_name, glfw_name) GLFW_KEY_##glfw_name
#endif

namespace billow {

bool handle_keys(Session& session) {
  if (ImGui::GetIO().WantTextInput) return true;
  if (ImGui::IsKeyPressed(BILLOW_KEY(Space, SPACE), false)) session.set_playing(!session.playing());
  if (ImGui::IsKeyPressed(BILLOW_KEY(R, R), false)) session.restart();
  return !(ImGui::GetIO().KeyCtrl && ImGui::IsKeyPressed(BILLOW_KEY(Q, Q), false));
}

}  // namespace billow
