#include "formats/numbered_names.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "formats/text.hpp"

namespace billow {
namespace {

/// A name, split at its runs of digits.
struct SplitName {
  std::size_t index = 0;               ///< It is this one among all the names.
  std::vector<std::string> texts{""};  ///< One more than there are numbers.
  std::vector<std::string> numbers;

  SplitName(std::size_t its_index, const std::string& name) : index(its_index) {
    constexpr std::size_t most_digits = 8;
    // The digit of an extension such as .h5 is no number.
    const std::size_t extension = name.rfind('.');
    for (std::size_t i = 0; i < name.size();) {
      const std::size_t run = std::min(name.find_first_not_of("0123456789", i), name.size()) - i;
      const std::string part = name.substr(i, std::max<std::size_t>(run, 1));
      i += part.size();
      if (run == 0 || run > most_digits || i > extension) {
        texts.back() += part;
        continue;
      }
      numbers.push_back(part);
      texts.emplace_back();
      if (ends_in_a_sign(numbers.size() - 1)) take_sign(numbers.size() - 1);
    }
  }

  /// In smoke-1 the dash only parts two words, but in smoke_-1 and in -1 it cannot.
  bool ends_in_a_sign(std::size_t place) const {
    const std::string& text = texts[place];
    if (text == "-") return place == 0;
    return text.ends_with('-') &&
           std::string_view("._/").find(text[text.size() - 2]) != std::string_view::npos;
  }

  void take_sign(std::size_t place) {
    texts[place].pop_back();
    numbers[place].insert(numbers[place].begin(), '-');
  }

  /// Joins a number with the one after it.
  void take_fraction(std::size_t place) {
    const auto next = static_cast<std::ptrdiff_t>(place) + 1;
    numbers[place] += '.' + numbers[next];
    numbers.erase(numbers.begin() + next);
    texts.erase(texts.begin() + next);
  }

  FrameNumber number(std::size_t place) const {
    FrameNumber value = 1;
    if (place < numbers.size())
      std::from_chars(numbers[place].data(), numbers[place].data() + numbers[place].size(), value);
    return value + 0.0;  // This turns -0 into 0.
  }

