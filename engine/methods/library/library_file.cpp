#include "methods/library/library_file.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <numeric>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/checksummed.hpp"

namespace billow {
namespace {

constexpr ChecksummedFormat library_format{
    .magic = "BILLOWPL", .version = 1, .name = "patch library"};
constexpr std::uint64_t first_content = ChecksummedFormat::header_size + sizeof(std::uint64_t);
constexpr std::uint64_t largest_index = 400'000'000;

std::string encode_index(const LibraryIndex& index) {
  const Networks* networks = index.describer.networks();
  std::string bytes;
  append_number(bytes, std::int32_t{index.describer.dim()});
  append_number(bytes, std::int32_t{index.resolution});
  append_text(bytes, index.recipe);
  append_text(bytes, networks != nullptr ? networks->encode() : "");
  append_number(bytes, static_cast<std::int32_t>(index.clips.size()));
  for (const Clip& clip : index.clips) {
    append_number(bytes, std::int32_t{clip.length()});
    for (const Clip::Stored& frame : clip.frames) append_number(bytes, frame);
    for (const Descriptor& descriptor : clip.descriptors) append_halves(bytes, descriptor);
  }
  return library_format.seal(bytes);
}

}  // namespace

/// Containers grow as their items are read, so a damaged count cannot cause a huge allocation.
LibraryIndex decode_library_index(std::string_view bytes, std::uint64_t end_of_contents) {
  constexpr int most = std::numeric_limits<int>::max();
  const std::unique_ptr<ByteStream> stream = bytes_in_memory(library_format.open(bytes));
  const int dim = read_count(*stream, "dimension", 2, 3);
  const int resolution =
      read_count(*stream, "patch resolution", 2, LibraryOptions::most_resolution);
  std::string recipe = read_text(*stream);
  const std::string weights = read_text(*stream);
  LibraryIndex index{std::move(recipe),
                     weights.empty() ? Describer(dim) : Describer(Networks::decode(weights)),
                     resolution};
  if (index.describer.dim() != dim) throw InputError("its weights are for another dimension");

  for (int clips = read_count(*stream, "number of patches", 1, most); clips > 0; --clips) {
    Clip& clip = index.clips.emplace_back();
    for (int frames = read_count(*stream, "length of a patch", 1, most); frames > 0; --frames) {
      const auto& frame = clip.frames.emplace_back(stream->number<Clip::Stored>());
      if (frame.offset > end_of_contents || frame.size > end_of_contents - frame.offset)
        throw InputError("it is damaged: a patch lies outside it");
    }
    for (int frame = 0; frame < clip.length(); frame += Clip::stride)
      clip.descriptors.push_back(read_halves(*stream, index.describer.length()));
  }
  stream->require_end();
  index.checksum = ChecksummedFormat::checksum_in(bytes);
  return index;
}

LibraryWriter::LibraryWriter(const std::filesystem::path& path) : file_(path, std::ios::binary) {
  write(library_format.header().append(sizeof(std::uint64_t), '\0'));
}

/// Each value is stored as its difference from the one before, which packs smooth smoke better.
std::string LibraryWriter::pack(const PatchContent& content) {
  std::vector<std::uint8_t> steps(content.values.size());
  std::adjacent_difference(content.values.begin(), content.values.end(), steps.begin());
  return zlib_packed({reinterpret_cast<const char*>(steps.data()), steps.size()});
}

Clip::Stored LibraryWriter::add(std::string_view packed) {
  const Clip::Stored stored{size_, static_cast<std::uint32_t>(packed.size()), checksum_of(packed)};
  write(packed);
  return stored;
}

void LibraryWriter::finish(const LibraryIndex& index) {
  std::string place;
  append_number(place, size_);
  const std::string encoded = encode_index(index);
  if (encoded.size() > largest_index)
    throw InputError(fmt::format(
        "the library's descriptors take more than the limit of {} bytes; lower library.frames",
        largest_index));
  write(encoded);
  file_.seekp(ChecksummedFormat::header_size);
  write(place);
}

void LibraryWriter::write(std::string_view bytes) {
  if (!(file_ << bytes).flush()) throw std::system_error(errno, std::generic_category());
  size_ += bytes.size();
}

Library::Library(std::filesystem::path path)
    : path_(std::move(path)),
      index_(with_error_context(path_.string(), [&] { return read_index(); })) {}

LibraryIndex Library::read_index() const {
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(path_, error);
  if (error) throw InputError(error.message());
  file_.open(path_, std::ios::binary);
  if (!file_) throw InputError(std::generic_category().message(errno));
  library_format.require_header(read_bytes(0, std::min(size, first_content)));
  const auto start =
      number_at<std::uint64_t>(read_bytes(0, first_content), ChecksummedFormat::header_size);
  if (start >= size) throw InputError("it is truncated: its index is missing");
  if (start < first_content || size - start > largest_index ||
      read_bytes(start, std::min<std::uint64_t>(size - start, ChecksummedFormat::header_size)) !=
          library_format.header())
    throw InputError("it is damaged or truncated: its index is not where its header says");
  return decode_library_index(read_bytes(start, size - start), start);
}

std::string Library::read_bytes(std::uint64_t offset, std::uint64_t size) const {
  std::string bytes(size, '\0');
  const std::lock_guard lock(mutex_);
  file_.clear();
  if (!file_.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes)))
    throw InputError("it is truncated");
  return bytes;
}

std::string Library::read_packed(int clip, int frame) const {
  return with_error_context(path_.string(), [&] {
    const Clip::Stored& stored = index_.clips.at(clip).frames.at(frame);
    std::string packed = read_bytes(stored.offset, stored.size);
    if (checksum_of(packed) != stored.checksum)
      throw InputError(
          fmt::format("it is damaged: the checksum of frame {} of patch {} is wrong", frame, clip));
    return packed;
  });
}

PatchContent Library::read(int clip, int frame) const {
  const std::string packed = read_packed(clip, frame);
  PatchContent content(index_.content_size());
  uLongf size = content.values.size();
  if (uncompress(content.values.data(), &size, reinterpret_cast<const Bytef*>(packed.data()),
                 packed.size()) != Z_OK ||
      size != content.values.size())
    throw InputError(
        fmt::format("{}: it is damaged: patch {} does not unpack", path_.string(), clip));
  std::partial_sum(content.values.begin(), content.values.end(), content.values.begin());
  return content;
}

void Library::verify() const {
  for (int clip = 0; clip < std::ssize(index_.clips); ++clip) {
    throw_if_stopped();
    for (int frame = 0; frame < index_.clips[clip].length(); ++frame) read_packed(clip, frame);
  }
}

}  // namespace billow
