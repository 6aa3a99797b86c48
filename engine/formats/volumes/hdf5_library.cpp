#include "formats/volumes/hdf5_library.hpp"

#include <fmt/format.h>

#ifdef BILLOW_HAS_LZF
#include <lzf.h>
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <set>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"

namespace billow::hdf5 {
namespace {

constexpr std::size_t chunk_cache_bytes = 1 << 26;
constexpr double largest_chunk = 256e6;
constexpr std::size_t most_objects = 1'000'000;
constexpr H5Z_filter_t lzf_filter = 32000;

#ifdef BILLOW_HAS_LZF
/// Unpacks a chunk of h5py's own filter, whose third setting is the size of a chunk. Returns 0 if
/// that fails.
std::size_t unpack_lzf(unsigned flags, std::size_t settings, const unsigned* setting,
                       std::size_t packed_size, std::size_t* room, void** chunk) {
  if ((flags & H5Z_FLAG_REVERSE) == 0 || settings < 3 || setting[2] > largest_chunk) return 0;
  const unsigned size = setting[2];
  void* unpacked = H5allocate_memory(size, /*clear=*/false);
  const bool is_whole =
      unpacked != nullptr &&
      lzf_decompress(*chunk, static_cast<unsigned>(packed_size), unpacked, size) == size;
  H5free_memory(is_whole ? *chunk : unpacked);
  if (!is_whole) return 0;
  *chunk = unpacked;
  return *room = size;
}
#endif

/// Passes a result on, unless it marks a failure.
template <class Result>
Result checked(Result result) {
  if (result >= 0) return result;
  std::string cause = "no reason is given";
  const auto note_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_innermost, &cause);
  throw InputError(fmt::format("it is truncated, damaged or not HDF5 ({})", shortened(cause, 160)));
}

hid_t open_file(const std::filesystem::path& path) {
  const auto held = lock();
#ifdef BILLOW_HAS_LZF
  const H5Z_class2_t lzf{.version = H5Z_CLASS_T_VERS,
                         .id = lzf_filter,
                         .decoder_present = 1,
                         .name = "lzf",
                         .filter = unpack_lzf};
  H5Zregister(&lzf);
#endif
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  constexpr std::size_t cache_slots = 10007;  // The library asks for a prime.
  H5Pset_cache(access, 0, cache_slots, chunk_cache_bytes, 1);
#if H5_VERSION_GE(1, 10, 7)
  H5Pset_file_locking(access, /*use_file_locking=*/false, /*ignore_when_disabled=*/true);
#endif
  return checked(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

/// Returns why the values of a dataset cannot be read, or nothing if they can.
std::string obstacle_to_reading(hid_t dataset, int rank) {
  const Handle type(H5Dget_type(dataset));
  const H5T_class_t kind = H5Tget_class(type);
  if ((kind != H5T_FLOAT && kind != H5T_INTEGER && kind != H5T_ENUM) ||
      H5Tget_size(type) > sizeof(long double))
    return "it holds no numbers";
  const Handle creation(H5Dget_create_plist(dataset));
  const H5D_layout_t layout = H5Pget_layout(creation);
  if (layout == H5D_VIRTUAL || H5Pget_external_count(creation) != 0)
    return "its values are in other files";
  if (layout != H5D_CHUNKED) return "";

  std::array<hsize_t, H5S_MAX_RANK> chunk{};
  checked(H5Pget_chunk(creation, rank, chunk.data()));
  auto bytes = static_cast<double>(H5Tget_size(type));
  for (int axis = 0; axis < rank; ++axis) bytes *= static_cast<double>(chunk[axis]);
  if (bytes > largest_chunk)
    return fmt::format("its chunks are beyond the limit of {:.0f} MB", largest_chunk / 1e6);
  for (int i = 0; i < H5Pget_nfilters(creation); ++i) {
    std::array<char, 64> name{};
    const H5Z_filter_t filter = H5Pget_filter2(creation, i, nullptr, nullptr, nullptr,
                                               name.size() - 1, name.data(), nullptr);
    if (H5Zfilter_avail(filter) > 0) continue;
    if (filter == lzf_filter) return needs_library("its compression", "LZF", "liblzf-dev");
    return fmt::format(
        "it is compressed by the filter {} ({}), which this HDF5 lacks; save it with gzip", filter,
        name.data());
  }
  return "";
}

GridHeader header_of(hid_t dataset, std::uint64_t file_bytes) {
  std::array<hsize_t, H5S_MAX_RANK> lengths{};
  const int rank =
      checked(H5Sget_simple_extent_dims(Handle(H5Dget_space(dataset)), lengths.data(), nullptr));
  GridHeader header{.shape = {lengths.begin(), lengths.begin() + rank}};
  header.fault = obstacle_to_reading(dataset, rank);
  mark_if_unreadable(header, file_bytes);
  return header;
}

/// Returns the values of a small dataset, or those of its first row.
std::vector<double> small_part(hid_t dataset, std::uint64_t file_bytes, bool only_last_axis) {
  GridHeader header = header_of(dataset, file_bytes);
  if (header.kind == GridHeader::Kind::other) return {};
  if (only_last_axis && !header.shape.empty())
    std::fill(header.shape.begin(), header.shape.end() - 1, 1);
  const hsize_t size = count_values(header);
  if (size > longest_row) return {};
  const std::vector<hsize_t> count(header.shape.begin(), header.shape.end());
  const Handle stored(H5Dget_space(dataset));
  if (!count.empty())
    checked(H5Sselect_hyperslab(stored, H5S_SELECT_SET, std::vector<hsize_t>(count.size()).data(),
                                nullptr, count.data(), nullptr));
  std::vector<double> values(size);
  checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, Handle(H5Screate_simple(1, &size, nullptr)), stored,
                  H5P_DEFAULT, values.data()));
  return values;
}

std::vector<double> if_finite(std::vector<double> values) {
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
    values.clear();
  return values;
}

std::vector<std::string> words_of(hid_t place, const std::string& object, const char* attribute) {
  constexpr hssize_t most_words = 16;
  constexpr std::size_t longest_word = 256;
  if (H5Aexists_by_name(place, object.c_str(), attribute, H5P_DEFAULT) <= 0) return {};
  const Handle found(H5Aopen_by_name(place, object.c_str(), attribute, H5P_DEFAULT, H5P_DEFAULT));
  const Handle type(H5Aget_type(found));
  const hssize_t count = H5Sget_simple_extent_npoints(Handle(H5Aget_space(found)));
  const std::size_t size = H5Tget_size(type);
  if (H5Tget_class(type) != H5T_STRING || count < 1 || count > most_words || size > longest_word)
    return {};

  std::vector<std::string> all;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> texts(count);
    checked(H5Aread(found, type, static_cast<void*>(texts.data())));
    for (char* text : texts) {
      all.emplace_back(text != nullptr ? text : "");
      H5free_memory(text);
    }
    return all;
  }
  std::string bytes(count * size, '\0');
  checked(H5Aread(found, type, bytes.data()));
  for (std::size_t at = 0; at < bytes.size(); at += size)
    all.emplace_back(bytes.substr(at, size).c_str());
  return all;
}

