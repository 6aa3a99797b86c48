#include "formats/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <limits>
#include <numeric>
#include <sstream>
#include <vector>

#include "core/error.hpp"
#include "formats/checksums.hpp"

namespace billow {
namespace {

/// Converts to UTF-8 as far as the bytes are valid. Returns the text, and how many bytes are left.
std::pair<std::string, std::size_t> convert_prefix(std::string bytes, const char* encoding) {
  std::string text(bytes.size() * 2, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) != -1) {
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
  }
  text.resize(text.size() - out_left);
  return {text, in_left};
}

std::string convert(const std::string& bytes, const char* encoding) {
  auto [text, left] = convert_prefix(bytes, encoding);
  if (left != 0) throw InputError(std::string("the text is not valid ") + encoding);
  return std::move(text);
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(letter) == lower(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string to_utf8(std::string_view bytes) {
  std::string text(bytes);
  // Without a byte-order mark, UTF-16 is recognised by the zero byte of its first character, which
  // is ASCII in every format that is read.
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) {
    text = convert(text, "UTF-16LE");
  } else if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0)) {
    text = convert(text, "UTF-16BE");
  }
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  while (text.starts_with(mark)) text.erase(0, mark.size());
  return text;
}

std::string lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string plain_word(std::string_view text) { return lower_case(std::string(trimmed(text))); }

std::string_view take_word(std::string_view& text) {
  const auto is_blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  const std::string_view::const_iterator begin = std::ranges::find_if_not(text, is_blank);
  const std::string_view::const_iterator end = std::find_if(begin, text.end(), is_blank);
  text = {end, text.end()};
  return {begin, end};
}

std::optional<double> parse_number(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc::invalid_argument || end != word.data() + word.size()) return std::nullopt;
  const bool is_tiny =
      word.find("e-") != std::string_view::npos || word.find("E-") != std::string_view::npos;
  if (error == std::errc::result_out_of_range && !is_tiny)
    return std::numeric_limits<double>::infinity();
  return value;
}

std::vector<std::string> items_between_commas(const std::string& text) {
  std::vector<std::string> items;
  std::istringstream list(text);
  for (std::string item; std::getline(list >> std::ws, item, ',');)
    items.emplace_back(trimmed(item));
  return items;
}

std::optional<std::size_t> first_invalid_utf8(std::string_view text) {
  const std::size_t left = convert_prefix(std::string(text), "UTF-8").second;
  return left > 0 ? std::optional(text.size() - left) : std::nullopt;
}

std::string shortened(std::string_view text, std::size_t length) {
  if (text.size() <= length) return std::string(text);
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;
  return std::string(text.substr(0, length)) + "...";
}

std::string_view nearest_word(std::string_view word, std::span<const std::string> candidates) {
  constexpr std::size_t max_length = 100;
  word = word.substr(0, max_length);
  const auto distance = [&](std::string_view candidate) {
    // "gamma" is near "transfer.gamma": leaving out the section costs one edit.
    const std::string_view last = candidate.substr(candidate.rfind('.') + 1);
    return std::min(edit_distance(word, candidate), edit_distance(word, last) + 1);
  };
  return *std::min_element(candidates.begin(), candidates.end(),
                           [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
}

std::string listed(std::span<const std::string> words, std::string_view conjunction) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 < words.size() ? ", " : fmt::format(" {} ", conjunction);
    text += words[i];
  }
  return text;
}

std::string fingerprint(std::string_view text) { return Checksum().add(text).text(); }

}  // namespace billow
