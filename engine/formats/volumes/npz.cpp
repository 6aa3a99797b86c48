#include "formats/volumes/npz.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <memory>
#include <tuple>

#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"
#include "formats/volumes/npy.hpp"

namespace billow {
namespace {

using Zip = std::shared_ptr<zip_t>;

Zip open_zip(const std::filesystem::path& path) {
  int error = 0;
  zip_t* archive = zip_open(path.c_str(), ZIP_RDONLY, &error);
  if (archive != nullptr) return {archive, &zip_discard};
  throw InputError(error == ZIP_ER_OPEN || error == ZIP_ER_NOENT
                       ? "it cannot be opened"
                       : "it is truncated, or not a zip archive of NumPy arrays");
}

class ZipMember final : public ByteStream {
 public:
  ZipMember(Zip archive, const std::string& name)
      : ByteStream(0),
        archive_(std::move(archive)),
        file_(zip_fopen(archive_.get(), name.c_str(), 0), &zip_fclose) {
    zip_stat_t entry;
    if (!file_ || zip_stat(archive_.get(), name.c_str(), 0, &entry) != 0)
      throw InputError(zip_strerror(archive_.get()));
    check_compression(entry.comp_size, entry.size);
    size_ = entry.size;
  }

 private:
  std::size_t fetch(void* data, std::size_t size) override {
    const zip_int64_t count = zip_fread(file_.get(), data, size);
    if (count < 0)
      throw InputError(fmt::format("it is damaged ({})", zip_file_strerror(file_.get())));
    return count;
  }

  Zip archive_;
  std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file_;
};

/// PhiFlow saves a field as the array "data", and the names of its axes beside it. A vector's
/// components are in the order of those axes.
void recognise_phiflow(const Zip& archive, std::vector<GridHeader>& headers) {
  const auto words_in = [&](const std::string& name) -> std::vector<std::string> {
    if (std::ranges::count(headers, name, &GridHeader::name) == 0) return {};
    ZipMember stream(archive, name + ".npy");
    return read_npy_words(stream);
  };
  const std::vector<std::string> names = words_in("dim_names");
  const auto found = std::ranges::find(headers, "data", &GridHeader::name);
  if (names.empty() || found == headers.end() || found->shape.size() != names.size()) return;

  std::string space;
  for (const std::string& name : names) {
    if (name == "x" || name == "y" || name == "z") space += name;
  }
  const bool skips_an_axis = space.size() == 2 && space.find('z') != std::string::npos;
  const char first = space.empty() ? 'x' : std::ranges::min(space);
  std::string letters;
  GridHeader field = *found;
  for (const std::string& name : names) {
    if (name.size() == 1 && space.find(name) != std::string::npos) {
      letters += skips_an_axis ? (name[0] == first ? 'x' : 'y') : name[0];
      field.layout.components += letters.back();
    } else if (name.ends_with("vector")) {
      letters += 'c';
    } else {
      letters += name == "t" || name == "time" || name == "frames" ? 't' : 'b';
    }
  }
  field.layout.axes = long_axis_letters(field.shape, letters);
  field.is_staggered = words_in("field_type") == std::vector<std::string>{"StaggeredGrid"};
  if (space.size() >= 2) headers = {field};
}

zip_buffer_fragment_t fragment(const void* data, std::size_t size) {
  return {static_cast<zip_uint8_t*>(const_cast<void*>(data)), size};  // libzip only reads it.
}

}  // namespace

void write_npz(const std::filesystem::path& path, std::span<const NamedArray> arrays) {
  replace_file(path, [&](const std::filesystem::path& partial) {
    const auto fail = [&](const char* cause) {
      throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), cause));
    };
    std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
        zip_open(partial.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr), &zip_discard);
    if (!archive) fail("it cannot be opened");

    std::vector<std::string> headers;
    headers.reserve(arrays.size());
    for (const auto& [name, array, refinement] : arrays) {
      const std::string& header = headers.emplace_back(npy_header(array));
      const std::array parts{fragment(header.data(), header.size()),
                             fragment(array.values.data(), array.values.size() * sizeof(float))};
      zip_source_t* source =
          zip_source_buffer_fragment(archive.get(), parts.data(), parts.size(), 0);
      const zip_int64_t entry = zip_file_add(archive.get(), (name + ".npy").c_str(), source, 0);
      if (entry < 0) {
        zip_source_free(source);
        fail(zip_strerror(archive.get()));
      }
      // Deflate removes empty space quickly, but spends seconds to take a tenth off dense floats.
      const auto zeros = std::count(array.values.begin(), array.values.end(), 0.0F);
      const bool sparse = zeros > std::ssize(array.values) / 4;
      zip_set_file_compression(archive.get(), entry, sparse ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 1);
      // The date is fixed, so that equal arrays give equal files.
      constexpr zip_uint16_t first_of_january_1980 = 0x21;
      zip_file_set_dostime(archive.get(), entry, 0, first_of_january_1980, 0);
    }
    if (zip_close(archive.get()) != 0) fail(zip_strerror(archive.get()));
    std::ignore = archive.release();  // Closing has freed it.
  });
}

std::vector<GridHeader> read_npz_headers(const std::filesystem::path& path) {
  const Zip archive = open_zip(path);
  const zip_int64_t count = zip_get_num_entries(archive.get(), 0);
  check_array_count(count);
  std::vector<GridHeader> headers;
  for (zip_int64_t i = 0; i < count; ++i) {
    const char* found = zip_get_name(archive.get(), i, 0);
    const std::string member = found != nullptr ? found : "";
    if (!member.ends_with(".npy")) continue;
    with_error_context(shortened(member, 60), [&] {
      ZipMember stream(archive, member);
      headers.push_back(read_npy_header(stream));
    });
    headers.back().name = member.substr(0, member.rfind('.'));
  }
  recognise_phiflow(archive, headers);
  take_coordinates(headers, [&](const GridHeader& header) {
    return std::make_unique<ZipMember>(archive, header.name + ".npy");
  });
  return headers;
}

std::unique_ptr<ByteStream> open_npz_array(const std::filesystem::path& path,
                                           const GridHeader& header) {
  return std::make_unique<ZipMember>(open_zip(path), header.name + ".npy");
}

}  // namespace billow
