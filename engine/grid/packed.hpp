#pragma once

#include <vector>

#include "grid/region.hpp"

namespace billow {

/// A compact copy of the part of a field that lies in a region.
class PackedField {
 public:
  PackedField() = default;
  PackedField(const Field& field, const Region& region) : PackedField(&field, 1, region) {}
  PackedField(const FaceField& field, const Region& region)
      : PackedField(field.begin(), field.dim(), region) {}
  PackedField(std::span<const Field> fields, const Region& region)
      : PackedField(fields.data(), static_cast<int>(fields.size()), region) {}

  const Region& region() const { return region_; }
  /// Moves the place where the values are unpacked.
  void shift(ivec3 offset) { region_.shift(offset); }
  std::size_t bytes() const {
    return values_.size() * sizeof(float) + region_.spans().size_bytes();
  }

  void archive(Archive& archive) { archive(region_, values_); }

  /// Writes those values back that lie on the field, and leaves the rest of it as it is.
  void unpack(Field& field) const { unpack(&field, 1); }
  void unpack(FaceField& field) const { unpack(field.begin(), field.dim()); }
  void unpack(std::vector<Field>& fields) const {
    unpack(fields.data(), static_cast<int>(fields.size()));
  }

 private:
  PackedField(const Field* fields, int count, Region region);
  void unpack(Field* fields, int count) const;

  Region region_;
  std::vector<float> values_;
};

}  // namespace billow
