// Billow's public interface: load a preset, step a pipeline, read the fields. Programs written
// against this header keep working with later releases.
#pragma once

#include <array>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#define BILLOW_API __attribute__((visibility("default")))

namespace billow {
inline namespace v1 {

/// A preset, a setting or an imported file is at fault; the message names it. Other failures are
/// other `std::exception`s.
class BILLOW_API BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A copy of a field, laid out as in a bake's npz: x fastest, y up, and a cell's components side by
/// side. A velocity lies on the lower faces of the cells and is in cells per frame.
struct FieldData {
  std::array<int, 3> size{};  ///< nz is 1 in 2D.
  int components = 1;
  std::vector<float> values;
};

/// A preset's target, source and method, stepped together. It gives the arrays of `billow bake`.
class BILLOW_API Run {
 public:
  /// `preset` is a shipped name or a JSON file, and each setting is KEY=VALUE as for `--set`.
  /// `threads` is 0 for all cores.
  explicit Run(const std::string& preset, const std::vector<std::string>& settings = {},
               int threads = 0);
  ~Run();
  Run(Run&& other) noexcept;
  Run& operator=(Run&& other) noexcept;

  /// Computes the next frame. Returns false, and does nothing, after the last.
  bool step();
  int frames() const;
  /// How many frames have been computed.
  int frame() const;

  /// By a name of `--fields`, such as "density". The source's need a method that has a source.
  FieldData field(const std::string& name);
  /// Every key, as JSON.
  std::string preset() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

BILLOW_API std::vector<std::string> preset_names();
BILLOW_API std::string version();

}  // namespace v1
}  // namespace billow
