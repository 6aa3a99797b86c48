#include "formats/volumes/netcdf.hpp"

#include "core/error.hpp"

#ifdef BILLOW_HAS_NETCDF

#include <fmt/format.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <map>
#include <optional>
#include <string>

#include "formats/text.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"
#include "formats/volumes/hdf5_library.hpp"
#include "formats/volumes/slab_stream.hpp"

namespace billow {
namespace {

using NetcdfName = std::array<char, NC_MAX_NAME + 1>;

void require_netcdf(int status) {
  if (status != NC_NOERR)
    throw InputError(
        fmt::format("it is truncated, damaged or not netCDF ({})", nc_strerror(status)));
}

/// Returns the metres or the seconds in a unit such as "km" or "hours", if it is known.
std::optional<double> size_of_unit(std::string unit) {
  constexpr double degree = 111'195;
  static const std::map<std::string, double> sizes{{"", 1},        {"1", 1},
                                                   {"m", 1},       {"meter", 1},
                                                   {"km", 1e3},    {"kilometer", 1e3},
                                                   {"cm", 1e-2},   {"centimeter", 1e-2},
                                                   {"mm", 1e-3},   {"millimeter", 1e-3},
                                                   {"ms", 1e-3},   {"millisecond", 1e-3},
                                                   {"min", 60},    {"minute", 60},
                                                   {"h", 3600},    {"hr", 3600},
                                                   {"hour", 3600}, {"d", 86400},
                                                   {"day", 86400}};
  if (unit.starts_with("degree")) return degree;
  if (unit.size() > 2 && unit.ends_with('s')) unit.pop_back();
  if (unit.ends_with("metre")) std::swap(unit.end()[-2], unit.back());
  const auto found = sizes.find(unit);
  return found != sizes.end() ? std::optional(found->second) : std::nullopt;
}

/// All but its destructor need `hdf5::lock`.
class NetcdfFile {
 public:
  explicit NetcdfFile(const std::filesystem::path& path)
      : bytes_(std::filesystem::file_size(path)) {
    // An absolute path is never taken for an address on the network.
    require_netcdf(nc_open(std::filesystem::absolute(path).string().c_str(), NC_NOWRITE, &id_));
  }
  ~NetcdfFile() {
    const auto held = hdf5::lock();
    nc_close(id_);
  }
  NetcdfFile(const NetcdfFile&) = delete;
  NetcdfFile& operator=(const NetcdfFile&) = delete;

  int id() const { return id_; }

  std::vector<GridHeader> headers() const {
    int variables = 0;
    require_netcdf(nc_inq_nvars(id_, &variables));
    int format = 0;
    require_netcdf(nc_inq_format(id_, &format));
    const bool is_classic = format != NC_FORMAT_NETCDF4 && format != NC_FORMAT_NETCDF4_CLASSIC;
    double stored_bytes = is_classic ? classic_header_bytes(variables) : 0;
    std::vector<GridHeader> all;
    for (int variable = 0; variable < variables; ++variable) {
      GridHeader header = header_of(variable);
      if (header.kind != GridHeader::Kind::other)
        stored_bytes += static_cast<double>(count_values(header) * size_of(type_of(variable)));
      if (long_axes(header).size() < 2) continue;
      std::vector<GridHeader::Coordinate> dimensions;
      for (const int dimension : dimensions_of(variable)) dimensions.push_back(describe(dimension));
      describe_dimensions(std::move(dimensions), header);
      header.layout.has_z_up = !header.layout.axes.empty();
      all.push_back(std::move(header));
      check_array_count(all.size());
    }
    if (int groups = 0; all.empty() && nc_inq_grps(id_, &groups, nullptr) == NC_NOERR && groups > 0)
      throw InputError(
          "it has no grid in its root group; named .h5, it is read with all its groups");
    // The library gives zeros for what a classic file lacks at its end.
    if (is_classic && (variables == 0 || stored_bytes > static_cast<double>(bytes_)))
      throw InputError("it is truncated");
    return all;
  }

  std::optional<double> number(int variable, const char* attribute) const {
    std::size_t length = 0;
    double value = 0;
    const bool is_there = nc_inq_attlen(id_, variable, attribute, &length) == NC_NOERR &&
                          length == 1 &&
                          nc_get_att_double(id_, variable, attribute, &value) == NC_NOERR;
    return is_there ? std::optional(value) : std::nullopt;
  }

  std::vector<int> dimensions_of(int variable) const {
    int rank = 0;
    require_netcdf(nc_inq_varndims(id_, variable, &rank));
    std::vector<int> dimensions(rank);
    require_netcdf(nc_inq_vardimid(id_, variable, dimensions.data()));
    return dimensions;
  }

 private:
  std::string text(int variable, const char* attribute) const {
    constexpr std::size_t longest = 256;
    std::size_t length = 0;
    if (nc_inq_attlen(id_, variable, attribute, &length) != NC_NOERR || length > longest) return "";
    if (char* words = nullptr;
        length == 1 && nc_get_att_string(id_, variable, attribute, &words) == NC_NOERR) {
      std::string whole = words != nullptr ? words : "";
      nc_free_string(1, &words);
      return whole;
    }
    std::array<char, longest + 1> letters{};
    return nc_get_att_text(id_, variable, attribute, letters.data()) == NC_NOERR ? letters.data()
                                                                                 : "";
  }

  nc_type type_of(int variable) const {
    nc_type type = NC_NAT;
    require_netcdf(nc_inq_vartype(id_, variable, &type));
    return type;
  }

  std::size_t size_of(nc_type type) const {
    std::size_t size = 0;
    require_netcdf(nc_inq_type(id_, type, nullptr, &size));
    return size;
  }

