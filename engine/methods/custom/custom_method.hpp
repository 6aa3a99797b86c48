#pragma once

#include "grid/array.hpp"
#include "methods/method_info.hpp"

namespace billow {

struct CustomOptions {
  /// Returns the detail of a frame on the fine grid. `smoke` is the fine density of the one before.
  using Function = std::function<Array(const MethodInput& input, const Field& smoke)>;

  std::shared_ptr<const Function> function;

  bool operator==(const CustomOptions&) const = default;
};

/// A researcher's own method, whose detail comes from a function of their program.
const MethodInfo& custom_method();

}  // namespace billow
