#include "live/source_use.hpp"

#include "methods/patches/lattice.hpp"

namespace billow {

Field source_use(const Grid& source, std::span<const std::shared_ptr<const Frame>> frames,
                 const Plane& plane) {
  const int across = plane.across();
  const int upward = plane.upward();
  const ivec3 size = source.size();
  // A patch only marks its four corners, and running sums then fill it in.
  Array corners(Grid(2, {size[across] + 1, size[upward] + 1, 1}), 1);
  float counted = 0;
  for (const std::shared_ptr<const Frame>& frame : frames) {
    const auto lattice = PatchLattice::saved_in(frame->result, frame->preset().fine_grid());
    if (!lattice || frame->source->density.grid() != source) continue;
    ++counted;
    for_each_cell(lattice->tiles().tiles(), [&](ivec3 tile) {
      const std::optional<ivec3> offset = lattice->offset(tile);
      if (!offset) return;
      const Box box = lattice->tiles().cells_of(tile).shifted(*offset).clipped(source.cells());
      if (box.empty()) return;
      const auto depth = static_cast<float>(box.size()[plane.normal]);
      *corners.at({box.lo[across], box.lo[upward], 0}) += depth;
      *corners.at({box.hi[across], box.lo[upward], 0}) -= depth;
      *corners.at({box.lo[across], box.hi[upward], 0}) -= depth;
      *corners.at({box.hi[across], box.hi[upward], 0}) += depth;
    });
  }
  for (const int axis : {0, 1}) {
    for_each_cell({unit(axis), corners.grid.size()},
                  [&](ivec3 p) { *corners.at(p) += *corners.at(p - unit(axis)); });
  }
  Field use(source);
  const float share = 1 / (std::max(counted, 1.0F) * static_cast<float>(size[plane.normal]));
  for_each_cell({ivec3(0), {size[across], size[upward], 1}}, [&](ivec3 p) {
    use[p.x * unit(across) + p.y * unit(upward) + plane.layer(source) * unit(plane.normal)] =
        share * *corners.at(p);
  });
  return use;
}

}  // namespace billow
