// The layers in which VTK's files wrap an array. Each reads on from where `inner` stands.

#include "formats/volumes/vtk_encodings.hpp"

#include <fmt/format.h>
#include <zlib.h>

#ifdef BILLOW_HAS_LZ4
#include <lz4.h>
#endif

#include <algorithm>
#include <array>
#include <limits>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"
#include "formats/volumes/dense.hpp"

namespace billow {
namespace {

using Compression = GridHeader::Wrapping::Compression;

/// Returns whether `packed` gives exactly as many bytes as `bytes` has.
bool unpack(Compression compression, const std::string& packed, std::string& bytes) {
  if (compression == Compression::lz4) {
#ifdef BILLOW_HAS_LZ4
    return LZ4_decompress_safe(packed.data(), bytes.data(), static_cast<int>(packed.size()),
                               static_cast<int>(bytes.size())) == std::ssize(bytes);
#else
    throw InputError(needs_library("its compression", "LZ4", "liblz4-dev"));
#endif
  }
  uLongf size = bytes.size();
  return uncompress(reinterpret_cast<Bytef*>(bytes.data()), &size,
                    reinterpret_cast<const Bytef*>(packed.data()), packed.size()) == Z_OK &&
         size == bytes.size();
}

/// A stream whose bytes are made a block at a time, as by a decoder.
class BlockStream : public ByteStream {
 protected:
  using ByteStream::ByteStream;
  /// Appends the next bytes to `bytes`, which is empty. It appends none at the end.
  virtual void next_block(std::string& bytes) = 0;

 private:
  std::size_t fetch(void* data, std::size_t size) final {
    size = std::min<std::uint64_t>(size, size_ - position_);
    std::size_t done = 0;
    while (done < size) {
      if (used_ == block_.size()) {
        block_.clear();
        used_ = 0;
        next_block(block_);
        if (block_.empty()) break;
      }
      const std::size_t count = block_.copy(static_cast<char*>(data) + done, size - done, used_);
      used_ += count;
      done += count;
    }
    return done;
  }

  std::string block_;
  std::size_t used_ = 0;
};

/// Reads the text of an XML element, which ends at the next tag, a block at a time.
class ElementText {
 public:
  explicit ElementText(std::unique_ptr<ByteStream> inner) : inner_(std::move(inner)) {}

  /// Returns 0 at the end.
  char next() {
    constexpr std::size_t block_size = 1 << 14;
    if (used_ == block_.size()) {
      throw_if_stopped();
      block_ = inner_->read_up_to(block_size);
      used_ = 0;
    }
    return block_.empty() || block_[used_] == '<' ? '\0' : block_[used_++];
  }

  char next_not_blank() {
    char c = next();
    while (is_blank(c)) c = next();
    return c;
  }

  static bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }

 private:
  std::unique_ptr<ByteStream> inner_;
  std::string block_;
  std::size_t used_ = 0;
};

/// Parses numbers with blanks between into `size` bytes of doubles.
class TextNumbers final : public BlockStream {
 public:
  TextNumbers(std::unique_ptr<ByteStream> inner, std::uint64_t size)
      : BlockStream(size), text_(std::move(inner)) {}

 private:
  void next_block(std::string& bytes) override {
    constexpr std::size_t longest_number = 400;
    word_.clear();
    for (char c = text_.next_not_blank();
         c != 0 && !ElementText::is_blank(c) && word_.size() < longest_number; c = text_.next())
      word_ += c;
    if (word_.empty()) return;
    const std::optional<double> value = parse_number(word_);
    if (!value) throw InputError(fmt::format("\"{}\" is no number", shortened(word_, 30)));
    append_number(bytes, *value);
  }

  ElementText text_;
  std::string word_;
};

/// Decodes base64, which may be several padded runs in a row.
class Base64Bytes final : public BlockStream {
 public:
  explicit Base64Bytes(std::unique_ptr<ByteStream> inner)
      : BlockStream(std::numeric_limits<std::uint64_t>::max()), text_(std::move(inner)) {}

