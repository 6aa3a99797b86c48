#include "pipeline/named_fields.hpp"

#include <fmt/format.h>

#include "core/error.hpp"

namespace billow {

std::vector<NamedField> select_fields(std::vector<NamedField> fields,
                                      std::span<const std::string> names) {
  std::string known;
  for (const NamedField& field : fields) known += field.name + ", ";
  for (const std::string& name : names) {
    if (name == "all" || std::ranges::count(fields, name, &NamedField::name) > 0) continue;
    throw InputError(
        fmt::format("unknown field \"{}\"; {}", name,
                    fields.empty() ? "this run has none" : "there are " + known + "and all"));
  }
  std::erase_if(fields, [&](const NamedField& field) {
    if (names.empty()) return !field.is_default;
    return std::ranges::count(names, "all") + std::ranges::count(names, field.name) == 0;
  });
  return fields;
}

}  // namespace billow
