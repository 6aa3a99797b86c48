#include "bake/frame_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/error.hpp"
#include "formats/csv.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

std::optional<double> number_in_cell(std::string_view cell) {
  double number = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  const bool is_number = error == std::errc() && end == cell.data() + cell.size();
  return is_number && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

/// A user may have added a column of text in a spreadsheet.
std::string as_cell(const std::string& text) {
  return text.find_first_of(",\"\r\n") == std::string::npos ? text : csv_cell(text);
}

std::string line_of(std::string line, const FrameTable::Cells& cells, std::size_t width) {
  for (std::size_t i = 0; i < width; ++i) line += ',' + (i < cells.size() ? as_cell(cells[i]) : "");
  return line + '\n';
}

}  // namespace

FrameTable::FrameTable(std::filesystem::path file) : file_(std::move(file)) {
  if (std::filesystem::exists(file_)) read();
}

void FrameTable::read() {
  constexpr std::size_t largest_table = 1 << 30;
  const std::string bytes = read_file(file_, largest_table);
  const std::vector<Cells> lines =
      with_error_context(file_.string(), [&] { return parse_csv(to_utf8(bytes)); });
  if (lines.empty()) return;
  if (lines[0][0] != "frame")
    throw InputError(file_.string() + ": it does not begin with \"frame,\" as Billow's tables do");
  columns_.assign(lines[0].begin() + 1, lines[0].end());
  for (std::size_t row = 1; row < lines.size(); ++row) {
    const std::optional<FrameNumber> frame = number_in_cell(lines[row][0]);
    // A power cut may have torn the last row.
    if (row + 1 == lines.size() && (!frame || lines[row].size() < lines[0].size())) break;
    if (!frame || lines[row].size() > lines[0].size())
      throw InputError(fmt::format("{}: row {} is not a frame's", file_.string(), row + 1));
    rows_[*frame].emplace_back(lines[row].begin() + 1, lines[row].end());
  }
}

std::set<FrameNumber> FrameTable::frames() const {
  std::set<FrameNumber> numbers;
  for (const auto& [frame, rows] : rows_) numbers.insert(frame);
  return numbers;
}

std::optional<double> FrameTable::value(FrameNumber frame, std::string_view column) const {
  if (!has(frame)) return std::nullopt;
  const Cells& row = rows_.at(frame).front();
  const auto place = std::ranges::find(columns_, column) - columns_.begin();
  return place < std::ssize(row) ? number_in_cell(row[place]) : std::nullopt;
}

void FrameTable::set(FrameNumber frame, const Cells& columns, const std::vector<Cells>& rows) {
  if (!rows_.empty() && frame <= rows_.rbegin()->first) can_append_ = false;
  std::vector<Cells> placed(rows.size());
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const std::size_t place = std::ranges::find(columns_, columns[column]) - columns_.begin();
    if (place == columns_.size()) {
      columns_.push_back(columns[column]);
      can_append_ = false;
    }
    for (std::size_t row = 0; row < rows.size(); ++row) {
      placed[row].resize(columns_.size());
      placed[row][place] = rows[row][column];
    }
  }
  rows_[frame] = std::move(placed);
  can_append_ ? append_to_file(file_, lines_of(frame)) : rewrite();
}

void FrameTable::take_rows_of(const FrameTable& other) {
  if (columns_.empty()) columns_ = other.columns_;
  if (columns_ != other.columns_) {
    for (const auto& [frame, rows] : other.rows_) set(frame, other.columns_, rows);
    return;
  }
  for (const auto& [frame, rows] : other.rows_) rows_[frame] = rows;
  rewrite();
}

void FrameTable::erase(const std::set<FrameNumber>& frames) {
  if (std::erase_if(rows_, [&](const auto& row) { return frames.contains(row.first); }) > 0)
    rewrite();
}

std::string FrameTable::lines_of(FrameNumber frame) const {
  std::string lines;
  for (const Cells& row : rows_.at(frame))
    lines += line_of(fmt::format("{}", frame), row, columns_.size());
  return lines;
}

void FrameTable::rewrite() {
  std::string text = line_of("frame", columns_, columns_.size());
  for (const auto& [frame, rows] : rows_) text += lines_of(frame);
  write_file(file_, text);
  can_append_ = true;
}

}  // namespace billow
