#include "formats/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include "core/error.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

constexpr int deepest_nesting = 16;

/// Where the string or comment that starts at `i` ends; `i` itself if none starts there.
std::size_t end_of_text(std::string_view text, std::size_t i) {
  if (text[i] == '"') {
    for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
    return i;
  }
  if (text.substr(i, 2) == "//") return std::min(text.find_first_of("\r\n", i), text.size());
  if (text.substr(i, 2) == "/*") return std::min(text.find("*/", i + 2), text.size()) + 1;
  return i;
}

/// Turns each comma between a value and a closing bracket into a space, so no position moves.
void blank_trailing_commas(std::string& text) {
  char previous = '[';
  std::size_t comma = std::string::npos;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const std::size_t start = std::exchange(i, end_of_text(text, i));
    if ((c == '/' && i != start) || c == ' ' || c == '\t' || c == '\r' || c == '\n') continue;
    if ((c == ']' || c == '}') && comma != std::string::npos) text[comma] = ' ';
    const bool after_value = std::string_view("[{,:").find(previous) == std::string_view::npos;
    comma = c == ',' && after_value ? i : std::string::npos;
    previous = c;
  }
}

void append_formatted(const Json& json, int depth, std::string& out) {
  const bool is_flat =
      std::none_of(json.begin(), json.end(), [](const Json& item) { return item.is_structured(); });
  if (!json.is_structured() || json.empty()) {
    out += json.dump();
    return;
  }
  const bool one_line = json.is_array() && is_flat;
  const auto new_line = [&](int level) {
    if (!one_line) out.append("\n").append(2 * static_cast<std::size_t>(level), ' ');
  };
  out += json.is_array() ? '[' : '{';
  bool first = true;
  for (const auto& item : json.items()) {
    if (!std::exchange(first, false)) out += one_line ? ", " : ",";
    new_line(depth + 1);
    if (json.is_object()) out += Json(item.key()).dump() + ": ";
    append_formatted(item.value(), depth + 1, out);
  }
  new_line(depth);
  out += json.is_array() ? ']' : '}';
}

}  // namespace

Json parse_json(std::string_view bytes) {
  std::string text = to_utf8(bytes);
  blank_trailing_commas(text);

  std::vector<std::set<std::string>> keys;
  const auto check = [&](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > deepest_nesting) {
      throw InputError(fmt::format("the JSON is nested more than {} deep", deepest_nesting));
    }
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key && !keys.back().insert(value.get<std::string>()).second) {
      throw InputError(fmt::format("the key {} is given twice", excerpt(value)));
    }
    return true;
  };
  try {
    return Json::parse(text, check, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::exception& error) {
    if (const std::optional<std::size_t> place = first_invalid_utf8(text)) {
      const std::string_view before = std::string_view(text).substr(0, *place);
      throw InputError(fmt::format("line {} is not UTF-8; save the file as UTF-8",
                                   std::ranges::count(before, '\n') + 1));
    }
    // Drops the library's "[json.exception.parse_error.101] " and keeps the line and column.
    constexpr std::size_t max_message_length = 240;
    const std::string_view message = error.what();
    throw InputError(shortened(message.substr(message.find("] ") + 2), max_message_length));
  }
}

std::string format_json(const Json& json) {
  std::string out;
  append_formatted(json, 0, out);
  return out + '\n';
}

Json to_json_number(double number) {
  return number == std::floor(number) ? Json(static_cast<std::int64_t>(number)) : Json(number);
}

std::string excerpt(const Json& value) {
  constexpr std::size_t max_length = 60;
  return shortened(
      value.dump(/*indent=*/-1, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace),
      max_length);
}

}  // namespace billow
