#pragma once

#include <string>
#include <vector>

#include "import/choose/selection.hpp"

// The shape of a dense array does not always say which axis is which.
namespace billow {

struct DenseAxes {
  std::string letters;  ///< It has one for each of the density's `lengths`, as `DenseSlice` has.
  bool are_certain = true;
  std::vector<std::string> others;  ///< The files fit these as well.
};

/// Returns the axes that the user has `chosen`, or else that the file declares, or else that its
/// coordinates and shapes suggest.
DenseAxes likely_axes(const Selection& selection, const std::string& chosen);

inline bool has_time_axis(const std::string& letters) {
  return letters.find('t') != std::string::npos;
}

/// Returns the centres of the density's cells along one of its `letters`, if the file has them.
std::vector<double> coordinates_along(char letter, const Track& density,
                                      const std::string& letters);

/// Throws `InputError` if the time axes of one or more arrays like `header` are too long.
void check_frame_count(std::int64_t frames, const GridHeader& header);
/// Throws `InputError` unless `letters` describe the density, and the run is one of its batch.
void check_axes(const Selection& selection, const std::string& letters);

/// Returns the letters for the `lengths` of any track that goes with the density.
std::string axes_of(const Track& track, const Track& density, const std::string& density_letters);

/// Returns the lengths of x, y and z.
glm::dvec3 size_in_space(const std::vector<std::int64_t>& lengths, const std::string& letters);

/// Such as "(4, 32, 24)".
std::string shape_text(const GridHeader& header);

}  // namespace billow
