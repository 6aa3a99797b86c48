#pragma once

#include <optional>
#include <string>

#include "methods/library/network.hpp"
#include "methods/library/signals.hpp"

namespace billow {

/// The density descriptor d_den followed by the motion descriptor d_mot. Each has a norm of 1, or
/// of 0 where there is nothing to describe.
using Descriptor = std::vector<float>;

/// The two networks of §4.5.
struct Networks {
  int dim;
  Network density;
  Network curl;

  explicit Networks(int dimension);

  /// Converts to and from the bytes of a weights file. `decode` throws an `InputError` that does
  /// not name the file.
  std::string encode() const;
  static Networks decode(std::string_view bytes);
};

/// Turns a patch of a flow into a descriptor.
class Describer {
 public:
  /// The paper's plain descriptor: the density at 7 samples a side, and the curl at 5.
  explicit Describer(int dim) : dim_(dim) {}
  explicit Describer(Networks networks) : dim_(networks.dim), networks_(std::move(networks)) {}

  int dim() const { return dim_; }
  /// Returns null for the plain descriptor.
  const Networks* networks() const { return networks_ ? &*networks_ : nullptr; }
  int density_length() const;
  int length() const;

  Descriptor describe(const FlowSignals& signals, const Cage& cage) const;
  /// Weights the motion half of a descriptor against the density half (Eq. 4).
  Descriptor weighted(Descriptor descriptor, float motion_weight) const;

 private:
  int dim_;
  std::optional<Networks> networks_;
};

}  // namespace billow
