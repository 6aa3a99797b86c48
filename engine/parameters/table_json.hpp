#pragma once

#include "formats/json.hpp"
#include "parameters/parameter.hpp"

namespace billow {

/// Adds every parameter to `json`, nested at the dots of its key.
void add_to_json(const ParameterTable& table, Json& json);

/// The KEY=VALUE settings that turn the values of `from` into those of `to`.
std::vector<std::string> settings_between(const ParameterTable& from, const ParameterTable& to);

}  // namespace billow
