#pragma once

#include <gtest/gtest.h>

#include <random>

#include "grid/field.hpp"
#include "grid/region.hpp"

namespace billow {

/// A test that runs in 2D and in 3D.
class InEachDimension : public testing::TestWithParam<int> {
 protected:
  static int dim() { return GetParam(); }
  /// `nz` is ignored in 2D.
  static Grid grid_of(int nx, int ny, int nz) { return {dim(), {nx, ny, nz}}; }
};

// NOLINTBEGIN(bugprone-macro-parentheses): a class name takes none.
#define IN_2D_AND_3D(Suite)                                  \
  class Suite : public InEachDimension {};                   \
  INSTANTIATE_TEST_SUITE_P(In, Suite, testing::Values(2, 3), \
                           [](const auto& dim) { return std::to_string(dim.param) + "D"; })
// NOLINTEND(bugprone-macro-parentheses)

/// Runs `body` once with the kernels of each instruction set that this processor has.
void on_each_instruction_set(FunctionRef<void()> body);

/// Seeded random values.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  int whole(int least, int most) { return std::uniform_int_distribution(least, most)(engine_); }
  float real(float least, float most) {
    return std::uniform_real_distribution(least, most)(engine_);
  }
  ivec3 cell(const Box& box) {
    return {whole(box.lo.x, box.hi.x - 1), whole(box.lo.y, box.hi.y - 1),
            whole(box.lo.z, box.hi.z - 1)};
  }

  Field field(const Grid& grid, float least, float most, int stagger = centred);
  FaceField faces(const Grid& grid, float magnitude);
  /// Each cell is in it with the given chance.
  Region region(const Grid& grid, float chance);
  /// The curl of a random potential.
  FaceField divergence_free(const Grid& grid);

 private:
  std::mt19937 engine_;
};

/// Fields from a function of position, in cells.
Field field_of(const Grid& grid, FunctionRef<float(vec3)> value, int stagger = centred);
FaceField faces_of(const Grid& grid, FunctionRef<vec3(vec3)> value);

FaceField copy_of(const FaceField& field);

/// These three are NaN if any value is.
float largest_difference(const Field& a, const Field& b);
float largest_difference(const FaceField& a, const FaceField& b);
float largest_divergence(const FaceField& u);

double total(const Field& field);
/// As fractions of the domain.
vec3 centre_of_mass(const Field& density);

}  // namespace billow

namespace glm {
void PrintTo(const ivec3& v, std::ostream* out);  // NOLINT(readability-identifier-naming)
}
