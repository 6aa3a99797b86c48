#include "methods/fine_smoke/colour_guide.hpp"

#include <cstring>

#include "grid/calculus.hpp"
#include "grid/filter.hpp"

namespace billow {
namespace {

Field smoothed_copy(const Field& field, float passes) {
  Field copy = field.clone();
  smooth(copy, passes);
  return copy;
}

/// Returns `premultiplied` over `density`, or 0 where there is no smoke.
Field unmultiplied(Field premultiplied, const Field& density) {
  for_each_cell(Region(density.samples()), [&](ivec3 cell) {
    premultiplied[cell] = density[cell] > 0 ? premultiplied[cell] / density[cell] : 0;
  });
  return premultiplied;
}

/// Adds a faint, wide blur, so that the cells around the smoke have its colour too.
Field with_halo(const Field& field) {
  constexpr float passes = 3;
  constexpr float faint = 0.02F;
  Field sum = smoothed_copy(field, passes);
  for_each_cell(Region(field.samples()),
                [&](ivec3 cell) { sum[cell] = field[cell] + faint * sum[cell]; });
  return sum;
}

}  // namespace

ColourGuide::ColourGuide(const Grid& coarse, int factor, std::span<const std::size_t> colours,
                         std::unique_ptr<ScalarGuide> density_guide)
    : factor_(factor),
      density_guide_(std::move(density_guide)),
      density_before_(coarse.refined(factor)),
      correction_(coarse, coarse.refined(factor), factor, centred) {
  for (const std::size_t scalar : colours)
    components_.push_back({scalar, Upsampler(coarse, coarse.refined(factor), factor, centred)});
}

void ColourGuide::begin_frame(const FlowFrame& target, const Smoke& smoke,
                              std::vector<Box>& cells) {
  density_guide_->begin_frame(target, smoke, cells);
  const Field density = with_halo(target.density);
  large_density_ = smoothed_copy(density, 1);
  const float visible = 0.02F * peak(density);
  for (Component& component : components_) {
    const Field& channel = target.scalar(component.scalar);
    Field colour = with_halo(channel);
    component.large_scales = unmultiplied(smoothed_copy(colour, 1), large_density_);
    colour = unmultiplied(std::move(colour), density);
    component.colour.load(colour);
    component.brightest = peak(colour);
    component.darkest = component.brightest;
    for_each_cell(colour.samples(), [&](ivec3 cell) {
      if (target.density[cell] > visible)
        component.darkest = std::min(component.darkest, colour[cell]);
    });
    component.peak = peak(channel);
  }
}

void ColourGuide::pull(Step step, Smoke& smoke) {
  smoke.region().for_each([&](const Span& span) {
    std::copy_n(&smoke.density()[span.start], span.length, &density_before_[span.start]);
  });
  density_guide_->pull(step, smoke);
  for (const Component& component : components_) keep_in_step(component, smoke);
  if (step.is_last()) follow(smoke);
}

void ColourGuide::keep_in_step(const Component& component, Smoke& smoke) const {
  smoke.change(component.scalar, [&](const Span& span, float* channel) {
    const float* before = &density_before_[span.start];
    const float* after = &smoke.density()[span.start];
    if (std::memcmp(before, after, span.length * sizeof(float)) == 0) return;
    RowBuffer<float> colours;
    component.colour.read(span, colours.data());
    for (int x = 0; x < span.length; ++x) {
      channel[x] = channel[x] * std::min(after[x] / (before[x] + 1e-30F), 1.0F) +
                   colours[x] * std::max(after[x] - before[x], 0.0F);
    }
  });
}

/// Gives the smoke the target's colour on scales above a coarse cell, and keeps the finer swirls.
void ColourGuide::follow(Smoke& smoke) {
  const Field density = smoothed_copy(smoke.downsampled(0, factor_), 1);
  for (const Component& component : components_) {
    Field missing =
        unmultiplied(smoothed_copy(smoke.downsampled(component.scalar, factor_), 1), density);
    for_each_cell(Region(density.samples()), [&](ivec3 cell) {
      const float wanted = component.large_scales[cell];
      // Where the target has no smoke nearby, it has no colour to give.
      missing[cell] = density[cell] > 0 && large_density_[cell] > 0 ? wanted - missing[cell] : 0;
    });
    correction_.load(missing);
    smoke.change(component.scalar, [&, top = component.peak, darkest = component.darkest,
                                    brightest = component.brightest](const Span& span,
                                                                     float* channel) {
      RowBuffer<float> corrections;
      correction_.read(span, corrections.data());
      const float* fine = &smoke.density()[span.start];
      for (int x = 0; x < span.length; ++x)
        channel[x] = std::min(std::max(channel[x] + corrections[x] * fine[x], darkest * fine[x]),
                              std::min(top, brightest * fine[x]));
    });
  }
}

}  // namespace billow
