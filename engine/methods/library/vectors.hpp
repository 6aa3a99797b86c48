#pragma once

#include <Eigen/Core>
#include <iterator>
#include <type_traits>

namespace billow {

/// A view of a vector or a span of floats for Eigen.
template <class Floats>
auto as_vector(Floats& values) {
  constexpr bool is_const = std::is_const_v<std::remove_pointer_t<decltype(values.data())>>;
  return Eigen::Map<std::conditional_t<is_const, const Eigen::VectorXf, Eigen::VectorXf>>(
      values.data(), std::ssize(values));
}

}  // namespace billow
