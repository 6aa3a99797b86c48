#pragma once

#include <type_traits>
#include <utility>

namespace billow {

template <class Signature>
class FunctionRef;

/// A callable parameter that neither owns nor allocates: C++26's std::function_ref.
template <class Result, class... Args>
class FunctionRef<Result(Args...)> {
 public:
  template <class Callable, class = std::enable_if_t<std::is_invocable_v<const Callable&, Args...>>>
  FunctionRef(const Callable& callable)
      : object_(&callable), call_([](const void* object, Args... args) -> Result {
          return (*static_cast<const Callable*>(object))(std::forward<Args>(args)...);
        }) {}

  Result operator()(Args... args) const { return call_(object_, std::forward<Args>(args)...); }

 private:
  const void* object_;
  Result (*call_)(const void*, Args...);
};

}  // namespace billow
