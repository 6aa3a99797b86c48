#include "formats/volumes/coordinates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <set>
#include <string_view>
#include <utility>

#include "formats/text.hpp"
#include "formats/volumes/dense.hpp"

namespace billow {
namespace {

using Coordinate = GridHeader::Coordinate;

/// Returns the long axis along which alone `values` change, with its row.
std::optional<Coordinate> only_changing_axis(const GridHeader& header,
                                             const std::vector<double>& values) {
  const std::vector<std::int64_t> lengths = long_axes(header);
  const int rank = static_cast<int>(lengths.size());
  std::size_t stride = 1;
  for (int step = 0; step < rank; ++step) {
    const int axis = header.encoding.fortran_order ? step : rank - 1 - step;
    std::vector<double> row(lengths[axis]);
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = values[i * stride];
    bool repeats = extent_of(row).has_value();
    for (std::size_t i = 0; i < values.size() && repeats; ++i)
      repeats = values[i] == row[i / stride % row.size()];
    if (repeats) return Coordinate{.axis = axis, .values = std::move(row)};
    stride *= row.size();
  }
  return std::nullopt;
}

/// A grid of coordinates says which axis it runs along, if it is plain which of another's it has.
void attach(Coordinate coordinate, const GridHeader& from, GridHeader& grid) {
  const std::vector<std::int64_t> own = long_axes(from);
  const std::vector<std::int64_t> all = long_axes(grid);
  const bool may_fit = own.size() >= 2 && own.size() <= all.size();
  const bool leads = may_fit && std::equal(own.begin(), own.end(), all.begin());
  const bool trails = may_fit && own != all && std::equal(own.rbegin(), own.rend(), all.rbegin());
  if (leads == trails) coordinate.axis.reset();
  if (coordinate.axis && trails) *coordinate.axis += static_cast<int>(all.size() - own.size());
  GridHeader::Layout& layout = grid.layout;
  if (coordinate.letter == 't' && layout.times.empty()) layout.times = coordinate.values;
  if (coordinate.values.size() > 1) layout.coordinates.push_back(std::move(coordinate));
}

}  // namespace

char axis_letter(const std::string& name) {
  constexpr std::array<std::pair<char, std::string_view>, 6> words{
      {{'t', " t ts time times timevalue simtime "},
       {'x', " x xs xx nx xc xt xu xh xf xg lon longitude west east "},
       {'y', " y ys yy ny yc yt yv yh yf yg lat latitude south north "},
       {'z', " z zs zz nz zc zt zw zh zf zu lev level height alt altitude depth bottom "},
       {'c', " comp component components vector "},
       {'b', " batch run runs member ensemble sample trajectory "}}};
  // The first or the last word of the name decides, as in x_coordinate and sim_time.
  const std::string plain = lower_case(name.substr(name.rfind('/') + 1));
  const std::size_t gap = plain.find_first_of("_- ");
  const std::string last = plain.substr(plain.find_last_of("_- ") + 1);
  for (const std::string& word : {plain.substr(0, gap), last}) {
    for (const auto& [letter, known] : words) {
      if (known.find(' ' + word + ' ') != std::string_view::npos) return letter;
    }
  }
  return 0;
}

bool is_time_name(const std::string& name) {
  constexpr std::array names{"time", "timevalue", "sim_time", "simtime", "simulation_time"};
  return name == "t" || std::ranges::count(names, lower_case(name)) > 0;
}

char letter_of_array(const std::string& path) {
  constexpr std::array affixes{"coordinates", "coordinate", "coords", "coord", "centres",
                               "centers",     "edges",      "grid",   "axis",  "values"};
  const std::string name = path.substr(path.rfind('/') + 1);
  if (is_time_name(name) || name == "ts" || lower_case(name) == "times") return 't';
  std::string word = lower_case(name);
  for (const std::string affix : affixes) {
    if (const std::size_t at = word.find(affix); at != std::string::npos)
      word.erase(at, affix.size());
  }
  std::erase_if(word, [](char c) { return c == '_' || c == '-'; });
  const char letter = word.size() <= 2 || word.starts_with("lon") || word.starts_with("lat")
                          ? axis_letter(word)
                          : '\0';
  return letter >= 'x' || (letter == 't' && name.size() > 1) ? letter : '\0';
}

std::optional<RowExtent> extent_of(std::span<const double> centres) {
  constexpr double farthest = 1e18;
  constexpr double evenness = 0.01;
  if (centres.size() < 2 ||
      !std::ranges::all_of(centres, [](double value) { return std::abs(value) < farthest; }))
    return std::nullopt;
  std::vector<double> row(centres.begin(), centres.end());
  if (row.back() < row.front()) std::ranges::reverse(row);
  if (std::ranges::adjacent_find(row, std::greater_equal{}) != row.end()) return std::nullopt;
  const auto cells = static_cast<double>(row.size());
  const double mean = (row.back() - row.front()) / (cells - 1);
  if (mean < 1 / farthest) return std::nullopt;
  // The rounding of single floats must not make an even row uneven.
  const auto half_of = [&](double gap) {
    return (std::abs(gap / mean - 1) < evenness ? mean : gap) / 2;
  };
  const double start = row.front() - half_of(row[1] - row[0]);
  return RowExtent{start, (row.back() + half_of(row.back() - row.end()[-2]) - start) / cells};
}

std::vector<double> centres_between(std::span<const double> edges) {
  std::vector<double> centres;
  for (std::size_t i = 1; i < edges.size(); ++i) centres.push_back((edges[i - 1] + edges[i]) / 2);
  return centres;
}

std::string plane_of(std::span<const Coordinate> coordinates) {
  std::set<char> letters;
  for (const Coordinate& coordinate : coordinates) {
    if (coordinate.letter >= 'x') letters.insert(coordinate.letter);
  }
  return letters.size() == 2 ? std::string(letters.begin(), letters.end()) : "";
}

char letter_in(const std::string& plane, char letter) {
  const std::size_t place = plane.find(letter);
  return place == std::string::npos ? letter : "xy"[place];
}

void describe_dimensions(std::vector<Coordinate> dimensions, GridHeader& header) {
  constexpr std::int64_t most_components = 3;
  GridHeader::Layout& layout = header.layout;
  layout.coordinates.clear();
  for (std::size_t axis = 0; axis < dimensions.size(); ++axis) {
    Coordinate& dimension = dimensions[axis];
    if (dimension.letter == 't') layout.times = dimension.values;
    if (header.shape.at(axis) == 1) continue;
    dimension.axis = static_cast<int>(layout.coordinates.size());
    layout.coordinates.push_back(std::move(dimension));
  }

  const std::vector<std::int64_t> lengths = long_axes(header);
  const std::string plane = plane_of(layout.coordinates);
  std::string letters;
  for (const Coordinate& coordinate : layout.coordinates) {
    const bool is_of_components = coordinate.letter == 0 && coordinate.values.empty() &&
                                  lengths[letters.size()] <= most_components;
    letters += is_of_components ? 'c' : letter_in(plane, coordinate.letter);
  }
  const std::set<char> distinct(letters.begin(), letters.end());
  if (distinct.size() < letters.size() || distinct.contains(0) || !distinct.contains('x') ||
      !distinct.contains('y'))
    return;
  layout.axes = letters;
  layout.plane = plane;
}

void take_coordinates(std::vector<GridHeader>& headers,
                      FunctionRef<std::unique_ptr<ByteStream>(const GridHeader&)> open) {
  std::vector<std::pair<GridHeader, Coordinate>> found;
  // A row may also have the edges of the cells, or one more time than there are frames.
  std::set<std::uint64_t> row_lengths{1};
  for (const GridHeader& header : headers) {
    if (const std::vector<std::int64_t> lengths = long_axes(header); lengths.size() >= 2) {
      for (const std::uint64_t length : lengths)
        row_lengths.insert({length, length > 3 ? length + 1 : length});
    }
  }
  std::erase_if(headers, [&](const GridHeader& header) {
    const char letter = letter_of_array(header.name);
    const std::size_t rank = long_axes(header).size();
    if (header.kind == GridHeader::Kind::other || letter == 0 ||
        (letter == 't' ? rank > 1 : rank == 0) || count_values(header) > longest_row ||
        (rank < 2 && !row_lengths.contains(count_values(header))))
      return false;
    const std::vector<double> values = read_numbers(*open(header), header);
    std::optional<Coordinate> coordinate = only_changing_axis(header, values);
    if (rank == 0 && std::isfinite(values.front())) coordinate = Coordinate{.values = values};
    if (!coordinate) return false;
    coordinate->letter = letter;
    found.emplace_back(header, std::move(*coordinate));
    return true;
  });
  // Of x and x_edges, the plainer name counts.
  std::ranges::sort(found, {}, [](const auto& each) {
    return std::pair(each.first.name.size(), each.first.name);
  });
  for (GridHeader& header : headers) {
    if (!header.layout.coordinates.empty() || long_axes(header).size() < 2) continue;
    for (const auto& [from, coordinate] : found) attach(coordinate, from, header);
  }
}

}  // namespace billow
