#pragma once

#include "figure/figure_options.hpp"
#include "model/fit.hpp"
#include "model/session.hpp"

// What the user may ask for that takes a while. Each starts a task of the session, and one that
// returns a value says whether it did.

namespace billow {

bool start_export(Session& session, const Preset& preset, const BakeOptions& options);

/// Saves a copy for others, and copies the files that it reads into a folder beside it.
void start_copy_with_files(Session& session, const std::filesystem::path& path);

/// Writes the figure, and beside it the preset from which `billow figure` makes it again.
bool start_figure(Session& session, const FigureOptions& options,
                  const std::filesystem::path& path);
std::filesystem::path recipe_of_figure(const std::filesystem::path& path);
std::string command_for_figure(const std::filesystem::path& path);

/// The best run becomes a pin.
void start_fit(Session& session, const FitRequest& request);

/// `style` is what `load_style` takes.
void start_style(Session& session, const std::string& style);

}  // namespace billow
