#include "formats/csv.hpp"

#include "formats/text.hpp"

namespace billow {

std::string csv_cell(std::string_view text) {
  const bool like_a_formula = text.find_first_of("=+-@\t\r") == 0;
  std::string cell = like_a_formula ? "\"'" : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

std::vector<std::vector<std::string>> parse_csv(std::string_view text) {
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> row(1);
  const auto end_row = [&] {
    for (std::string& cell : row) cell = std::string(trimmed(cell));
    if (row.size() > 1 || !row[0].empty()) rows.push_back(row);
    row.assign(1, "");
  };
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"' && is_quoted && text.substr(i).starts_with("\"\"")) {
      row.back() += text[++i];
    } else if (c == '"') {
      is_quoted = !is_quoted;
    } else if (c == ',' && !is_quoted) {
      row.emplace_back();
    } else if ((c == '\n' || c == '\r') && !is_quoted) {
      end_row();
    } else {
      row.back() += c;
    }
  }
  end_row();
  return rows;
}

}  // namespace billow
