#include "formats/json.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  const Json json = parse_json(bytes);
  require(parse_json(format_json(json)) == json);
}
