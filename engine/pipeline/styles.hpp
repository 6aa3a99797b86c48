#pragma once

#include <string>
#include <vector>

#include "pipeline/open_files.hpp"

// A style is a source with the options that go with it. It is held as a preset, whose target does
// not count.
namespace billow {

/// The names of the shipped styles, the default first.
std::vector<std::string> shipped_styles();

/// Whether `name` is that of a shipped style or preset, which counts before any path.
bool is_shipped(const std::string& name);

/// `name` is a shipped style, a style file, a preset or the files of a simulation, and empty for
/// the default. `dim` is the dimension that is wanted, which only a shipped style surely has.
/// Throws `InputError`.
Preset load_style(const std::string& name, int dim);

/// Gives `preset` the source and the methods' options of `style`.
void apply_style(const Preset& style, Preset& preset);

/// Throws `InputError` if the source, which is open in `files`, has nothing to learn from.
void require_moving_source(const Preset& preset, const OpenFiles& files);

/// Returns the bytes of a style file for what `load_style` takes, changed by KEY=VALUE `settings`.
/// Throws `InputError`.
std::string encode_style(const std::string& name, int dim,
                         const std::vector<std::string>& settings);

}  // namespace billow
