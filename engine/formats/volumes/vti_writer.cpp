#include "formats/volumes/vti_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <glm/gtc/type_ptr.hpp>

#include "core/parallel.hpp"
#include "formats/bytes.hpp"
#include "formats/xml.hpp"
#include "grid/region.hpp"
#include "grid/row_reader.hpp"

namespace billow {
namespace {

/// ParaView's vectors have three components, even in 2D.
Array world_velocity(const Array& faces, const glm::mat3& to_world_speed) {
  Array centres(faces.grid, 3);
  const Box cells = faces.grid.cells();
  for_each_cell(Region(cells), [&](ivec3 cell) {
    vec3 mean(0);
    for (int axis = 0; axis < faces.channels; ++axis)
      mean[axis] = (faces.at(cell)[axis] + faces.at(cells.nearest(cell + unit(axis)))[axis]) / 2;
    mean = to_world_speed * mean;
    std::copy_n(&mean.x, 3, centres.at(cell));
  });
  return centres;
}

std::string geometry_attributes(const glm::dmat4& to_world) {
  const glm::dvec3 origin = to_world * glm::dvec4(0.5, 0.5, 0.5, 1);
  glm::dvec3 spacing;
  glm::dmat3 direction(to_world);
  for (int axis = 0; axis < 3; ++axis) {
    spacing[axis] = glm::length(direction[axis]);
    direction[axis] /= spacing[axis];
  }
  const glm::dmat3 by_rows = glm::transpose(direction);
  return fmt::format(R"(Origin="{} {} {}" Spacing="{} {} {}" Direction="{}")", origin.x, origin.y,
                     origin.z, spacing.x, spacing.y, spacing.z,
                     fmt::join(std::span(glm::value_ptr(by_rows), 9), " "));
}

/// Returns `bytes` as zlib blocks behind their lengths, which are 64 bits wide.
std::string to_vtk_blocks(std::string_view bytes) {
  constexpr std::size_t block_size = 1 << 18;
  std::vector<std::string> blocks((bytes.size() + block_size - 1) / block_size);
  parallel_for(static_cast<int>(blocks.size()), 1, [&](int index) {
    blocks[index] = zlib_packed(bytes.substr(index * block_size, block_size));
  });
  std::string all;
  append_number(all,
                std::array<std::uint64_t, 3>{blocks.size(), block_size, bytes.size() % block_size});
  for (const std::string& block : blocks) append_number<std::uint64_t>(all, block.size());
  for (const std::string& block : blocks) all += block;
  return all;
}

}  // namespace

void write_vti(const std::filesystem::path& path, const GridSet& set) {
  const Placement& placement = set.placement;
  const NamedArray& first = set.arrays.front();
  const glm::dmat4 to_world = placement.to_world_of(first.array.grid, first.refinement);
  std::string tags;
  std::string appended;
  ivec3 last{0};
  for (const NamedArray& each : set.arrays) {
    Array array = placement.z_up && each.array.grid.dim() == 3 ? with_z_up(each.array) : each.array;
    if (array.channels > 1)
      array = world_velocity(array, glm::dmat3(to_world) * (placement.fps / placement.step));
    last = array.grid.size() - 1;
    tags += fmt::format(
        R"(        <DataArray type="Float32" Name="{}" NumberOfComponents="{}" format="appended" offset="{}"/>
)",
        xml_escaped(each.name), array.channels, appended.size());
    appended += to_vtk_blocks(array.bytes());
  }
  const std::string head =
      fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">
  <ImageData WholeExtent="{0}" {1}>
    <Piece Extent="{0}">
      <PointData Scalars="{2}">
{3}      </PointData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
   _)",
                  fmt::format("0 {} 0 {} 0 {}", last.x, last.y, last.z),
                  geometry_attributes(to_world), xml_escaped(first.name), tags);
  write_file(path, head + appended + "\n  </AppendedData>\n</VTKFile>\n");
}

void check_whole_vti(const std::filesystem::path& path) { require_ending(path, "</VTKFile>\n"); }

}  // namespace billow
