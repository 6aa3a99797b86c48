#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace billow {

/// Saves or loads the state of an object, so that one list of its members serves both ways. A class
/// that is more than its bytes has a member `archive(Archive&)`.
class Archive {
 public:
  virtual ~Archive() = default;
  virtual bool is_loading() const = 0;
  virtual void bytes(void* data, std::size_t size) = 0;

  template <class... Items>
  void operator()(Items&... items) {
    (keep(items), ...);
  }

 private:
  template <class T>
  void keep(T& item) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      bytes(&item, sizeof item);
    } else if constexpr (requires { item.archive(*this); }) {
      item.archive(*this);
    } else {
      std::uint64_t size = item.size();
      keep(size);
      item.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename T::value_type> &&
                    requires { item.data(); }) {
        if (size > 0) bytes(item.data(), size * sizeof(item[0]));
      } else {
        for (auto& part : item) keep(part);
      }
    }
  }
};

class MemoryArchive final : public Archive {
 public:
  /// Saves to the end of `bytes`.
  explicit MemoryArchive(std::string& bytes) : saved_(&bytes) {}
  /// Loads from `bytes`, which were saved from the same kind of object.
  explicit MemoryArchive(std::string_view bytes) : unread_(bytes) {}

  bool is_loading() const override { return saved_ == nullptr; }
  void bytes(void* data, std::size_t size) override {
    if (saved_ != nullptr) {
      saved_->append(static_cast<const char*>(data), size);
    } else {
      unread_.remove_prefix(unread_.copy(static_cast<char*>(data), size));
    }
  }

 private:
  std::string* saved_ = nullptr;
  std::string_view unread_;
};

}  // namespace billow
