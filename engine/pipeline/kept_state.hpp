#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "formats/files.hpp"
#include "formats/json.hpp"
#include "preset/preset.hpp"
#include "render/rays.hpp"

namespace billow {

class Pipeline;
class Shot;

inline constexpr std::string_view state_folder = "state";
inline constexpr NumberedFiles state_records{"frame", "json"};
inline constexpr NumberedFiles state_archives{"frame", "bin"};

/// The state of a bake after one of its frames. Its JSON file says how the frames up to there were
/// made, and the archive beside that only spares computing them again. So any release can go on
/// from it.
class KeptState {
 public:
  /// A stretch of frames with one preset. A bake that went on from another has several.
  struct Stretch {
    int last_frame = 0;  ///< It counts from 1.
    Preset preset;
  };

  /// `path` is the JSON file, or a folder that holds only one. Throws `InputError`.
  explicit KeptState(std::string path);
  /// Keeps the current frame of `pipeline` in the folder of a bake.
  static void write(const std::filesystem::path& folder, Pipeline& pipeline);

  const std::string& path() const { return path_; }
  const std::filesystem::path& file() const { return file_; }
  const std::vector<Stretch>& stretches() const { return stretches_; }
  int frame() const { return stretches_.back().last_frame; }
  /// The bake's camera framed this smoke.
  const Framing& framing() const { return framing_; }
  /// These are those of the bake's inputs.
  const Json& checksums() const { return checksums_; }

  /// Whether the archive is there, and is one of this release.
  bool has_archive() const;
  /// Takes a pipeline that has not begun to the kept frame, if the archive allows that.
  void load(Pipeline& pipeline) const;

 private:
  std::string path_;
  std::filesystem::path file_;
  std::string record_;
  Json checksums_ = Json::object();
  std::vector<Stretch> stretches_;
  Framing framing_;
};

/// Throws `InputError` if `shot` goes on from a state, and differs from its bake in what cannot
/// change there.
void check_starting_state(const Shot& shot);

}  // namespace billow
