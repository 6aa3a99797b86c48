#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "parameters/parameter.hpp"

namespace billow {

/// The keys of a preset that cannot act as it stands, each with the reason.
class IdleKeys {
 public:
  explicit IdleKeys(const ParameterTable& table);

  /// Marks keys or whole sections, named by `prefix` and each of `names`, if `is_idle` holds.
  /// `reason` completes "It has no effect, as …". A key keeps its first reason. A name that is not
  /// in the table is a `std::logic_error`, even if `is_idle` is false.
  void mark_if(bool is_idle, std::string_view reason, const std::vector<std::string>& names,
               const std::string& prefix = "");
  /// The same for all of a section but those of its keys and sections that `others` names.
  void mark_all_but(bool is_idle, std::string_view reason, const std::string& section,
                    const std::vector<std::string>& others);

  /// It is empty for a key that can act.
  std::string reason_for(const std::string& key) const;
  /// Returns a sentence, with no full stop, for each reason that applies to any of `keys`.
  std::vector<std::string> notes_on(const std::set<std::string>& keys) const;

 private:
  std::vector<std::string> keys_within(const std::string& name) const;

  std::map<std::string, std::string> reasons_;  ///< It has every key of the table.
};

}  // namespace billow
