#pragma once

#include <mutex>
#include <optional>

namespace billow {

/// A value that is worked out when it is first asked for. Any thread may ask.
template <class Value>
class Lazy {
 public:
  /// If `make` throws, the next call tries again.
  template <class Make>
  const Value& get(const Make& make) const {
    const std::scoped_lock lock(mutex_);
    return value_ ? *value_ : value_.emplace(make());
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Value> value_;
};

}  // namespace billow
