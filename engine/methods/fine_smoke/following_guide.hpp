#pragma once

#include <algorithm>
#include <utility>

#include "grid/calculus.hpp"
#include "grid/filter.hpp"
#include "grid/upsample.hpp"
#include "methods/fine_smoke/scalar_guide.hpp"
#include "methods/fine_smoke/target_scalar.hpp"

namespace billow {

/// What all guides do to follow the target without losing the fine smoke's detail. They compare the
/// two on the coarse grid, work out a smooth correction there, and apply that to each fine value.
/// They only differ in their rules for these steps.
class FollowingGuide : public ScalarGuide {
 public:
  void begin_frame(const FlowFrame& target, const Smoke& smoke, std::vector<Box>& cells) final {
    target_.begin_frame(target);
    find_new_cells(smoke, cells);
  }
  void reset() final { target_.reset(); }

 protected:
  /// A correction multiplies a value by no more than about this.
  static constexpr float most_gain = 2;

  /// It guides `scalar`, as `Smoke` numbers them.
  FollowingGuide(const Grid& coarse, int factor, std::size_t scalar)
      : scalar_(scalar), factor_(factor), target_(coarse, scalar) {
    for (Upsampler& each : upsamplers_)
      each = Upsampler(coarse, coarse.refined(factor), factor, centred);
  }

  /// It is as `begin_frame`, once `target_` has the frame.
  virtual void find_new_cells(const Smoke& smoke, std::vector<Box>& cells) = 0;

  /// Returns the mean of the fine scalar in each coarse cell.
  Field coarse_means(const Smoke& smoke) const { return smoke.downsampled(scalar_, factor_); }
  /// Returns what is left of a coarse field after so many passes of [1 2 1].
  static Field large_scales(Field coarse, float passes = 1) {
    smooth(coarse, passes);
    return coarse;
  }

  /// Returns the sum of `have` over that of `want`.
  static float share_of_mass(const Field& want, const Field& have) {
    const double share = (1e-30 + field_sum(have)) / (1e-30 + field_sum(want));
    return static_cast<float>(std::clamp(share, 1e-6, 1e6));
  }

  /// Replaces each fine value by `rule(value, c...)`, where each c is one of the `coarse` fields at
  /// that place. Up to two are a `Field`, and any others an `Upsampler` that has loaded one.
  template <class Rule, class... Coarse>
  void correct(Smoke& smoke, const Rule& rule, const Coarse&... coarse) {
    std::size_t used = 0;
    const std::array<const Upsampler*, sizeof...(Coarse)> fields{upsampler_of(coarse, used)...};
    smoke.change(scalar_, [&](const Span& span, float* values) {
      std::array<RowBuffer<float>, sizeof...(Coarse)> rows;
      for (std::size_t i = 0; i < rows.size(); ++i) fields[i]->read(span, rows[i].data());
      apply(rule, {values, values + span.length}, rows, std::index_sequence_for<Coarse...>{});
    });
  }

  std::size_t scalar_;
  int factor_;
  TargetScalar target_;

 private:
  const Upsampler* upsampler_of(const Field& coarse, std::size_t& used) {
    upsamplers_.at(used).load(coarse);
    return &upsamplers_[used++];
  }
  static const Upsampler* upsampler_of(const Upsampler& loaded, std::size_t& /*used*/) {
    return &loaded;
  }

  /// The rule is a copy, so that the compiler knows that writing a value does not change it.
  template <class Rule, class Rows, std::size_t... Each>
  static void apply(Rule rule, std::span<float> values, const Rows& rows,
                    std::index_sequence<Each...> /*indices*/) {
    for (std::size_t x = 0; x < values.size(); ++x) values[x] = rule(values[x], rows[Each][x]...);
  }

  std::array<Upsampler, 2> upsamplers_;
};

}  // namespace billow