  /// Returns the size of the smallest classic header that has the file's names and attributes.
  double classic_header_bytes(int variables) const {
    const auto padded_to_words = [](std::size_t bytes) { return (bytes + 3) / 4 * 4; };
    NetcdfName name{};
    const auto bytes_of_name = [&] { return 4 + padded_to_words(std::strlen(name.data())); };
    std::size_t bytes = 24;
    for (int dimension = 0; nc_inq_dimname(id_, dimension, name.data()) == NC_NOERR; ++dimension)
      bytes += bytes_of_name() + 4;
    for (int variable = NC_GLOBAL; variable < variables; ++variable) {
      bytes += 8;
      if (variable != NC_GLOBAL && nc_inq_varname(id_, variable, name.data()) == NC_NOERR)
        bytes += bytes_of_name() + 16 + 4 * dimensions_of(variable).size();
      for (int attribute = 0; nc_inq_attname(id_, variable, attribute, name.data()) == NC_NOERR;
           ++attribute) {
        nc_type type = NC_NAT;
        std::size_t length = 0;
        require_netcdf(nc_inq_att(id_, variable, name.data(), &type, &length));
        bytes += bytes_of_name() + 8 + padded_to_words(length * size_of(type));
      }
    }
    return static_cast<double>(bytes);
  }

  GridHeader header_of(int variable) const {
    NetcdfName name{};
    require_netcdf(nc_inq_varname(id_, variable, name.data()));
    GridHeader header{.name = name.data()};
    for (const int dimension : dimensions_of(variable)) {
      std::size_t length = 0;
      require_netcdf(nc_inq_dimlen(id_, dimension, &length));
      header.shape.push_back(static_cast<std::int64_t>(length));
    }
    if (type_of(variable) == NC_CHAR || type_of(variable) >= NC_STRING)
      header.fault = "it holds no numbers";
    mark_if_unreadable(header, bytes_);
    return header;
  }

  /// A dimension's coordinates are the variable of its name, as the CF conventions have it.
  GridHeader::Coordinate describe(int dimension) const {
    NetcdfName name{};
    std::size_t length = 0;
    require_netcdf(nc_inq_dim(id_, dimension, name.data(), &length));
    GridHeader::Coordinate coordinate{.letter = axis_letter(name.data())};
    int variable = 0;
    if (nc_inq_varid(id_, name.data(), &variable) != NC_NOERR ||
        dimensions_of(variable) != std::vector{dimension} || length > longest_row ||
        header_of(variable).kind == GridHeader::Kind::other)
      return coordinate;
    if (const char stated = axis_letter(text(variable, "axis")); stated != 0)
      coordinate.letter = stated;
    coordinate.values.resize(length);
    require_netcdf(nc_get_var_double(id_, variable, coordinate.values.data()));
    const std::string units = lower_case(text(variable, "units"));
    const std::string unit = units.substr(0, units.find(' '));
    const std::optional<double> size = size_of_unit(unit);
    coordinate.is_only_an_order = !size && coordinate.letter != 't';
    const bool is_pressure =
        unit.ends_with("pa") || unit.find("bar") != std::string::npos || unit == "mb";
    const double sign = is_pressure || lower_case(text(variable, "positive")) == "down" ? -1 : 1;
    if (is_pressure) coordinate.letter = 'z';
    for (double& value : coordinate.values) value *= sign * size.value_or(1);
    if (!std::ranges::all_of(coordinate.values, [](double value) { return std::isfinite(value); }))
      coordinate.values.clear();
    return coordinate;
  }

  std::uint64_t bytes_;
  int id_ = 0;
};

class NetcdfFloats final : public SlabStream {
 public:
  NetcdfFloats(const std::filesystem::path& path, const GridHeader& header)
      : SlabStream(header, 0), file_(path) {
    require_netcdf(nc_inq_varid(file_.id(), header.name.c_str(), &variable_));
    if (file_.dimensions_of(variable_).size() != header.shape.size())
      throw InputError("it has changed since it was opened");
  }

 private:
  void read_box(Indices start, Indices count, std::vector<float>& out) override {
    const auto held = hdf5::lock();
    std::vector<double> stored(out.size());
    require_netcdf(
        nc_get_vara_double(file_.id(), variable_, start.data(), count.data(), stored.data()));
    const double fill = file_.number(variable_, "_FillValue").value_or(NC_FILL_DOUBLE);
    const double missing = file_.number(variable_, "missing_value").value_or(fill);
    const double scale = file_.number(variable_, "scale_factor").value_or(1);
    const double offset = file_.number(variable_, "add_offset").value_or(0);
    std::ranges::transform(stored, out.begin(), [&](double value) {
      return value == fill || value == missing ? std::numeric_limits<float>::quiet_NaN()
                                               : static_cast<float>(value * scale + offset);
    });
  }

  NetcdfFile file_;
  int variable_ = 0;
};

}  // namespace

std::vector<GridHeader> read_netcdf_headers(const std::filesystem::path& path) {
  const auto held = hdf5::lock();
  return NetcdfFile(path).headers();
}

std::unique_ptr<ByteStream> open_netcdf_array(const std::filesystem::path& path,
                                              const GridHeader& header) {
  const auto held = hdf5::lock();
  return std::make_unique<NetcdfFloats>(path, header);
}

}  // namespace billow

#else

namespace billow {

std::vector<GridHeader> read_netcdf_headers(const std::filesystem::path& /*path*/) {
  throw InputError(needs_library("it", "the netCDF library", "libnetcdf-dev"));
}

std::unique_ptr<ByteStream> open_netcdf_array(const std::filesystem::path& path,
                                              const GridHeader& /*header*/) {
  read_netcdf_headers(path);
  return nullptr;
}

}  // namespace billow

#endif
