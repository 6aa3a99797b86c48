#include "grid/potential.hpp"

namespace billow {

void Potential::curl(const Region& region, FaceField& velocity) const {
  region.for_each([&](const Span& whole) {
    for (Field& faces : velocity) {
      const Span span = whole.clipped(faces.samples());
      float* out = &faces[span.start];
      std::fill_n(out, span.length, 0.0F);
      for (std::size_t k = 0; k < count_; ++k) {
        const auto [a, b] = axis_pairs[k];
        if (faces.stagger() != a && faces.stagger() != b) continue;
        const float* here = &components_[k][span.start];
        const float* next = here + grid().strides()[a + b - faces.stagger()];
        const float sign = faces.stagger() == a ? 1 : -1;
        for (int x = 0, length = span.length; x < length; ++x) out[x] += sign * (next[x] - here[x]);
      }
    }
  });
}

}  // namespace billow
