#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

// The labels and the coordinates that files give the axes of their arrays, in any format.
namespace billow {

/// No longer row of coordinates is read.
inline constexpr std::int64_t longest_row = 2'000'000;

/// Returns the letter of `DenseSlice` that a name such as time, X or lat stands for, or else 0.
char axis_letter(const std::string& name);
/// Whether a single number of this name is the time of its file.
bool is_time_name(const std::string& name);
/// Returns the letter of an array that lies beside the grids, if its name is that of coordinates
/// and no more. A profile_y or a wall_time is none, and T is often a temperature.
char letter_of_array(const std::string& path);

/// Where the first cell of a row begins, and the mean width of its cells. Both are those of the row
/// in rising order.
struct RowExtent {
  double start = 0;
  double cell = 1;
};
/// Returns nothing unless `centres` are two or more finite numbers that all rise or all fall.
std::optional<RowExtent> extent_of(std::span<const double> centres);
std::vector<double> centres_between(std::span<const double> edges);

/// Returns the two axes in space that `coordinates` name, such as xz, unless they are more or
/// fewer.
std::string plane_of(std::span<const GridHeader::Coordinate> coordinates);
/// Returns the letter that Billow has for one of the file's, in a flow that lies in `plane`.
char letter_in(const std::string& plane, char letter);

/// Gives `header` one of `dimensions` for each axis of its shape. If they leave no doubt, that
/// declares its axes.
void describe_dimensions(std::vector<GridHeader::Coordinate> dimensions, GridHeader& header);

/// Finds the arrays that are coordinates by their names and their values: rows, grids as meshgrid
/// makes them, and a single time. They leave `headers`, and describe those that stay.
void take_coordinates(std::vector<GridHeader>& headers,
                      FunctionRef<std::unique_ptr<ByteStream>(const GridHeader&)> open);

}  // namespace billow
