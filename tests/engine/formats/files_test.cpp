#include "formats/files.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>

#include "formats/csv.hpp"
#include "formats/pictures/png.hpp"
#include "formats/volumes/npz.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"

namespace billow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

TEST(Npz, HoldsArraysInNumPysOrder) {
  const TemporaryFolder folder;
  const Grid grid(3, {4, 3, 2});
  const auto code = [](vec3 p) {
    return std::floor(p.x) + 10 * std::floor(p.y) + 100 * std::floor(p.z);
  };
  const std::vector<NamedArray> arrays{
      {"density", to_array(field_of(grid, code))},
      {"velocity",
       to_array(faces_of(grid, [&](vec3 p) { return code(p) + vec3(0.25F, 0.5F, 0.75F); }))},
      {"flat", to_array(Field(Grid(2, {5, 7, 1})))}};
  write_npz(folder / "a.npz", arrays);

  auto read = read_npz(folder / "a.npz");
  EXPECT_THAT(read["density"].header, StartsWith("\x93NUMPY\x01"));
  EXPECT_THAT(read["density"].header,
              HasSubstr("{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3, 4, ), }"));
  EXPECT_THAT(read["velocity"].header, HasSubstr("(2, 3, 4, 3, )"));
  EXPECT_THAT(read["flat"].header, HasSubstr("(7, 5, )"));
  EXPECT_EQ(read["density"].header.size() % 64, 0);
  EXPECT_EQ(read["density"].values[(1 * 3 + 2) * 4 + 3], 123);
  EXPECT_EQ(read["velocity"].values[((1 * 3 + 0) * 4 + 2) * 3 + 1], 102.5);
  EXPECT_EQ(read["flat"].values, std::vector<float>(35));
}

TEST(Csv, CellsStayText) {
  EXPECT_EQ(csv_cell("a, \"b\""), "\"a, \"\"b\"\"\"");
  EXPECT_EQ(csv_cell("=1+1"), "\"'=1+1\"");
}

TEST(Png, KeepsEveryPixel) {
  const TemporaryFolder folder;
  Image image(7, 5);
  Dice dice(1);
  for (std::uint8_t& byte : image.rgba) byte = static_cast<std::uint8_t>(dice.whole(0, 255));
  write_png(folder / "a.png", image, Alpha::straight);
  EXPECT_EQ(read_png(folder / "a.png").rgba, image.rgba);
  write_png(folder / "a.png", image, Alpha::opaque);
  for (std::size_t i = 3; i < image.rgba.size(); i += 4) image.rgba[i] = 255;
  EXPECT_EQ(read_png(folder / "a.png").rgba, image.rgba);
}

TEST(Files, AFailedWriteLeavesTheOldFileAndNothingElse) {
  const TemporaryFolder folder;
  write_file(folder / "a", "old");
  const std::vector<NamedArray> arrays{{"a", to_array(Dice(1).field(Grid(2, {99, 99, 1}), 0, 1))}};

  // A limit on the size of files acts like a full disk.
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{1000, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  EXPECT_THROW(write_file(folder / "a", std::string(2000, 'x')), std::runtime_error);
  EXPECT_THROW(append_to_file(folder / "a", std::string(2000, 'x')), std::runtime_error);
  EXPECT_THROW(write_npz(folder / "a", arrays), std::runtime_error);
  setrlimit(RLIMIT_FSIZE, &before);
  static_cast<void>(std::signal(SIGXFSZ, handler));

  EXPECT_EQ(contents_of(folder / "a"), "old");
  EXPECT_THAT(names_in(folder / ""), ElementsAre("a"));
}

TEST(Files, ReadingNamesTheFileAndTheCause) {
  const TemporaryFolder folder;
  write_file(folder / "big", std::string(101, 'x'));
  EXPECT_THAT(refusal([&] { read_file(folder / "big", 100); }),
              HasSubstr("big is larger than the limit of 100"));
  EXPECT_THAT(refusal([&] { read_file(folder / "gone", 100); }), HasSubstr("gone: No such file"));
  EXPECT_THAT(refusal([&] { read_file(folder / "", 100); }), HasSubstr("Is a directory"));
}

}  // namespace
}  // namespace billow