/// Returns, for each of the `rank` axes of a dataset, the scales that are attached to it.
std::vector<std::vector<hobj_ref_t>> scales_of(hid_t dataset, std::size_t rank) {
  std::vector<std::vector<hobj_ref_t>> scales(rank);
  if (H5Aexists(dataset, "DIMENSION_LIST") <= 0) return scales;
  const Handle attribute(H5Aopen(dataset, "DIMENSION_LIST", H5P_DEFAULT));
  std::vector<hvl_t> lists(rank);
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != std::ssize(lists) ||
      H5Aread(attribute, Handle(H5Tvlen_create(H5T_STD_REF_OBJ)), lists.data()) < 0)
    return scales;
  for (std::size_t axis = 0; axis < rank; ++axis) {
    const auto* first = static_cast<const hobj_ref_t*>(lists[axis].p);
    scales[axis].assign(first, first + lists[axis].len);
    H5free_memory(lists[axis].p);
  }
  return scales;
}

/// Lists the names in a group that are no links to elsewhere.
std::vector<std::string> members_of(hid_t group) {
  std::vector<std::string> names;
  const auto note = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
    auto& all = *static_cast<std::vector<std::string>*>(list);
    if (link->type == H5L_TYPE_HARD) all.emplace_back(name);
    return all.size() > most_objects ? 1 : 0;
  };
  checked(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, note, &names));
  return names;
}

/// Opens each object once, from its own group, so that the time grows only as their number does.
class DatasetFinder {
 public:
  explicit DatasetFinder(std::uint64_t file_bytes) : file_bytes_(file_bytes) {}

  void visit(hid_t group, const std::string& folder, int depth) {
    constexpr int deepest = 32;
    if (depth > deepest)
      throw InputError(fmt::format("its groups are nested deeper than the limit of {}", deepest));
    if (!is_new(group)) return;
    for (const std::string& name : members_of(group)) {
      throw_if_stopped();
      if (++objects_ > most_objects)
        throw InputError(fmt::format("it holds more than the limit of {} objects", most_objects));
      const Handle object(H5Oopen(group, name.c_str(), H5P_DEFAULT));
      if (H5Iget_type(object) == H5I_GROUP) visit(object, folder + name + '/', depth + 1);
      if (H5Iget_type(object) != H5I_DATASET) continue;
      found.push_back(header_of(object, file_bytes_));
      found.back().name = folder + name;
    }
  }

