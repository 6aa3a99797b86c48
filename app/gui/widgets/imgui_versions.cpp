#include "gui/widgets/imgui_versions.hpp"

namespace billow {

bool begin_child(const char* name, ImVec2 size, ImGuiWindowFlags flags, Padding padding) {
  const bool is_padded = padding == Padding::inside;
#if IMGUI_VERSION_NUM >= 19000
  return ImGui::BeginChild(name, size, is_padded ? ImGuiChildFlags_AlwaysUseWindowPadding : 0,
                           flags);
#else
  return ImGui::BeginChild(name, size, /*border=*/false,
                           flags | (is_padded ? ImGuiWindowFlags_AlwaysUseWindowPadding : 0));
#endif
}

void draw_canvas(const Canvas& canvas, ImVec2 min, ImVec2 max, ImVec2 from, ImVec2 to) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  // NOLINTNEXTLINE(performance-no-int-to-ptr): it is a pointer type in older versions.
  const auto texture = (ImTextureID)std::uintptr_t{canvas.texture()};
#if IMGUI_VERSION_NUM >= 19280
  // The back end binds a sampler of its own, which overrules the texture's filter.
  const ImGuiPlatformIO& back_end = ImGui::GetPlatformIO();
  if (canvas.shows_pixels()) list.AddCallback(back_end.DrawCallback_SetSamplerNearest);
  list.AddImage(texture, min, max, from, to);
  if (canvas.shows_pixels()) list.AddCallback(back_end.DrawCallback_SetSamplerLinear);
#else
  list.AddImage(texture, min, max, from, to);
#endif
}

}  // namespace billow
