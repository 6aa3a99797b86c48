#pragma once

#include <cmath>
#include <stdexcept>
#include <string>
#include <string_view>

namespace billow {

/// The user can mend this by changing what they passed in. The command line exits with 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A simulation broke down. The pipeline adds the frame and the flow to the message.
class NumericalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Unwinds work whose stop flag was raised; see `run_with`.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

/// Runs `action`, and puts `subject`, such as a file's name, before the message of any
/// `InputError`.
template <class Action>
auto with_error_context(std::string_view subject, const Action& action) {
  try {
    return action();
  } catch (const InputError& fault) {
    throw InputError(std::string(subject) + ": " + fault.what());
  }
}

/// `witness` is a sum or a peak over a field, so it is finite only if the whole field is.
inline void require_finite(double witness, std::string_view what) {
  if (!std::isfinite(witness)) throw NumericalError(std::string(what) + " is not finite");
}

}  // namespace billow
