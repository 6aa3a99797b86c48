#include "grid/packed.hpp"

namespace billow {

PackedField::PackedField(const Field* fields, int count, Region region)
    : region_(std::move(region)) {
  values_.reserve(region_.cells() * count);
  for (int i = 0; i < count; ++i) {
    for (const Span& span : region_.spans()) {
      const float* first = &fields[i][span.start];
      values_.insert(values_.end(), first, first + span.length);
    }
  }
}

void PackedField::unpack(Field* fields, int count) const {
  const float* next = values_.data();
  for (int i = 0; i < count; ++i) {
    for (const Span& span : region_.spans()) {
      const Span part = span.clipped(fields[i].grid().all_samples());
      if (part.length > 0)
        std::copy_n(next + (part.start.x - span.start.x), part.length, &fields[i][part.start]);
      next += span.length;
    }
  }
}

}  // namespace billow
