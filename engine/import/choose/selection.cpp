#include "import/choose/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "core/error.hpp"
#include "core/function_ref.hpp"
#include "formats/numbered_names.hpp"
#include "formats/text.hpp"
#include "grid/channel.hpp"
#include "import/choose/channel_choice.hpp"
#include "import/choose/dense_axes.hpp"
#include "import/choose/grid_names.hpp"
#include "import/read/held_flow.hpp"

namespace billow {
namespace {

using Kind = GridHeader::Kind;

/// Breaks ties: a stray file does not compete with a whole sequence.
double length_bonus(const Track& track) {
  return 1e-7 * static_cast<double>(track.series->files.size());
}

/// From 0 to 1, how far two tracks' paths agree in the words that do not say what they hold. That
/// tells a_vel from b_vel for a_density.
double kinship(const Track& a, const Track& b) {
  std::map<std::string, int> owners;
  for (const Track* track : {&a, &b}) {
    std::string path = track->series->pattern;
    std::ranges::replace_if(
        path, [](char c) { return std::string_view("/_-.#").find(c) != std::string_view::npos; },
        ' ');
    std::istringstream words(path);
    for (std::string word; words >> word;) {
      const bool is_component = word.size() == 1 && lower_case(word) >= "u";
      if (as_density(word) + as_velocity(word) == 0 && !is_component)
        owners[word] |= track == &a ? 1 : 2;
    }
  }
  const auto shared =
      std::ranges::count_if(owners, [](const auto& word) { return word.second == 3; });
  return static_cast<double>(shared + 1) / static_cast<double>(owners.size() + 1);
}

bool is_unnumbered(const Track& track) {
  return track.series->files.size() == 1 && track.series->pattern.find('#') == std::string::npos;
}

/// Names may count a solver's steps, whose length varies. The files' own times then show whether
/// one is missing.
std::vector<FrameNumber> frame_numbers(const Track& density) {
  try {
    return density.series->numbers();
  } catch (const InputError&) {
    constexpr double largest_gap = 1.6;
    std::vector<FrameNumber> numbers;
    std::vector<double> times;
    for (const auto& [number, file] : density.series->files) {
      const std::vector<double> own = density.header_in(file).layout.times;
      if (own.size() != 1) throw;
      numbers.push_back(number);
      times.push_back(own.front());
    }
    // The last file is often written when the run ends, sooner than its turn.
    const double step = step_of(times);
    const auto is_a_gap = [&](double a, double b) { return b <= a || b - a > largest_gap * step; };
    if (std::ranges::adjacent_find(times, is_a_gap) != times.end()) throw;
    return numbers;
  }
}

class GridPicker {
 public:
  GridPicker(const ImportOptions& options, std::string background)
      : options_(options), catalogue_(options), background_(std::move(background)) {}

  Selection select() const {
    Selection selection{.run = options_.run};
    pick_density(selection);
    const Track& density = selection.density;
    if (selection.velocity.empty() && plain_word(options_.velocity) != "none")
      selection.velocity =
          options_.velocity.empty() ? pick_velocity(density) : named_velocity(density);
    if (selection.velocity.empty()) require_one_field(density);
    selection.obstacles = pick_obstacles(density);
    selection.has_smoke = !options_.density.empty() || !is_flame(density.name);
    pick_files(selection);
    with_error_context(options_.path,
                       [&] { choose_channels(catalogue_.tracks(), options_.channels, selection); });
    if (options_.channels.empty() && std::erase_if(selection.channels, [&](const Track& track) {
                                       return track.name == background_;
                                     }) > 0)
      selection.left_out.push_back(background_);
    return selection;
  }

 private:
  /// The tracks with the highest score, if that is above 0.
  std::vector<const Track*> best_by(FunctionRef<double(const Track&)> score) const {
    std::vector<const Track*> best;
    double highest = 0;
    for (const Track& track : catalogue_.tracks()) {
      const double own = track.is_a_cluster() || track.name == background_ ? 0 : score(track);
      if (own > highest) best.clear();
      highest = std::max(highest, own);
      if (own > 0 && own == highest) best.push_back(&track);
    }
    return best;
  }

  /// Returns the best track or null, and refuses a tie.
  const Track* only_best(std::string_view role, FunctionRef<double(const Track&)> score) const {
    const std::vector<const Track*> best = best_by(score);
    if (best.size() <= 1) return best.empty() ? nullptr : best.front();
    throw InputError(fmt::format("{0}: the {1} could be any of {2}; name one in files.{1}",
                                 options_.path, role, describe_tracks(best)));
  }

  const Track* find(std::string_view name) const {
    const auto found = std::ranges::find(catalogue_.tracks(), name, &Track::name);
    return found != catalogue_.tracks().end() ? &*found : nullptr;
  }

