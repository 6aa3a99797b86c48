#include "preset/project.hpp"

#include <gmock/gmock.h>

#include "formats/json.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"

namespace billow {
namespace {

TEST(Projects, KeepTheirPinsAsDifferencesAndMoveWithTheirFiles) {
  Project project{.preset = load_preset("plume-2d"), .figure = R"({"view":"speed"})"};
  project.pins = {{.preset = load_preset("obstacle-2d", {"transfer.gamma=7"}), .name = "a \"b\""},
                  {.preset = load_preset("plume-2d", {"source.path=/here/sim"}), .is_hidden = true},
                  {.path = "/here/bake"}};
  const std::string text = format_project(project, "/here");
  EXPECT_EQ(parse_project(text, "/here"), project);
  EXPECT_EQ(parse_preset(text, "/here"), project.preset);
  EXPECT_EQ(parse_json(text)["pins"][1].dump(),
            R"({"hidden":true,"set":{"source":{"path":"sim"}}})");
  const Project moved = parse_project(text, "/there");
  EXPECT_EQ(moved.pins[1].preset->source.files.path, "/there/sim");
  EXPECT_EQ(moved.pins[2].path, "/there/bake");
  EXPECT_EQ(format_project({project.preset}), format_preset(project.preset));
}

TEST(Projects, NameThePinThatIsAtFault) {
  for (const auto& [pins, words] :
       {std::pair{R"([{"path": "a"}, {"set": {"transfer.gamma": -1}}])",
                  "pins.1: transfer.gamma must"},
        {R"([{"name": "a"}])", "pins.0: it must be an object with either"},
        {R"([{"path": "a", "hiden": true}])", "pins.0: \"hiden\" cannot"},
        {R"([{"path": 3}])", "\"path\" cannot be 3"},
        {R"({"path": "a"})", "pins must be a list"},
        {"[1, 2, 3, 4, 5, 6, 7, 8]", "at most 7"}}) {
    const std::string text = std::string(R"({"pins": )") + pins + '}';
    EXPECT_THAT(refusal([&] { parse_project(text); }), testing::HasSubstr(words));
  }
}

}  // namespace
}  // namespace billow
