#include "gui/widgets/input.hpp"

#include <GLFW/glfw3.h>
#include <imgui_impl_glfw.h>
#include <imgui_internal.h>

#include <cctype>
#include <map>

namespace billow {
namespace {

Input& input_of(GLFWwindow* window) {
  return *static_cast<Input*>(glfwGetWindowUserPointer(window));
}

/// GLFW names keys by their place on a US keyboard; Ctrl+Z should be wherever Z is.
int labelled(int key, int scancode) {
  const char* name = glfwGetKeyName(key, scancode);
  const bool is_letter = name != nullptr && name[0] >= 'a' && name[0] <= 'z';
  return is_letter ? std::toupper(name[0]) : key;
}

}  // namespace

std::string Chord::name() const {
  static const std::map<int, std::string> names{{0, ""},
                                                {GLFW_KEY_SPACE, "Space"},
                                                {GLFW_KEY_LEFT, "←"},
                                                {GLFW_KEY_RIGHT, "→"},
                                                {GLFW_KEY_UP, "↑"},
                                                {GLFW_KEY_DOWN, "↓"},
                                                {GLFW_KEY_HOME, "Home"},
                                                {GLFW_KEY_END, "End"},
                                                {GLFW_KEY_ESCAPE, "Esc"},
                                                {GLFW_KEY_DELETE, "Delete"},
                                                {GLFW_KEY_F11, "F11"},
                                                {GLFW_KEY_F12, "F12"},
                                                {GLFW_KEY_PAGE_UP, "Page Up"},
                                                {GLFW_KEY_PAGE_DOWN, "Page Down"}};
  const auto named = names.find(key);
  return std::string(ctrl ? "Ctrl+" : "") + (shift ? "Shift+" : "") +
         (named != names.end() ? named->second : std::string(1, static_cast<char>(key)));
}

template <auto SetCallback>
void Input::watch() {
  static decltype(SetCallback(nullptr, nullptr)) next = nullptr;
  next = SetCallback(window_, [](GLFWwindow* w, auto... event) {
    input_of(w).touched_ = true;
    if (next != nullptr) next(w, event...);
  });
}

Input::Input(const Window& window) : window_(window.handle()) {
  glfwSetWindowUserPointer(window_, this);
  watch<glfwSetCursorPosCallback>();
  watch<glfwSetCursorEnterCallback>();
  watch<glfwSetMouseButtonCallback>();
  watch<glfwSetScrollCallback>();
  watch<glfwSetWindowSizeCallback>();
  watch<glfwSetWindowRefreshCallback>();
  watch<glfwSetWindowCloseCallback>();
  glfwSetKeyCallback(window_, [](GLFWwindow* w, int key, int scancode, int action, int modifiers) {
    if (key > 0) input_of(w).events_.push_back({key, scancode, action, modifiers});
  });
  glfwSetCharCallback(window_, [](GLFWwindow* w, unsigned character) {
    input_of(w).events_.push_back(
        {.key = 0, .code = static_cast<int>(character), .action = GLFW_PRESS, .modifiers = 0});
  });
  glfwSetDropCallback(window_, [](GLFWwindow* w, int count, const char** paths) {
    glm::dvec2 place(0);
    glfwGetCursorPos(w, &place.x, &place.y);
    input_of(w).drop_place_ = {static_cast<float>(place.x), static_cast<float>(place.y)};
    input_of(w).dropped_.assign(paths, paths + count);
    input_of(w).touched_ = true;
  });
}

bool Input::has_activity() const {
#if IMGUI_VERSION_NUM >= 18700
  // Newer versions have a queue of their own, and take several frames to work through fast typing.
  if (!ImGui::GetCurrentContext()->InputEventsQueue.empty()) return true;
#endif
  return touched_ || !events_.empty();
}

void Input::begin_frame() {
  touched_ = false;
  presses_.clear();
  // ImGui before 1.87 polls the keys once a frame. After a press, further key events therefore wait
  // for the next frame, or ImGui would miss them.
  bool pressed = false;
  for (; !events_.empty(); events_.pop_front()) {
    const Event event = events_.front();
    if (pressed && event.key != 0) return;
    if (event.key == 0) {
      ImGui_ImplGlfw_CharCallback(window_, event.code);
      if (event.code == '?') presses_.push_back({.chord = {'?'}, .repeated = false});
      continue;
    }
    ImGui_ImplGlfw_KeyCallback(window_, event.key, event.code, event.action, event.modifiers);
    const int key = labelled(event.key, event.code);
    held_.erase(key);
    if (event.action == GLFW_RELEASE) {
      pressed = key >= GLFW_KEY_ESCAPE;  // ImGui must see it up before it goes down again.
      continue;
    }
    held_.insert(key);
    const Chord chord{key, (event.modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0,
                      (event.modifiers & GLFW_MOD_SHIFT) != 0};
    if ((event.modifiers & GLFW_MOD_ALT) == 0)
      presses_.push_back({chord, event.action == GLFW_REPEAT});
    pressed = true;
  }
}

}  // namespace billow