 private:
  void next_block(std::string& bytes) override {
    static constexpr auto values = [] {
      constexpr std::string_view alphabet =
          "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
      std::array<int, 256> table{};
      table.fill(-1);
      for (int value = 0; const char letter : alphabet)
        table[static_cast<unsigned char>(letter)] = value++;
      return table;
    }();
    std::uint32_t bits = 0;
    int letters = 0;
    for (int i = 0; i < 4; ++i) {
      const char c = text_.next_not_blank();
      const int value = values[static_cast<unsigned char>(c)];
      if (value < 0 && c != '=' && c != 0) throw InputError("its base64 data are damaged");
      bits = bits << 6U | std::max(value, 0);
      letters += value >= 0 ? 1 : 0;
    }
    for (int i = 0; i < letters - 1; ++i) bytes += static_cast<char>(bits >> (16 - 8 * i));
  }

  ElementText text_;
};

/// Reads the lengths that come before an array's `size` bytes, and unpacks any blocks.
class VtkBlocks final : public BlockStream {
 public:
  VtkBlocks(std::unique_ptr<ByteStream> inner, const GridHeader::Encoding& encoding,
            std::uint64_t size)
      : BlockStream(size), inner_(std::move(inner)), encoding_(encoding), left_(size) {
    if (encoding.wrapping.compression == Compression::none) {
      if (encoding.wrapping.length_bytes > 0) require_total(length());
      return;
    }
    constexpr std::uint64_t largest_block = 1 << 28;
    constexpr std::uint64_t most_blocks = 1 << 22;
    const std::uint64_t blocks = length();
    block_size_ = length();
    const std::uint64_t last = length();
    if (blocks == 0 || blocks > most_blocks || block_size_ > largest_block || last > block_size_) {
      throw InputError(
          fmt::format("an array claims {} blocks of {} bytes; the limits are {} and {}", blocks,
                      block_size_, most_blocks, largest_block));
    }
    require_total((blocks - 1) * block_size_ + (last > 0 ? last : block_size_));
    while (packed_sizes_.size() < blocks) packed_sizes_.push_back(length());
  }

 private:
  void require_total(std::uint64_t stated) const {
    if (stated != size_)
      throw InputError(
          fmt::format("an array has {} bytes, where its extent needs {}", stated, size_));
  }

  std::uint64_t length() {
    std::array<char, sizeof(std::uint64_t)> bytes{};
    const int width = encoding_.wrapping.length_bytes;
    inner_->read(bytes.data(), width);
    if (encoding_.big_endian) std::reverse(bytes.begin(), bytes.begin() + width);
    return number_at<std::uint64_t>({bytes.data(), bytes.size()}, 0);
  }

  void next_block(std::string& bytes) override {
    const std::uint64_t size = std::min(left_, block_size_);
    left_ -= size;
    if (encoding_.wrapping.compression == Compression::none) {
      bytes = inner_->read_up_to(size);
      return;
    }
    constexpr std::uint64_t slack = 1000;
    const std::uint64_t packed_size = packed_sizes_.at(next_++);
    if (packed_size > size + size / 100 + slack)
      throw InputError("its compressed data are damaged");
    check_compression(packed_size, size);
    const std::string packed = inner_->read_up_to(packed_size);
    if (packed.size() < packed_size) throw InputError("it is truncated");
    bytes.resize(size);
    if (!unpack(encoding_.wrapping.compression, packed, bytes))
      throw InputError("its compressed data are damaged");
  }

  std::unique_ptr<ByteStream> inner_;
  GridHeader::Encoding encoding_;
  std::uint64_t left_;
  std::uint64_t block_size_ = 1 << 16;
  std::vector<std::uint64_t> packed_sizes_;
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<ByteStream> unwrap_vtk_array(std::unique_ptr<ByteStream> file,
                                             const GridHeader& header) {
  const GridHeader::Wrapping& wrapping = header.encoding.wrapping;
  file->skip_to(wrapping.place);
  if (wrapping.past_underscore) {
    constexpr std::uint64_t most_blanks = 1000;
    while (file->number<char>() != '_') {
      if (file->position() > wrapping.place + most_blanks)
        throw InputError("its appended data have no start");
    }
    file->skip_to(file->position() + *wrapping.past_underscore);
  }
  const std::uint64_t size = end_of_array(header);
  if (wrapping.form == GridHeader::Wrapping::Form::ascii)
    return std::make_unique<TextNumbers>(std::move(file), size);
  if (wrapping.form == GridHeader::Wrapping::Form::base64)
    file = std::make_unique<Base64Bytes>(std::move(file));
  return std::make_unique<VtkBlocks>(std::move(file), header.encoding, size);
}

}  // namespace billow
