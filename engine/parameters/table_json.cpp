#include "parameters/table_json.hpp"

#include <algorithm>

#include "parameters/values.hpp"

namespace billow {
namespace {

Json::json_pointer pointer_to(std::string key) {
  std::replace(key.begin(), key.end(), '.', '/');
  return Json::json_pointer("/" + key);
}

/// The items of `list`, which is one of `table`'s parameters.
Json items_of(const Parameter& list, const ParameterTable& table) {
  Json items = Json::array();
  const std::string prefix = list.key + '.';
  for (const Parameter& parameter : table) {
    if (!parameter.key.starts_with(prefix)) continue;
    const Json value = value_of(parameter);
    if (!parameter.omitted_value.empty() && value == Json::parse(parameter.omitted_value)) continue;
    items[pointer_to(parameter.key.substr(prefix.size()))] = value;
  }
  return items;
}

/// Names and paths need no quotes after the = of a setting.
std::string as_setting(const std::string& key, const Json& value) {
  const bool is_bare =
      value.is_string() && key != "description" && !value.get<std::string>().starts_with('"');
  return key + "=" + (is_bare ? value.get<std::string>() : value.dump());
}

}  // namespace

void add_to_json(const ParameterTable& table, Json& json) {
  for (const Parameter& parameter : table) json[pointer_to(parameter.key)] = value_of(parameter);
}

std::vector<std::string> settings_between(const ParameterTable& from, const ParameterTable& to) {
  std::vector<std::string> settings;
  for (const auto& [before, after] : changes_between(from, to)) {
    const bool is_list = std::holds_alternative<List>(after.binding);
    settings.push_back(as_setting(after.key, is_list ? items_of(after, to) : value_of(after)));
  }
  return settings;
}

}  // namespace billow
