#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

namespace billow {

using Json = nlohmann::ordered_json;

/// Parses JSON as people save it: UTF-8 or UTF-16, with or without a byte-order mark, and with
/// comments and trailing commas. Throws `InputError` with the line and column of a fault, and for a
/// key given twice or nesting deeper than any preset needs.
Json parse_json(std::string_view bytes);

/// Formats JSON with indentation, keeping each flat list on one line.
std::string format_json(const Json& json);

/// A whole number is written with no point.
Json to_json_number(double number);

/// A value on one line and cut to a length that suits a message.
std::string excerpt(const Json& value);

}  // namespace billow
