#include "import/choose/dense_axes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"
#include "formats/volumes/coordinates.hpp"

namespace billow {
namespace {

/// Returns 0 if there is no velocity.
std::int64_t component_count(const std::vector<Track>& parts) {
  const std::optional<int> axis = parts.size() == 1 ? component_axis(parts.front()) : std::nullopt;
  return axis ? parts.front().lengths()[*axis] : std::ssize(parts);
}

std::int64_t length_along(char letter, const Track& track, const std::string& letters) {
  const std::size_t axis = letters.find(letter);
  return axis == std::string::npos ? 1 : track.lengths()[axis];
}

/// Lists the orders in which people store an array like the density, the likeliest first.
std::vector<std::string> usual_orders(const Selection& selection) {
  constexpr std::array flat{"yx", "xy", "tyx", "txy", "xyt", "yxt", "btyx", "btxy", "bxyt"};
  constexpr std::array solid{"zyx",  "xyz",  "yxz",   "tzyx",  "txyz", "xyzt",
                             "yxzt", "zyxt", "btzyx", "btxyz", "bxyzt"};
  const Track& density = selection.density;
  const std::size_t rank = density.lengths().size();
  // mantaflow's 2D arrays are (1, ny, nx, 1), so a stack of them shows where z is.
  const std::vector<std::int64_t>& shape = density.header.shape;
  const bool has_flat_z = shape.size() == 5 && shape[1] == 1;
  const bool is_joined = !density.header.layout.parts.empty();
  const bool has_two_components = rank <= 4 && component_count(selection.velocity) == 2;
  const bool is_flat = (rank == 3 && (has_flat_z || is_joined)) || has_two_components;

  std::vector<std::string> orders;
  const auto add = [&](const auto& family) {
    const auto first = std::ssize(orders);
    for (const std::string_view order : family) {
      if (order.size() == rank && (!is_joined || order.front() < 'x')) orders.emplace_back(order);
    }
    const auto rows_first =
        std::find_if(orders.begin() + first, orders.end(),
                     [](const std::string& order) { return order.starts_with("yx"); });
    if (rows_first != orders.end() && reader_for(density.header_file).has_rows_first)
      std::rotate(orders.begin() + first, rows_first, rows_first + 1);
  };
  if (is_flat) add(flat);
  if (!has_two_components) add(solid);
  if (!is_flat) add(flat);
  if (orders.empty()) orders.emplace_back(rank < 2 ? "x" : "btzyx");
  return orders;
}

/// The x faces differ from the cells, and from the y faces, in their number along x.
std::optional<int> axis_of_x_faces(const Selection& selection) {
  const std::vector<Track>& parts = selection.velocity;
  if (parts.size() < 2 || !fits(parts[0], selection.density, 0) ||
      !fits(parts[1], selection.density, 0))
    return std::nullopt;
  const std::vector<std::int64_t> cells = selection.density.lengths();
  for (int axis = 0; axis < std::ssize(cells); ++axis) {
    const std::int64_t faces = parts[0].lengths()[axis];
    if (faces != cells[axis] && faces != parts[1].lengths()[axis]) return axis;
  }
  return std::nullopt;
}

/// Returns which of the density's `lengths` a coordinate is attached to, or −1 for that of fields.
int attached_axis(const GridHeader::Coordinate& coordinate, const Track& density) {
  const int axis = coordinate.axis.value();
  if (!density.packed_axis || axis < *density.packed_axis) return axis;
  return axis == *density.packed_axis ? -1 : axis - 1;
}

/// Whether `coordinate` can be that of the density's long axis `axis`, if `letters` are right. A
/// row may also have the edges of the cells, or one more time than there are frames.
bool lies_along(const GridHeader::Coordinate& coordinate, int axis, const Track& density,
                const std::string& letters) {
  const bool is_flat = letters.find('z') == std::string::npos;
  const char letter =
      letter_in(is_flat ? plane_of(density.header.layout.coordinates) : "", coordinate.letter);
  if (letter != letters[axis]) return false;
  if (coordinate.axis) return attached_axis(coordinate, density) == axis;
  const std::int64_t extra = std::ssize(coordinate.values) - density.lengths()[axis];
  return extra == 0 || extra == 1;
}

}  // namespace

// Each label, row of coordinates and layer of faces is a witness for some orders of the axes. Those
// that most witnesses agree with remain.
DenseAxes likely_axes(const Selection& selection, const std::string& chosen) {
  const Track& density = selection.density;
  if (!chosen.empty()) return {plain_word(chosen)};
  if (!density.declared_axes().empty()) return {density.declared_axes()};

  const std::vector<Track>& parts = selection.velocity;
  const std::optional<int> x_axis = axis_of_x_faces(selection);
  const std::optional<int> time_axis =
      parts.empty() ? std::nullopt
                    : missing_time_axis(parts[0], density, parts.size() == 1 ? 1 : 0);
  const auto witnesses_for = [&](const std::string& letters) {
    if (letters.size() != density.lengths().size()) return 0;
    int count = (x_axis && letters[*x_axis] == 'x' ? 1 : 0) +
                (time_axis >= 0 && letters[*time_axis] == 't' ? 1 : 0);
    for (int axis = 0; axis < std::ssize(letters); ++axis) {
      const auto agrees = [&](const GridHeader::Coordinate& coordinate) {
        return lies_along(coordinate, axis, density, letters);
      };
      count += std::ranges::any_of(density.header.layout.coordinates, agrees) ? 1 : 0;
    }
    return count;
  };
  std::vector<std::string> orders = usual_orders(selection);
  const int most = witnesses_for(std::ranges::max(orders, {}, witnesses_for));
  std::erase_if(orders, [&](const std::string& letters) { return witnesses_for(letters) < most; });
  return {.letters = orders.front(),
          .are_certain = most > 0 && (x_axis || orders.size() == 1),
          .others = {orders.begin() + 1, orders.end()}};
}

std::vector<double> coordinates_along(char letter, const Track& density,
                                      const std::string& letters) {
  const auto axis = static_cast<int>(letters.find(letter));
  if (axis < 0) return {};
  for (const GridHeader::Coordinate& coordinate : density.header.layout.coordinates) {
    // What is attached to an axis stays with it, whatever that is called.
    if (coordinate.values.empty() ||
        !(coordinate.axis ? attached_axis(coordinate, density) == axis
                          : lies_along(coordinate, axis, density, letters)))
      continue;
    return std::ssize(coordinate.values) > density.lengths()[axis]
               ? centres_between(coordinate.values)
               : coordinate.values;
  }
  return {};
}

void check_frame_count(std::int64_t frames, const GridHeader& header) {
  constexpr std::int64_t longest_time = 1'000'000;
  if (frames > longest_time)
    throw InputError(fmt::format("its shape {} has more than the limit of {} frames",
                                 shape_text(header), longest_time));
}

void check_axes(const Selection& selection, const std::string& letters) {
  const Track& density = selection.density;
  std::string space = letters;
  std::ranges::sort(space);
  for (const char letter : {'b', 't'}) space.erase(0, space.starts_with(letter) ? 1 : 0);
  if ((space != "xy" && space != "xyz") || letters.size() != density.lengths().size()) {
    throw InputError(fmt::format(
        "the axes \"{}\" do not describe the shape {}; files.axes takes one of b, t, z, y and x "
        "for each axis longer than 1{}",
        shortened(letters, 20), shape_text(density.header),
        density.packed_axis ? ", other than that of the fields" : ""));
  }
  check_frame_count(length_along('t', density, letters), density.header);
  const std::int64_t runs = length_along('b', density, letters);
  if (selection.run >= runs && (runs > 1 || density.header.layout.parts.empty()))
    throw InputError(fmt::format("files.run is {}, but it holds {} run(s), counted from 0",
                                 selection.run, runs));
}

std::string axes_of(const Track& track, const Track& density, const std::string& density_letters) {
  std::string letters = density_letters;
  const bool is_vector = track.lengths().size() > letters.size() ||
                         (!is_scalar(track) && fits_every_frame(track, density, 1));
  const std::size_t own_axes = track.lengths().size() - (is_vector ? 1 : 0);
  // A mask or a wind may be the same in all runs, in all frames, or in all layers.
  for (const char letter : {'b', 't', 'z'}) {
    if (letters.size() > own_axes) std::erase(letters, letter);
  }
  if (is_vector) letters.insert(component_axis(track).value(), 1, 'c');
  // The user may have overruled what the density declares.
  if (track.declared_axes().size() == letters.size() && density.declared_axes() == density_letters)
    letters = track.declared_axes();

  for (const char letter : {'b', 't'}) {
    const std::int64_t extra =
        length_along(letter, track, letters) - length_along(letter, density, density_letters);
    if (extra == 0 || extra == 1 || letters.find(letter) == std::string::npos) continue;
    throw InputError(fmt::format("{} has the shape {}, which does not fit the density's {}",
                                 track.name, shape_text(track.header), shape_text(density.header)));
  }
  if (length_along('c', track, letters) == 2 && letters.find('z') != std::string::npos) {
    throw InputError(fmt::format("{} has the shape {}, with too few components for a 3D density",
                                 track.name, shape_text(track.header)));
  }
  return letters;
}

glm::dvec3 size_in_space(const std::vector<std::int64_t>& lengths, const std::string& letters) {
  glm::dvec3 size(1);
  for (std::size_t i = 0; i < std::min(letters.size(), lengths.size()); ++i) {
    if (letters[i] >= 'x') size[letters[i] - 'x'] = static_cast<double>(lengths[i]);
  }
  return size;
}

std::string shape_text(const GridHeader& header) {
  return fmt::format("({})", fmt::join(header.shape, ", "));
}

}  // namespace billow
