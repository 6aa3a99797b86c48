#pragma once

#include <filesystem>
#include <string>

#include "core/function_ref.hpp"
#include "import/sequence.hpp"
#include "preset/preset.hpp"

namespace billow {

struct ConvertOptions {
  std::filesystem::path folder;
  std::string format;  ///< This names one of `convert_writers`.
  VdbOptions vdb;
  bool overwrite = false;
};

/// Offers the name that the velocity has in OpenVDB input, if the output would give it another.
std::vector<std::string> notes_on_velocity_name(const Sequence& input, const VdbOptions& output);

/// Writes the density and velocity of each frame under its own number, and calls `progress` with
/// the frames done. Throws `InputError`, before it writes anything, for a file that it would
/// replace. With `overwrite`, a failure leaves the earlier sequence as it was.
void convert(const Sequence& sequence, const ConvertOptions& options,
             FunctionRef<void(int)> progress);

}  // namespace billow
