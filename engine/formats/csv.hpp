#pragma once

#include <string>
#include <string_view>

namespace billow {

/// Text as one CSV cell: quoted, and kept from being read as a spreadsheet's formula.
inline std::string csv_cell(std::string_view text) {
  const bool like_a_formula = text.find_first_of("=+-@\t\r") == 0;
  std::string cell = like_a_formula ? "\"'" : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace billow
