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

void RenewedFlow::archive(Archive& archive) {
  int lag = frame_ - flow_->frame().number;
  archive(frame_, oldest_, lag);
  if (archive.is_loading()) start_again(lag);
  archive(*flow_);
}

void RenewedFlow::start_again(int lag) {
  flow_.reset();  // The old one frees its memory before the new one takes any.
  flow_ = make_(lag);
}

void RenewedFlow::go_back() {
  const int younger = oldest_ / 2;
  if (younger_state_.empty()) {
    start_again(0);
    flow_->skip(younger);
    MemoryArchive saving(younger_state_);
    flow_->archive(saving);
  }
  start_again(frame_ - younger);
  MemoryArchive loading{std::string_view(younger_state_)};
  flow_->archive(loading);
}

}  // namespace billow