  std::vector<GridHeader> found;

 private:
  /// A group may have several names, and may hold itself.
  bool is_new(hid_t group) {
    hobj_ref_t address = 0;
    checked(H5Rcreate(&address, group, ".", H5R_OBJECT, -1));
    return groups_.insert(address).second;
  }

  std::uint64_t file_bytes_;
  std::size_t objects_ = 0;
  std::set<hobj_ref_t> groups_;
};

}  // namespace

std::unique_lock<std::recursive_mutex> lock() {
  static std::recursive_mutex mutex;
  std::unique_lock held(mutex);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // Each thread would otherwise print its errors.
  return held;
}

Handle::Handle(hid_t id) : id_(checked(id)) {}

Handle::~Handle() {
  const auto held = lock();
  H5Idec_ref(id_);
}

File::File(const std::filesystem::path& path)
    : file_(open_file(path)), size_(std::filesystem::file_size(path)) {}

std::vector<GridHeader> File::datasets() const {
  const auto held = lock();
  DatasetFinder finder(size_);
  finder.visit(file_, "", 0);
  return std::move(finder.found);
}

hid_t File::opened(const std::string& dataset) const {
  if (!open_dataset_ || open_name_ != dataset)
    open_dataset_.emplace(H5Dopen2(file_, dataset.c_str(), H5P_DEFAULT));
  open_name_ = dataset;
  return *open_dataset_;
}

std::vector<GridHeader::Coordinate> File::dimensions_of(const std::string& dataset) const {
  const auto held = lock();
  const std::vector<std::int64_t> shape = header_of(opened(dataset), size_).shape;
  std::vector<std::string> labels = words(dataset, "DIMENSION_LABELS");
  labels.resize(shape.size());
  std::vector<GridHeader::Coordinate> dimensions;
  for (const std::vector<hobj_ref_t>& scales : scales_of(opened(dataset), shape.size())) {
    const std::size_t axis = dimensions.size();
    GridHeader::Coordinate& dimension = dimensions.emplace_back();
    dimension.letter = axis_letter(labels[axis]);
    // Time often has scales that count steps, too. The first of real numbers is the one to take.
    for (const hobj_ref_t& reference : scales) {
      const Handle scale(H5Rdereference2(file_, H5P_DEFAULT, H5R_OBJECT, &reference));
      const bool is_real = H5Tget_class(Handle(H5Dget_type(scale))) == H5T_FLOAT;
      if (!is_real && scales.size() > 1) continue;
      const std::vector<std::string> name = words_of(scale, ".", "NAME");
      if (dimension.letter == 0 && !name.empty()) dimension.letter = axis_letter(name.front());
      dimension.values = if_finite(small_part(scale, size_, /*only_last_axis=*/false));
      if (std::ssize(dimension.values) != shape[axis]) dimension.values.clear();
      break;
    }
  }
  const auto says_something = [](const GridHeader::Coordinate& dimension) {
    return dimension.letter != 0 || !dimension.values.empty();
  };
  if (std::ranges::none_of(dimensions, says_something)) dimensions.clear();
  return dimensions;
}

std::vector<double> File::first_row(const std::string& dataset) const {
  const auto held = lock();
  return if_finite(small_part(opened(dataset), size_, /*only_last_axis=*/true));
}

std::vector<double> File::all_values(const std::string& dataset) const {
  const auto held = lock();
  return small_part(opened(dataset), size_, /*only_last_axis=*/false);
}

void File::read(const std::string& dataset, const std::vector<hsize_t>& start,
                const std::vector<hsize_t>& count, float* out) const {
  const auto held = lock();
  const Handle stored(H5Dget_space(opened(dataset)));
  if (H5Sget_simple_extent_ndims(stored) != std::ssize(count))
    throw InputError("it has changed since it was opened");
  checked(
      H5Sselect_hyperslab(stored, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
  const Handle wanted(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
  checked(H5Dread(opened(dataset), H5T_NATIVE_FLOAT, wanted, stored, H5P_DEFAULT, out));
}

std::vector<std::string> File::words(const std::string& object, const char* attribute) const {
  const auto held = lock();
  return words_of(file_, object, attribute);
}

std::optional<double> File::number(const std::string& object, const char* attribute) const {
  const auto held = lock();
  if (H5Aexists_by_name(file_, object.c_str(), attribute, H5P_DEFAULT) <= 0) return std::nullopt;
  const Handle found(H5Aopen_by_name(file_, object.c_str(), attribute, H5P_DEFAULT, H5P_DEFAULT));
  double value = 0;
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(found))) != 1 ||
      H5Aread(found, H5T_NATIVE_DOUBLE, &value) < 0)
    return std::nullopt;
  return value;
}

}  // namespace billow::hdf5
