#include <Eigen/SparseCholesky>

#include "grid/calculus.hpp"
#include "methods/patches/options.hpp"
#include "methods/patches/search.hpp"
#include "methods/transfer/seams/boundary_patches.hpp"
#include "methods/transfer/seams/seam_system.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

/// Patches copied from random places of a random source, with empty and partial tiles.
class Seaming : public InEachDimension {
 protected:
  Seaming() {
    for_each_cell(lattice_.tiles().tiles(), [&](ivec3 tile) {
      if ((tile.x + 2 * tile.y + tile.z) % 4 == 3) return;
      lattice_.set_match(
          tile,
          {dice_.cell(offsets_within(lattice_.tiles().cells_of(tile), source_.grid().cells()))});
    });
    lattice_.copy(source_, open_, everywhere_, detail_);
    prepare();
  }

  void prepare(std::span<const Solid> solids = {}) {
    seams_.update(lattice_.tiles(), options_.seam_width,
                  ObstacleMask({solids.begin(), solids.end()}), open_, everywhere_);
    patches_.place(seams_, lattice_, everywhere_, options_);
    compute_vorticity(source_, Region(source_.grid().cells()), source_curl_);
    rounding_ = round_vorticity(source_curl_, patches_.shape().volume() * pair_count(dim()),
                                rounded_source_);
    compute_vorticity(detail_, everywhere_, rounding_, rounded_detail_);
  }

  /// The edges of the grid that have a face on each side.
  Box edges() const { return {grid_.each_axis(1), grid_.size()}; }
  Box patch_at(ivec3 centre) const {
    return box_at(centre).grown(ivec3(options_.seam_patch / 2)).clipped(edges());
  }

  double patch_energy(const Box& patch, ivec3 offset) const {
    double sum = 0;
    for_each_cell(patch, [&](ivec3 p) {
      const int row = p.y - patch.lo.y + (p.z - patch.lo.z) * patch.size().y;
      if (dim() == 3 && options_.seam_stride > 1 && row % 2 == 1) return;
      for (int k = 0; k < pair_count(dim()); ++k) {
        sum += std::pow(vorticity_at(detail_, p, axis_pairs[k]) -
                            vorticity_at(source_, p + offset, axis_pairs[k]),
                        2);
      }
    });
    return sum;
  }

  bool is_unknown(int axis, ivec3 face) const {
    const ivec3 behind = face - unit(axis);
    return grid_.cells().contains(face) && grid_.cells().contains(behind) &&
           (seams_.contains(face) || seams_.contains(behind));
  }

  Dice dice_{1};
  Grid grid_ = dim() == 2 ? grid_of(38, 29, 1) : grid_of(19, 12, 10);
  OpenSides open_{{{true, true}, {true, true}, {true, true}}};
  Region everywhere_{grid_.all_samples()};
  TransferOptions options_{.narrow_patch = 7,
                           .search_step = 1,
                           .seam_width = 2,
                           .seam_patch = 3,
                           .seam_search_range = 3,
                           .seam_stride = 1};
  FaceField source_ = dice_.divergence_free(grid_of(23, 17, 12));
  FaceField detail_{grid_};
  PatchLattice lattice_{grid_, options_.narrow_patch};
  Vorticity source_curl_{source_.grid()};
  Rounding rounding_;
  RoundedVorticity rounded_source_{source_.grid()};
  RoundedVorticity rounded_detail_{grid_};
  SeamRegion seams_{grid_};
  BoundaryPatches patches_;
};
INSTANTIATE_TEST_SUITE_P(In, Seaming, testing::Values(2, 3), testing::PrintToStringParamName());

TEST_P(Seaming, EachPatchIsACopyOfItsMatch) {
  for (const Field& u : detail_) {
    for_each_cell(u.samples(), [&](ivec3 p) {
      const std::optional<ivec3> offset = lattice_.offset(grid_.cells().nearest(p) / 7);
      ASSERT_EQ(u[p], offset ? source_[u.stagger()][p + *offset] : 0);
    });
  }
}

