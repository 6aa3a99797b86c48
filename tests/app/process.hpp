#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "support/files.hpp"

namespace billow {

/// A child process, started without a shell, that is ended if it outlives this object.
class Process {
 public:
  struct Outcome {
    int status = 0;  ///< The exit status, or minus the signal that ended it.
    std::string out;
    std::string err;
    double peak_bytes = 0;  ///< It is the most resident memory that the process had.
  };

  /// It sees `display` as its only display; an empty one means none.
  explicit Process(std::vector<std::string> command, const std::string& display = "");
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  void send(int signal) const;
  std::string output_so_far() const { return contents_of(folder_ / "out"); }
  Outcome wait();

 private:
  TemporaryFolder folder_;
  pid_t id_ = 0;
};

/// Runs the built program to its end, with no display.
Process::Outcome run_billow(std::vector<std::string> arguments);

}  // namespace billow
