#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "import/sequence.hpp"
#include "preset/preset.hpp"

namespace billow {

/// A few frames of a grown plume from the solver, with y up and a trailing velocity.
std::vector<StoredFrame> record_plume(int dim, int frames);

/// Writes density_0000.uni, vel_0000.uni and so on, numbered from `first`. Makes the folder.
void write_as_uni(const std::filesystem::path& folder, const std::vector<StoredFrame>& frames,
                  int first = 0);

/// An .npy whose element at each index is `value(index)`. `type` is such as "<f4" or ">f8".
std::string npy_bytes(const std::vector<int>& shape,
                      FunctionRef<float(const std::vector<int>&)> value,
                      const std::string& type = "<f4", bool fortran_order = false);

/// Replaces every `from` in a file.
void patch_file(const std::filesystem::path& path, const std::string& from, const std::string& to);

/// Renames metadata, which makes a VDB file of Billow's look like one of another program's.
void forget(const std::filesystem::path& file, std::initializer_list<std::string> keys);

/// Returns what the sequence reports about `aspect`, or nothing.
std::string finding(const Sequence& sequence, const std::string& aspect);

/// How far from `world` the matrix takes the position `cells`.
double distance_between(const glm::dmat4& matrix, glm::dvec3 cells, glm::dvec3 world);

/// Runs write_research_files.py, and returns what it printed.
std::string run_research_script(const std::string& kind, const std::filesystem::path& path);

float largest_difference(const Array& a, const Array& b);

/// `small_preset` with its target, or its source, read from `path` and open.
Preset importing(int dim, const std::filesystem::path& path, bool as_source = false);

/// A folder of the reference data beside the checkout; empty if it is not there.
std::filesystem::path shared_data(const std::string& name);

/// Zeroes a velocity, other than on the faces of the cells that have smoke.
void clip_to_smoke(const Array& density, Array& velocity);

}  // namespace billow
