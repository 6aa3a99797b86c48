#include "solver/renewed_flow.hpp"

#include <algorithm>

#include "grid/calculus.hpp"

namespace billow {
namespace {

bool is_clogged(const Field& density) {
  constexpr float least_smoke = 0.03F;  // This is a share of the peak.
  const double most_filled = density.grid().dim() == 2 ? 0.6 : 1.0 / 3;
  const Region cells(density.samples());
  const float threshold = least_smoke * peak(density, cells);
  const auto filled = cells.fold<std::int64_t>([&](const Span& row) {
    return std::count_if(&density[row.start], &density[row.start] + row.length,
                         [&](float value) { return value > threshold; });
  });
  return static_cast<double>(filled) > most_filled * static_cast<double>(cells.cells());
}

}  // namespace

void RenewedFlow::advance() {
  constexpr int youngest_to_clog = 40;  // A shorter cycle would hold no developed turbulence.
  const int age = flow_->frame().number;
  if (oldest_ == 0 && age >= youngest_to_clog && is_clogged(flow_->frame().density)) oldest_ = age;
  if (oldest_ > 0 && age == oldest_) go_back();
  flow_->advance();
  ++frame_;
}

void RenewedFlow::go_back() {
  flow_.reset();  // The old one frees its memory before the new one takes any.
  flow_ = make_();
  if (younger_state_.empty()) {
    flow_->skip(oldest_ / 2);
    MemoryArchive saving(younger_state_);
    flow_->archive(saving);
  } else {
    MemoryArchive loading{std::string_view(younger_state_)};
    flow_->archive(loading);
  }
}

}  // namespace billow
