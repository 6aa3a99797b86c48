#include "formats/volumes/hdf5_library.hpp"

#include <fmt/format.h>

#include <array>
#include <mutex>

#include "core/error.hpp"
#include "formats/text.hpp"

namespace billow::hdf5 {
namespace {

constexpr std::size_t chunk_cache_bytes = 1 << 26;
constexpr double largest_chunk = 256e6;

/// The library is not thread-safe in every build, so each use of it holds this lock.
[[nodiscard]] std::unique_lock<std::recursive_mutex> lock() {
  static std::recursive_mutex mutex;
  std::unique_lock held(mutex);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // Each thread would otherwise print its errors.
  return held;
}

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
    if (H5Zfilter_avail(filter) <= 0)
      return fmt::format(
          "it is compressed by the filter {} ({}), which this HDF5 lacks; save it with gzip",
          filter, name.data());
  }
  return "";
}

}  // namespace

Handle::Handle(hid_t id) : id_(checked(id)) {}

Handle::~Handle() {
  const auto held = lock();
  H5Idec_ref(id_);
}

File::File(const std::filesystem::path& path)
    : file_(open_file(path)), size_(std::filesystem::file_size(path)) {}

std::vector<std::string> File::datasets() const {
  static constexpr std::size_t most_objects = 200'000;
  const auto held = lock();
  std::vector<std::string> objects;
  const auto note = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
    auto& names = *static_cast<std::vector<std::string>*>(list);
    if (link->type == H5L_TYPE_HARD) names.emplace_back(name);
    return names.size() > most_objects ? 1 : 0;
  };
  if (checked(H5Lvisit(file_, H5_INDEX_NAME, H5_ITER_INC, note, &objects)) > 0)
    throw InputError(fmt::format("it holds more than the limit of {} objects", most_objects));
  std::erase_if(objects, [&](const std::string& name) {
    return H5Iget_type(Handle(H5Oopen(file_, name.c_str(), H5P_DEFAULT))) != H5I_DATASET;
  });
  return objects;
}

hid_t File::opened(const std::string& dataset) const {
  if (!open_dataset_ || open_name_ != dataset)
    open_dataset_.emplace(H5Dopen2(file_, dataset.c_str(), H5P_DEFAULT));
  open_name_ = dataset;
  return *open_dataset_;
}

GridHeader File::header_of(const std::string& dataset) const {
  const auto held = lock();
  const Handle space(H5Dget_space(opened(dataset)));
  std::array<hsize_t, H5S_MAX_RANK> lengths{};
  const int rank = checked(H5Sget_simple_extent_dims(space, lengths.data(), nullptr));
  GridHeader header{.name = dataset, .shape = {lengths.begin(), lengths.begin() + rank}};
  header.fault = obstacle_to_reading(opened(dataset), rank);

  // Values that were never written take no room, so a tiny file could claim to hold any number.
  constexpr double harmless_values = 1e8;
  constexpr double most_values_a_byte = 1000;
  double values = 1;
  for (int axis = 0; axis < rank; ++axis) values *= static_cast<double>(lengths[axis]);
  if (values == 0) header.fault = "it is empty";
  if (values > std::max(harmless_values, most_values_a_byte * static_cast<double>(size_)))
    header.fault = fmt::format("it claims {:.3g} values in a file of {} bytes", values, size_);
  if (!header.fault.empty()) header.kind = GridHeader::Kind::other;
  return header;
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
  constexpr hssize_t most_words = 16;
  constexpr std::size_t longest_word = 256;
  const auto held = lock();
  if (H5Aexists_by_name(file_, object.c_str(), attribute, H5P_DEFAULT) <= 0) return {};
  const Handle found(H5Aopen_by_name(file_, object.c_str(), attribute, H5P_DEFAULT, H5P_DEFAULT));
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

std::optional<bool> File::flag(const std::string& object, const char* attribute) const {
  const auto held = lock();
  if (H5Aexists_by_name(file_, object.c_str(), attribute, H5P_DEFAULT) <= 0) return std::nullopt;
  const Handle found(H5Aopen_by_name(file_, object.c_str(), attribute, H5P_DEFAULT, H5P_DEFAULT));
  int value = 0;
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(found))) != 1 ||
      H5Aread(found, H5T_NATIVE_INT, &value) < 0)
    return std::nullopt;
  return value != 0;
}

}  // namespace billow::hdf5