TEST_P(Seaming, TheRegionIsTheBandAroundEachBorderOfAPatchWithSmoke) {
  for (const int width : {1, 2, 3, 4, 9}) {
    options_.seam_width = width;
    prepare();
    for_each_cell(grid_.cells(), [&](ivec3 p) {
      const Box near = lattice_.tiles().tiles_over({p - (width + 1) / 2, p + width / 2 + 1});
      bool has_smoke = false;
      for_each_cell(near, [&](ivec3 tile) { has_smoke |= lattice_.tiles().is_on(tile); });
      ASSERT_EQ(seams_.contains(p), has_smoke && near.volume() > 1)
          << "width " << width << " at " << testing::PrintToString(p);
    });

    FaceField packed(grid_);
    for (const SeamBlock& block : seams_.blocks()) {
      for (Field& faces : packed) {
        for (int i = 0; i < SeamBlock::width; ++i)
          faces.data()[block.index + i] += static_cast<float>(block.free[faces.stagger()] >> i & 1);
      }
    }
    for (const Field& faces : packed) {
      for_each_cell(faces.samples(),
                    [&](ivec3 p) { ASSERT_EQ(faces[p], is_unknown(faces.stagger(), p) ? 1 : 0); });
    }
  }
}

TEST_P(Seaming, TheExhaustiveSearchFindsTheMostSimilarVorticity) {
  for (const auto& [size, stride] : {std::pair{3, 2}, {5, 1}, {5, 2}, {7, 3}}) {
    options_.seam_patch = size;
    options_.seam_stride = stride;
    on_each_instruction_set([&] {
      prepare();
      const std::vector before(patches_.entries().begin(), patches_.entries().end());
      ASSERT_GT(before.size(), 20);
      patches_.search(rounded_detail_, rounded_source_);
      for (std::size_t k = 0; k < before.size(); k += before.size() / 20) {
        const Box patch = patch_at(before[k].centre);
        ASSERT_EQ(before[k].offset, lattice_.offset(before[k].centre / 7));
        const Box anywhere = offsets_within(patch, {grid_.each_axis(1), source_.grid().size()});
        const Box window =
            box_at(anywhere.nearest(before[k].offset)).grown(ivec3(1)).clipped(anywhere);
        ASSERT_TRUE(window.contains(patches_.entries()[k].offset));
        // The search sees vorticity in whole steps, so of two near-equals it may take either.
        const double found = patch_energy(patch, patches_.entries()[k].offset);
        for_each_cell(window,
                      [&](ivec3 offset) { ASSERT_LE(found, patch_energy(patch, offset) * 1.01); });
      }
    });
  }
}

/// A weighted sum of squares of linear forms in the unknown faces, minimised directly.
class LeastSquares {
 public:
  struct Term {
    int axis;
    ivec3 face;
    double sign;
  };

  LeastSquares(const FaceField& start, FunctionRef<bool(int, ivec3)> is_unknown) : start_(start) {
    for (const Field& u : start) {
      numbers_[u.stagger()] = BasicField<int>(start.grid());
      for_each_cell(u.samples(), [&](ivec3 p) {
        numbers_[u.stagger()][p] = is_unknown(u.stagger(), p) ? unknowns_++ : -1;
      });
    }
  }

  void add(double weight, const std::vector<Term>& terms, double wanted) {
    for (const Term& term : terms) {
      wanted -= term.sign * start_[term.axis][term.face];
      const int number = numbers_[term.axis][term.face];
      if (number >= 0)
        entries_.emplace_back(static_cast<int>(misses_.size()), number,
                              std::sqrt(weight) * term.sign);
    }
    misses_.push_back(std::sqrt(weight) * wanted);
  }

