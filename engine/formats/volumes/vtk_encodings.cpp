#include "formats/volumes/vtk_encodings.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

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

class TextFloats final : public BlockStream {
 public:
  TextFloats(std::unique_ptr<ByteStream> inner, std::uint64_t size)
      : BlockStream(size), text_(std::move(inner)) {}

 private:
  void next_block(std::string& bytes) override {
    constexpr std::size_t longest_number = 400;
    word_.clear();
    for (char c = text_.next_not_blank();
         c != 0 && !ElementText::is_blank(c) && word_.size() < longest_number; c = text_.next()) {
      if (c != '+') word_ += c;
    }
    if (word_.empty()) return;
    double value = 0;
    const auto [end, error] = std::from_chars(word_.data(), word_.data() + word_.size(), value);
    if (error == std::errc::invalid_argument || end != word_.data() + word_.size())
      throw InputError(fmt::format("\"{}\" is no number", shortened(word_, 30)));
    constexpr double largest = std::numeric_limits<float>::max();
    append_number(bytes, static_cast<float>(std::clamp(value, -largest, largest)));
  }

  ElementText text_;
  std::string word_;
};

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

class VtkBlocks final : public BlockStream {
 public:
  VtkBlocks(std::unique_ptr<ByteStream> inner, const GridHeader::Encoding& encoding,
            std::uint64_t size)
      : BlockStream(size), inner_(std::move(inner)), encoding_(encoding), left_(size) {
    if (!encoding.wrapping.is_compressed) {
      require_total(length());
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
    uLongf size = std::min(left_, block_size_);
    left_ -= size;
    if (!encoding_.wrapping.is_compressed) {
      bytes = inner_->read_up_to(size);
      return;
    }
    constexpr std::uint64_t slack = 1000;
    const std::uint64_t packed_size = packed_sizes_.at(next_++);
    if (packed_size > compressBound(size) + slack)
      throw InputError("its compressed data are damaged");
    check_compression(packed_size, size);
    const std::string packed = inner_->read_up_to(packed_size);
    if (packed.size() < packed_size) throw InputError("it is truncated");
    bytes.resize(size);
    if (uncompress(reinterpret_cast<Bytef*>(bytes.data()), &size,
                   reinterpret_cast<const Bytef*>(packed.data()), packed.size()) != Z_OK ||
        size != bytes.size())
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

std::unique_ptr<ByteStream> floats_from_text(std::unique_ptr<ByteStream> inner,
                                             std::uint64_t size) {
  return std::make_unique<TextFloats>(std::move(inner), size);
}

std::unique_ptr<ByteStream> base64_decoded(std::unique_ptr<ByteStream> inner) {
  return std::make_unique<Base64Bytes>(std::move(inner));
}

std::unique_ptr<ByteStream> vtk_block_contents(std::unique_ptr<ByteStream> inner,
                                               const GridHeader::Encoding& encoding,
                                               std::uint64_t size) {
  return std::make_unique<VtkBlocks>(std::move(inner), encoding, size);
}

std::string to_vtk_blocks(std::string_view bytes) {
  constexpr std::size_t block_size = 1 << 18;
  std::vector<std::string> blocks((bytes.size() + block_size - 1) / block_size);
  parallel_for(static_cast<int>(blocks.size()), 1, [&](int index) {
    blocks[index] = zlib_packed(bytes.substr(index * block_size, block_size));
  });
  std::string all;
  append_number(all,
                std::array<std::uint64_t, 3>{blocks.size(), block_size, bytes.size() % block_size});
  for (const std::string& block : blocks) append_number<std::uint64_t>(all, block.size());
  for (const std::string& block : blocks) all += block;
  return all;
}

}  // namespace billow