  /// Returns `x` with the other components of its vector, if their names and sizes show any.
  std::vector<Track> components_from(const Track& x) const {
    std::vector<Track> most{x};
    for (const std::array<std::string, 2>& names : other_components(x.name)) {
      std::vector<Track> parts{x};
      for (const std::string& name : names) {
        const Track* part = find(name);
        if (part != nullptr && is_scalar(x) && is_scalar(*part) &&
            (fits(*part, x, 0) || fits_resampled(*part, x, 0)))
          parts.push_back(*part);
      }
      if (parts.size() > most.size()) most = std::move(parts);
    }
    return most;
  }

  /// A slice through a 3D flow has a third component, across its plane.
  static std::vector<Track> within_plane(std::vector<Track> parts) {
    const std::string plane = parts.front().header.layout.plane;
    if (parts.size() < 3 || plane.empty() || plane == "xy") return parts;
    return {parts[plane[0] - 'x'], parts[plane[1] - 'x']};
  }

  bool is_a_component(const Track& track) const {
    return std::ranges::any_of(catalogue_.tracks(), [&](const Track& x) {
      const std::vector<Track> parts = components_from(x);
      return parts.size() > 1 && std::ranges::count(parts, track.name, &Track::name) > 0;
    });
  }

  double density_score(const Track& track) const {
    const std::vector<Track>& all = catalogue_.tracks();
    const bool path_is_of_folder = !all.front().series->is_named;
    const bool path_is_of_velocity = std::ranges::any_of(all, [](const Track& other) {
      return other.series->is_named &&
             (as_velocity(other.own_name) > 0 || other.header.channels == 3);
    });
    const std::string& name = track.own_name;
    if (track.header.kind != Kind::values || !is_scalar(track)) return 0;
    if (!track.series->is_named && !path_is_of_folder && !path_is_of_velocity) return 0;
    const bool is_something_else = as_velocity(name) + as_obstacles(name) > 0 || is_colour(name) ||
                                   (is_solver_field_name(name) && all.size() > 1) ||
                                   is_a_component(track);
    if (as_density(name) == 0 && is_something_else) return 0;
    const double if_no_smoke = is_tracer_name(name) ? 0.7 : (is_flame(track.name) ? 0.5 : 0);
    return 1 + as_density(name) + if_no_smoke + (track.series->is_named ? 3 : 0) +
           length_bonus(track);
  }

  void pick_density(Selection& selection) const {
    if (!options_.density.empty()) {
      selection.density = catalogue_.track_named(options_.density);
      if (selection.density.header.kind != Kind::values || !is_scalar(selection.density))
        catalogue_.refuse(selection.density.name + " is no density");
      const std::vector<GridHeader::Part>& parts = selection.density.header.layout.parts;
      const auto part =
          std::ranges::find(parts, std::filesystem::path(options_.density).relative_path().string(),
                            &GridHeader::Part::path);
      if (part != parts.end()) selection.run = static_cast<int>(part - parts.begin());
      return;
    }
    const Track* density =
        only_best("density", [&](const Track& track) { return density_score(track); });
    if (density == nullptr || as_density(density->own_name) == 0) {
      // Nothing may stand in for a density that is there and cannot be read.
      for (const Track& track : catalogue_.tracks()) {
        if (as_density(track.own_name) == 2 && !track.header.fault.empty())
          catalogue_.refuse("the density cannot be read");
      }
      if (take_colour_for_density(selection)) return;
    }
    if (density != nullptr) {
      selection.density = *density;
    } else {
      take_speed_for_density(selection);
    }
  }

  bool take_colour_for_density(Selection& selection) const {
    if (!std::ranges::all_of(colour_names,
                             [&](std::string_view name) { return find(name) != nullptr; }))
      return false;
    for (const std::string_view name : colour_names) selection.colours.push_back(*find(name));
    selection.density = selection.colours.front();
    selection.density_from = DensityFrom::colour;
    return true;
  }

