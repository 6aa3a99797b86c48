#include "methods/guided/pyramid.hpp"

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"

namespace billow {

VelocityPyramid::VelocityPyramid(const Grid& fine, int octaves) : regions_(octaves) {
  for (int octave = 1; octave < octaves; ++octave)
    coarser_.emplace_back(fine.coarsened(1 << octave));
}

void VelocityPyramid::set_region(const Region& fine) {
  regions_.front() = fine;
  for (int octave = 1; octave < octaves(); ++octave) {
    clear(coarser_[octave - 1], regions_[octave]);
    regions_[octave] = coarsened(regions_[octave - 1], 2);
  }
}

void VelocityPyramid::load(const FaceField& fine) {
  fine_ = &fine;
  for (int octave = 1; octave < octaves(); ++octave)
    downsample((*this)[octave - 1], 2, regions_[octave], coarser_[octave - 1]);
}

}  // namespace billow
