#pragma once

#include "bake/bake_options.hpp"
#include "model/document.hpp"

namespace billow {

/// Returns the preset whose pictures are those that the window shows.
Preset as_shown(const Document& document);

/// The command that bakes `preset`, an edit of the document, as `options` say.
std::string command_line(const Document& document, const Preset& preset,
                         const BakeOptions& options);

}  // namespace billow
