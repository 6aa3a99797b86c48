#pragma once

#include <imgui.h>

#include <deque>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "gl/window.hpp"

namespace billow {

/// A key as it is labelled on the user's keyboard, with Ctrl (or Command) and Shift.
struct Chord {
  int key = 0;  ///< A GLFW key; for letters and digits, their upper-case character.
  bool ctrl = false;
  bool shift = false;

  bool operator==(const Chord&) const = default;
  std::string name() const;
};

/// All key handling is here. It takes its events from GLFW, so it works with any version of ImGui,
/// and it loses none however slowly the window draws. Create it after ImGui's GLFW back end.
class Input {
 public:
  explicit Input(const Window& window);

  /// Hands waiting events to ImGui. Call it before each frame of the UI.
  void begin_frame();

  /// A key press since the previous frame. `repeated` ones come from holding the key down.
  struct Press {
    Chord chord;
    bool repeated;
  };
  const std::vector<Press>& presses() const { return presses_; }
  bool is_held(int key) const { return held_.contains(key); }
  /// Whether the user has done anything since `begin_frame`, or the window needs drawing.
  bool has_activity() const;
  std::vector<std::string> take_dropped_files() { return std::exchange(dropped_, {}); }
  ImVec2 drop_place() const { return drop_place_; }

 private:
  struct Event {
    int key;   ///< It is 0 for a typed character.
    int code;  ///< The key's scancode, or the typed character.
    int action;
    int modifiers;
  };

  /// Installs a GLFW callback that records activity, and then calls any that ImGui had installed.
  template <auto SetCallback>
  void watch();

  GLFWwindow* window_;
  bool touched_ = true;
  std::deque<Event> events_;
  std::vector<Press> presses_;
  std::set<int> held_;
  std::vector<std::string> dropped_;
  ImVec2 drop_place_;
};

}  // namespace billow
