#pragma once

#include <filesystem>
#include <memory>

#include "core/progress.hpp"
#include "formats/pictures/plot.hpp"
#include "methods/smoke_setup.hpp"

// What `method=library` needs.
namespace billow {

class Library;

/// Throws `InputError` if no patch library can be made from the source.
void check_library_fits(const RunSettings& run);

/// Zeros stand for defaults that depend on the dimension.
struct TrainingSize {
  int runs = 0;
  int steps = 0;
};

/// Trains the networks on variations of the source's scene. Returns the bytes of their file.
std::string train_weights(const SmokeSetup& run, TrainingSize size, Progress progress);

/// Recall over rank, of the plain descriptors and those of the preset's weights, on runs that no
/// training uses.
Plot plot_recall(const SmokeSetup& run, int runs, Progress progress);

/// Writes a library of the source's patches.
void build_library(const SmokeSetup& run, const std::filesystem::path& path, Progress progress);

/// The library of `library.path`, checked from end to end; or else that of the source, from the
/// user's cache, where it is built if need be.
std::shared_ptr<const Library> open_library(const SmokeSetup& run, Progress progress);

}  // namespace billow
