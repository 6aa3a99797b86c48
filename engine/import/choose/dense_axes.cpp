#include "import/choose/dense_axes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/text.hpp"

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

}  // namespace

DenseAxes likely_axes(const Selection& selection, const std::string& chosen) {
  const Track& density = selection.density;
  if (!chosen.empty()) return {plain_word(chosen)};
  if (!density.declared_axes().empty()) return {density.declared_axes()};

  const std::vector<std::int64_t> lengths = density.lengths();
  const std::vector<Track>& parts = selection.velocity;
  // mantaflow's 2D arrays are (1, ny, nx, 1), so a stack of them shows where z is.
  const std::vector<std::int64_t>& shape = density.header.shape;
  const bool has_flat_z = shape.size() == 5 && shape[1] == 1;
  const bool is_joined = !density.header.layout.parts.empty();
  const bool is_flat = lengths.size() == 2 || (lengths.size() == 3 && (has_flat_z || is_joined)) ||
                       (lengths.size() <= 4 && component_count(parts) == 2);
  const std::string_view all = is_flat ? "btyx" : "btzyx";
  DenseAxes axes{std::string(all.substr(all.size() - std::min(lengths.size(), all.size()))),
                 /*are_certain=*/false};

  // The x faces differ from the cells in their number along x.
  if (parts.size() > 1 && fits(parts[0], density, 0) && parts[0].lengths() != lengths &&
      parts[0].lengths() != parts[1].lengths()) {
    axes.are_certain = true;
    if (parts[0].lengths().back() == lengths.back())
      axes.letters = with_space_reversed(axes.letters);
  }
  return axes;
}

std::string with_space_reversed(std::string letters) {
  std::reverse(std::ranges::find_if(letters, [](char letter) { return letter >= 'x'; }),
               letters.end());
  return letters;
}

void check_axes(const Selection& selection, const std::string& letters) {
  constexpr std::int64_t longest_time = 1'000'000;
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
  if (has_time_axis(letters) && selection.files() > 1) {
    throw InputError(fmt::format(
        "its shape {} has a time axis, but it is one of {} numbered files; name one of them, "
        "or call that axis b in files.axes if it is a batch of runs",
        shape_text(density.header), selection.files()));
  }
  if (length_along('t', density, letters) > longest_time)
    throw InputError(fmt::format("its shape {} has more than the limit of {} frames",
                                 shape_text(density.header), longest_time));
  const std::int64_t runs = length_along('b', density, letters);
  if (selection.run >= runs && (runs > 1 || density.header.layout.parts.empty()))
    throw InputError(fmt::format("files.run is {}, but it holds {} run(s), counted from 0",
                                 selection.run, runs));
}

std::string axes_of(const Track& track, const Track& density, const std::string& density_letters) {
  std::string letters = density_letters;
  if (track.lengths().size() < letters.size())
    return letters.substr(letters.size() - track.lengths().size());
  if (track.lengths().size() > letters.size())
    letters.insert(component_axis(track).value(), 1, 'c');
  // The user may have overruled what the density declares.
  if (track.declared_axes().size() == letters.size() && density.declared_axes() == density_letters)
    letters = track.declared_axes();

  for (const char letter : {'b', 't'}) {
    const std::int64_t extra =
        length_along(letter, track, letters) - length_along(letter, density, density_letters);
    if (extra == 0 || extra == 1) continue;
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
