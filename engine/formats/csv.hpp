#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace billow {

/// Text as one CSV cell: quoted, and kept from being read as a spreadsheet's formula.
std::string csv_cell(std::string_view text);

/// Splits a table into rows of trimmed cells, which may be quoted. Any line ending will do, and
/// empty lines are left out.
std::vector<std::vector<std::string>> parse_csv(std::string_view text);

}  // namespace billow