  /// Returns the energy before and after.
  std::array<double, 2> minimise(FaceField& result) const {
    Eigen::SparseMatrix<double> forms(std::ssize(misses_), unknowns_);
    forms.setFromTriplets(entries_.begin(), entries_.end());
    const Eigen::VectorXd misses =
        Eigen::Map<const Eigen::VectorXd>(misses_.data(), std::ssize(misses_));
    const Eigen::SparseMatrix<double> normal = forms.transpose() * forms;
    const Eigen::VectorXd change = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(normal).solve(
        forms.transpose() * misses);
    result = copy_of(start_);
    for (Field& u : result) {
      for_each_cell(u.samples(), [&](ivec3 p) {
        if (const int number = numbers_[u.stagger()][p]; number >= 0)
          u[p] += static_cast<float>(change[number]);
      });
    }
    return {misses.squaredNorm(), (forms * change - misses).squaredNorm()};
  }

 private:
  const FaceField& start_;
  std::array<BasicField<int>, 3> numbers_;
  int unknowns_ = 0;
  std::vector<Eigen::Triplet<double>> entries_;
  std::vector<double> misses_;
};

TEST_P(Seaming, TheSolveAgreesWithEigenOnEquation3) {
  constexpr float gamma = 2.5F;
  patches_.search(rounded_detail_, rounded_source_);
  Field votes(grid_);
  for (const BoundaryPatches::Entry& entry : patches_.entries()) {
    for_each_cell(patch_at(entry.centre), [&](ivec3 p) { ++votes[p]; });
  }

  LeastSquares energy(detail_, [&](int axis, ivec3 face) { return is_unknown(axis, face); });
  for (int k = 0; k < pair_count(dim()); ++k) {
    const int a = axis_pairs[k].a;
    const int b = axis_pairs[k].b;
    const auto curl_at = [&](ivec3 p) {
      return std::vector<LeastSquares::Term>{
          {b, p, 1}, {b, p - unit(a), -1}, {a, p, -1}, {a, p - unit(b), 1}};
    };
    for (const BoundaryPatches::Entry& entry : patches_.entries()) {
      for_each_cell(patch_at(entry.centre), [&](ivec3 p) {
        energy.add(1 / votes[p], curl_at(p),
                   vorticity_at(source_, p + entry.offset, axis_pairs[k]));
      });
    }
    // Where no patch has a say, as along the sides of the grid, the vorticity is to stay as it is.
    for_each_cell({ivec3(0), grid_.size() + unit(a) + unit(b)}, [&](ivec3 p) {
      if (votes[p] > 0) return;
      std::vector<LeastSquares::Term> terms = curl_at(p);
      std::erase_if(terms, [&](const auto& term) {
        return !detail_[term.axis].samples().contains(term.face);
      });
      energy.add(1, terms, vorticity_at(detail_, p, axis_pairs[k]));
    });
  }
  for_each_cell(grid_.cells(), [&](ivec3 p) {
    std::vector<LeastSquares::Term> terms;
    for (int a = 0; a < dim(); ++a) terms.insert(terms.end(), {{a, p + unit(a), 1}, {a, p, -1}});
    energy.add(gamma, terms, 0);
  });
  FaceField expected;
  const std::array<double, 2> energies = energy.minimise(expected);
  ASSERT_GT(largest_difference(expected, detail_), 0.5);

  on_each_instruction_set([&] {
    FaceField result = copy_of(detail_);
    FaceField work = dice_.faces(grid_, 9);
    const double before = patches_.vote(result, source_curl_, everywhere_, work) +
                          gamma * squared_divergence(result, everywhere_);
    const SeamSystem::Outcome outcome =
        SeamSystem().solve(seams_.blocks(), gamma, 1e-6F, everywhere_, work, result);
    EXPECT_LT(largest_difference(result, expected), 1e-4);
    EXPECT_NEAR(before, energies[0], 1e-4 * energies[0]);
    EXPECT_NEAR(before - outcome.energy_drop, energies[1], 1e-4 * energies[0]);
  });
}

}  // namespace
}  // namespace billow