  bool is_in_file_name(std::size_t place) const {
    return std::none_of(
        texts.begin() + static_cast<std::ptrdiff_t>(place) + 1, texts.end(),
        [](const std::string& text) { return text.find('/') != std::string::npos; });
  }
};

/// Names that differ only in their numbers.
using Family = std::vector<SplitName>;
using Families = std::map<std::vector<std::string>, Family>;

std::set<FrameNumber> values_at(const Family& family, std::size_t place) {
  std::set<FrameNumber> values;
  for (const SplitName& name : family) values.insert(name.number(place));
  return values;
}

/// Returns the largest gap between the values over the smallest.
double unevenness(const std::set<FrameNumber>& values) {
  std::set<double> gaps;
  for (auto next = values.begin(); next != values.end() && std::next(next) != values.end(); ++next)
    gaps.insert(*std::next(next) - *next);
  return gaps.empty() ? 1 : *gaps.rbegin() / *gaps.begin();
}

/// Whether smoke-2 and smoke-1 come before a smoke0.
bool has_signs(const Family& as_read, const Family& /*reread*/, const Family& relatives,
               std::size_t place) {
  const auto fewest_digits = [&](const Family& family) {
    std::size_t fewest = std::string::npos;
    for (const SplitName& name : family) fewest = std::min(fewest, name.numbers[place].size());
    return fewest;
  };
  // Some programs count the sign among the digits.
  return values_at(relatives, place).contains(0) && !values_at(as_read, place).contains(0) &&
         fewest_digits(as_read) <= fewest_digits(relatives);
}

/// Whether smoke.1.5 is frame 1.5, and not frame 5 of a first version.
bool has_fractions(const Family& as_read, const Family& reread, const Family& relatives,
                   std::size_t place) {
  constexpr double even = 1.6;
  constexpr double with_frames_missing = 4.1;
  std::set<FrameNumber> values = values_at(reread, place);
  values.merge(values_at(relatives, place));
  const bool passes_a_whole_number = std::floor(*values.begin()) != std::floor(*values.rbegin());
  const std::string before = lower_case(as_read.front().texts[place]);
  const bool follows_a_word =
      !before.empty() && before.back() >= 'a' && before.back() <= 'z' && !before.ends_with('t');
  if (values.size() < 3 || before.ends_with('v') || (follows_a_word && relatives.empty()))
    return false;
  if (!passes_a_whole_number) {
    const bool begins_whole = relatives.size() == 1 && *values.rbegin() - *values.begin() >= 0.5;
    return unevenness(values) < even &&
           (begins_whole || unevenness(values_at(as_read, place + 1)) > with_frames_missing);
  }
  return unevenness(values) < (relatives.empty() ? even : with_frames_missing);
}

/// Tries `reading` at each place of each family for which `may_apply`. Where `is_right`, the names
/// join the family that they then belong to.
template <class MayApply, class IsRight>
void try_reading(Families& families, void (SplitName::*reading)(std::size_t),
                 const MayApply& may_apply, const IsRight& is_right) {
  std::vector<std::vector<std::string>> keys;
  for (const auto& [texts, family] : families) keys.push_back(texts);
  for (const std::vector<std::string>& texts : keys) {
    for (std::size_t place = texts.size() - 1; place-- > 0;) {
      if (!may_apply(texts, place)) continue;
      Family reread = families[texts];
      for (SplitName& name : reread) (name.*reading)(place);
      if (reread.empty()) break;
      Family& relatives = families[reread.front().texts];
      if (!is_right(families[texts], reread, relatives, place)) continue;
      std::ranges::move(reread, std::back_inserter(relatives));
      families[texts].clear();
    }
  }
  std::erase_if(families, [](const auto& family) { return family.second.empty(); });
}

/// Which number of a family counts the frames: one that varies, in the file's name rather than the
/// folder's, and then the one with the most values or digits.
std::size_t frame_place(const Family& family) {
  const SplitName& model = family.front();
  std::size_t best = model.numbers.size();
  std::tuple<bool, bool, std::size_t, std::size_t> highest{};
  for (std::size_t place = 0; place < model.numbers.size(); ++place) {
    const std::size_t values = values_at(family, place).size();
    const std::tuple rank{values > 1, model.is_in_file_name(place), values,
                          model.numbers[place].size()};
    if (rank >= highest) best = place;
    highest = std::max(highest, rank);
  }
  return best;
}

/// Numbers that always equal the frame's are marked in the pattern too.
void number_family(const Family& family, std::vector<NumberedName>& results) {
  const std::size_t frame = frame_place(family);
  std::vector<bool> is_marked;
  for (std::size_t place = 0; place < family.front().numbers.size(); ++place) {
    const auto agrees = [&](const SplitName& name) {
      return name.number(place) == name.number(frame);
    };
    is_marked.push_back(place == frame ||
                        (family.size() > 1 && std::ranges::all_of(family, agrees)));
  }
  for (const SplitName& name : family) {
    NumberedName& result = results[name.index];
    result = {name.texts.front(), name.number(frame)};
    for (std::size_t place = 0; place < is_marked.size(); ++place)
      result.pattern += (is_marked[place] ? "#" : name.numbers[place]) + name.texts[place + 1];
    if (frame == name.numbers.size()) continue;
    const std::string& text = name.numbers[frame];
    result.digits =
        static_cast<int>(std::min(text.find('.'), text.size())) - (text.starts_with('-') ? 1 : 0);
  }
}

}  // namespace

std::vector<NumberedName> find_frame_numbers(std::span<const std::string> names) {
  Families families;
  for (std::size_t index = 0; index < names.size(); ++index) {
    SplitName name(index, names[index]);
    families[name.texts].push_back(std::move(name));
  }
  using Texts = std::vector<std::string>;
  try_reading(
      families, &SplitName::take_sign,
      [](const Texts& texts, std::size_t place) { return texts[place].ends_with('-'); }, has_signs);
  try_reading(
      families, &SplitName::take_fraction,
      [](const Texts& texts, std::size_t place) {
        return place + 2 < texts.size() && texts[place + 1] == ".";
      },
      has_fractions);

  std::vector<NumberedName> results(names.size());
  for (const auto& [texts, family] : families) number_family(family, results);
  return results;
}

bool are_evenly_spaced(std::span<const FrameNumber> numbers) {
  constexpr double with_rounding = 1.1;
  return unevenness({numbers.begin(), numbers.end()}) < with_rounding;
}

double step_of(std::span<const FrameNumber> numbers) {
  constexpr std::size_t long_row = 6;
  if (numbers.size() >= long_row) numbers = numbers.subspan(1, numbers.size() - 2);
  double step = numbers.size() < 2 ? 1 : numbers[1] - numbers[0];
  for (std::size_t i = 2; i < numbers.size(); ++i)
    step = std::min(step, numbers[i] - numbers[i - 1]);
  return step;
}

}  // namespace billow
