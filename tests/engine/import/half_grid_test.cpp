#include <gmock/gmock.h>
#include <openvdb/version.h>

#if OPENVDB_LIBRARY_MAJOR_VERSION_NUMBER >= 13
#include <openvdb/openvdb.h>
#endif

#include "formats/volumes/vdb.hpp"
#include "support/files.hpp"

namespace billow {
namespace {

TEST(HalfGrids, AreReadAsFogAndAsLevelSets) {
#if OPENVDB_LIBRARY_MAJOR_VERSION_NUMBER >= 13
  constexpr float radius = 3.5F;
  const TemporaryFolder folder;
  openvdb::initialize();
  const auto grid = openvdb::HalfGrid::create(openvdb::Half(9.0F));
  grid->setName("distance");
  for_each_cell(Box{ivec3(-6), ivec3(7)}, [&](ivec3 p) {
    grid->tree().setValue({p.x, p.y, p.z}, openvdb::Half(glm::length(vec3(p)) - radius));
  });
  openvdb::io::File((folder / "ball.vdb").string()).write({grid});

  const GridHeader header = read_vdb_headers(folder / "ball.vdb").at(0);
  EXPECT_EQ(header.kind, GridHeader::Kind::values);
  EXPECT_EQ(header.note, "");
  const Array values = read_vdb_grid(folder / "ball.vdb", header);
  ASSERT_EQ(values.grid.size(), ivec3(13));
  EXPECT_EQ(*values.at({6, 6, 6}), -radius);
  EXPECT_EQ(*values.at({9, 10, 6}), 5 - radius);
  const Mesh surface = read_vdb_surface(folder / "ball.vdb", header);
  ASSERT_GT(surface.positions.size(), 100);
  for (const vec3 point : surface.positions) EXPECT_NEAR(glm::length(point), radius, 0.2);
#else
  GTEST_SKIP() << "OpenVDB has half grids from version 13 on";
#endif
}

}  // namespace
}  // namespace billow
