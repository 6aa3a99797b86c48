#pragma once

#include "app/process.hpp"
#include "grid/box.hpp"

namespace billow {

/// An Xvfb server of its own, with a mouse, a keyboard and a screen to look at.
class VirtualDisplay {
 public:
  VirtualDisplay(int width, int height);

  const std::string& name() const { return name_; }

  /// Runs xdotool and returns what it prints.
  std::string xdotool(std::vector<std::string> arguments) const;
  /// The title of Billow's window; empty if there is none.
  std::string title() const;
  /// The pixels in the x and y of `area`.
  Image screenshot(const Box& area) const;

 private:
  TemporaryFolder folder_;
  Process server_;
  std::string name_;
};

}  // namespace billow