  /// An array of three components may as well be a picture or packed fields, unless it is named.
  void take_speed_for_density(Selection& selection) const {
    const auto score = [&](const Track& track) -> double {
      if (track.header.kind != Kind::values) return 0;
      const std::optional<int> axis = component_axis(track);
      const bool is_vector = track.header.sparse ? track.header.channels == 3 : axis.has_value();
      if (!is_vector) return static_cast<double>(components_from(track).size() - 1) / 2;
      const bool is_plainly_one =
          track.header.is_staggered ||
          (axis && track.lengths()[*axis] == 2 && track.declared_axes().empty());
      return as_velocity(track.own_name) + (is_plainly_one ? 0.5 : 0);
    };
    std::vector<Track>& parts = selection.velocity;
    if (plain_word(options_.velocity) == "none") catalogue_.refuse("there is no density");
    for (const std::string& name : items_between_commas(options_.velocity))
      parts.push_back(catalogue_.track_named(name));
    if (parts.empty()) {
      const Track* best = only_best("velocity", score);
      const bool may_be_packed = std::ranges::any_of(catalogue_.tracks(), [](const Track& track) {
        return component_axis(track).has_value();
      });
      if (best == nullptr) {
        catalogue_.refuse(may_be_packed
                              ? "there is no density; files.packed names the fields of an array, "
                                "such as density,u,v, and files.velocity takes one for a velocity"
                              : "there is no density");
      }
      parts = within_plane(components_from(*best));
    }
    const std::optional<int> axis =
        parts.size() == 1 ? component_axis(parts.front()) : std::nullopt;
    selection.density = axis ? parts.front().field(*axis, 0, "speed") : parts.front();
    selection.density_from = DensityFrom::speed;
    require_velocity(parts, selection.density);
  }

  static void require_velocity(const std::vector<Track>& parts, const Track& density) {
    const int extra_axes = parts.size() == 1 ? 1 : 0;
    for (const Track& track : parts) {
      if (parts.size() <= 3 &&
          (fits(track, density, extra_axes) || fits_resampled(track, density, extra_axes) ||
           fits_every_frame(track, density, extra_axes)))
        continue;
      throw InputError(
          fmt::format("{}: {} is no velocity of the shape of {}; files.velocity takes one grid of "
                      "vectors, or a grid for each component with commas between",
                      track.series->first_file().string(), track.name, density.name));
    }
  }

  std::vector<Track> named_velocity(const Track& density) const {
    std::vector<Track> parts;
    for (const std::string& name : items_between_commas(options_.velocity))
      parts.push_back(catalogue_.track_named(name));
    require_velocity(parts, density);
    return parts;
  }

  std::vector<Track> pick_velocity(const Track& density) const {
    const bool may_have_time =
        density.declared_axes().empty()
            ? density.series->files.size() == 1 || density.series->named_number
            : has_time_axis(density.declared_axes());
    const auto is_in_parts = [&](const Track& track) { return components_from(track).size() > 1; };
    const Track* best = only_best("velocity", [&](const Track& track) -> double {
      const std::string& name = track.own_name;
      const int extra_axes = is_in_parts(track) ? 0 : 1;
      const bool has_its_cells = fits(track, density, extra_axes);
      const bool is_named_so = as_velocity(name) > 0 || extra_axes == 0;
      const bool together = track.series == density.series;
      if (track.header.kind != Kind::values ||
          is_colour_vector_name(name.substr(0, name.find('.'))) || is_solver_field_name(name))
        return 0;
      // Coordinates are steady too, and come as components, so the name must say more.
      const bool is_steady =
          may_have_time && fits_every_frame(track, density, extra_axes) &&
          (as_velocity(name) == 2 || name.starts_with("vel") || may_be_velocity(name) ||
           (extra_axes == 0 && name.size() <= 2 && as_velocity(name.substr(0, 1)) > 0));
      if (!has_its_cells && !is_steady &&
          !(is_named_so && fits_resampled(track, density, extra_axes)))
        return 0;
      if (!is_named_so && track.header.sparse &&
          !(together && (track.header.is_staggered || may_be_velocity(track.header.name))))
        return 0;
      const bool shares_a_group = std::filesystem::path(track.header.name).parent_path() ==
                                  std::filesystem::path(density.header.name).parent_path();
      return (has_its_cells ? 30 : 1) + 0.1 * static_cast<double>(components_from(track).size()) +
             (shares_a_group ? 4 : 0) + as_velocity(name) +
             (together ? 10 : 8 * kinship(track, density)) + length_bonus(track);
    });
    if (best != nullptr) return within_plane(components_from(*best));

    // A velocity that is there must not give way to an estimate in silence.
    catalogue_.require_readable_velocity();
    for (const Track& track : catalogue_.tracks()) {
      const bool is_named_so = as_velocity(track.own_name) == 2 ||
                               lower_case(track.own_name).find("velocity") != std::string::npos;
      if (!is_named_so || track.series != density.series) continue;
      catalogue_.refuse(
          fmt::format("{} is no velocity of the shape of {}, and files.velocity=none would "
                      "estimate one, or take a grid for each component with commas between",
                      track.name, density.name));
    }
    return {};
  }

