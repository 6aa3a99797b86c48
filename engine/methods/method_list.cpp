#include "methods/method_list.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <array>

#include "core/error.hpp"
#include "methods/baselines/baselines.hpp"
#include "methods/custom/custom_method.hpp"
#include "methods/guided/guided_method.hpp"
#include "methods/library/library_method.hpp"
#include "methods/replay.hpp"
#include "methods/transfer/transfer_method.hpp"
#include "methods/wavelet/wavelet_method.hpp"

namespace billow {
namespace {

std::array<const MethodInfo*, 2> unoffered_methods() {
  return {&custom_method(), &replay_method()};
}

struct MethodList {
  MethodList() {
    for (const MethodInfo* method : {&transfer_method(), &upsampling_method(), &direct_method(),
                                     &wavelet_method(), &library_method(), &guided_method()})
      add(*method);
    for (const MethodInfo* method : unoffered_methods()) names.push_back(method->name);
  }

  void add(const MethodInfo& method) {
    methods.push_back(&method);
    names.push_back(method.name);
  }

  std::vector<const MethodInfo*> methods;
  std::vector<std::string_view> names;
};

MethodList& method_list() {
  static MethodList list;
  return list;
}

}  // namespace

std::span<const MethodInfo* const> all_methods() { return method_list().methods; }

std::span<const std::string_view> method_names() { return method_list().names; }

const MethodInfo& method_named(std::string_view name) {
  for (const MethodInfo* method : unoffered_methods()) {
    if (method->name == name) return *method;
  }
  for (const MethodInfo* method : all_methods()) {
    if (method->name == name) return *method;
  }
  throw InputError(
      fmt::format("method must be one of {}, not \"{}\"", fmt::join(method_names(), ", "), name));
}

MethodRegistration::MethodRegistration(const MethodInfo& method) { method_list().add(method); }

MethodRegistration::~MethodRegistration() {
  method_list().methods.pop_back();
  method_list().names.pop_back();
}

}  // namespace billow