  /// With no velocity beside it, an array with a very short axis is likely to hold that too.
  void require_one_field(const Track& density) const {
    constexpr std::int64_t most_fields = 5;
    if (!options_.axes.empty() || density.packed_axis || !density.declared_axes().empty() ||
        density.header.channels > 0 || density.header.layout.times.size() > 1)
      return;
    const std::vector<std::int64_t> lengths = density.lengths();
    const std::size_t first = density.series->files.size() > 1 ? 0 : 1;
    for (std::size_t axis = first; axis < lengths.size() && lengths.size() >= first + 3; ++axis) {
      if (lengths[axis] > most_fields || std::ranges::max(lengths) <= 2 * most_fields) continue;
      throw InputError(fmt::format(
          "{}: its shape {} may pack {} fields into one array; name them in files.packed, such as "
          "density,u,v, or else name the axes in files.axes",
          density.header_file.string(), shape_text(density.header), lengths[axis]));
    }
  }

  std::optional<Track> pick_obstacles(const Track& density) const {
    if (plain_word(options_.obstacles) == "none" || plain_word(options_.obstacles) == "nan")
      return std::nullopt;
    if (!options_.obstacles.empty()) {
      const Track& named = catalogue_.track_named(options_.obstacles);
      if (!fits(named, density, 0) && !fits_resampled(named, density, 0) &&
          !fits_every_frame(named, density, 0))
        catalogue_.refuse(
            fmt::format("{} has not the size of {}", options_.obstacles, density.name));
      return named;
    }
    const std::vector<const Track*> best = best_by([&](const Track& track) -> double {
      if (track.name == density.name ||
          !(fits(track, density, 0) || fits_every_frame(track, density, 0)) ||
          as_density(track.own_name) > 0)
        return 0;
      if (track.header.sparse && track.series != density.series) return 0;
      const int own = as_obstacles(track.own_name) +
                      (track.header.kind == Kind::flags && !track.header.sparse ? 2 : 0);
      return own * kinship(track, density);
    });
    return best.empty() ? std::nullopt : std::optional(*best.front());
  }

  void pick_files(Selection& selection) const {
    const Series& series = *selection.density.series;
    // Numbered files that each have a time axis are simulations, not frames.
    if (series.named_number && !selection.density.header.sparse &&
        has_time_axis(likely_axes(selection, options_.axes).letters)) {
      selection.file_numbers = {*series.named_number};
      return;
    }
    selection.file_numbers = frame_numbers(selection.density);
    for (const Track& part : selection.velocity) {
      if (series.is_subset || series.files.size() == 1 || is_unnumbered(part)) break;
      for (const auto& [number, file] : part.series->files) series.file(number);
    }
  }

  const ImportOptions& options_;
  Catalogue catalogue_;
  std::string background_;  ///< This grid is known to be no smoke.
};

}  // namespace

const Track* Selection::channel(std::string_view name) const {
  const auto found = std::ranges::find(channels, name, &Track::name);
  return found != channels.end() ? &*found : nullptr;
}

const Track* Selection::flame() const {
  const auto found = std::ranges::find_if(channels, is_flame, &Track::name);
  return found != channels.end() ? &*found : nullptr;
}

std::vector<std::string> Selection::vector_channels() const {
  std::vector<std::string> names;
  for (const Track& track : channels) {
    if (track.header.sparse && track.component == 2)
      names.push_back(track.name.substr(0, track.name.rfind('.')));
  }
  return names;
}

const std::filesystem::path& Selection::file_of(const Track& track, int index) const {
  const bool is_for_all =
      files() == 1 || (obstacles && track.name == obstacles->name) ||
      (is_unnumbered(track) && std::ranges::count(velocity, track.name, &Track::name) > 0);
  return is_for_all && track.series->files.size() == 1 ? track.series->first_file()
                                                       : track.series->file(file_numbers[index]);
}

std::optional<Selection> select_tracer(const ImportOptions& options,
                                       const std::string& background) {
  try {
    Selection selection = GridPicker(options, background).select();
    const std::string& name = selection.density.own_name;
    if (selection.density_from == DensityFrom::its_grid &&
        (is_tracer_name(name) || as_density(name) > 0))
      return selection;
  } catch (const InputError&) {
    return std::nullopt;  // There is no other, or there are several.
  }
  return std::nullopt;
}

bool Selection::has_steady_velocity() const {
  return !velocity.empty() && !held &&
         ((files() > 1 && is_unnumbered(velocity.front())) ||
          fits_every_frame(velocity.front(), density, velocity.size() == 1 ? 1 : 0));
}

Selection select_grids(const ImportOptions& options, std::shared_ptr<const HeldFlow> held) {
  if (!held && is_style_file(options.path))
    held = std::make_shared<const HeldFlow>(read_style_file(options.path));
  if (!held) return GridPicker(options, "").select();
  Selection selection =
      with_error_context(options.path, [&] { return select_held_grids(options, *held); });
  selection.held = std::move(held);
  return selection;
}

}  // namespace billow
