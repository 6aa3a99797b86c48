#include "methods/run_settings.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "methods/method_list.hpp"

namespace billow {

FlowSettings default_target() { return {Grid(2, {24, 32, 1}), {}}; }

FlowSettings default_source() {
  // The source is lower than the result, so it needs larger numbers for the same speeds in cells.
  return {Grid(2, {128, 192, 1}),
          {.emitters = {{.speed = 0.15F}}, .buoyancy = 0.1F, .vorticity = 0.15F}};
}

FlowSettings idle_source(int dim) { return {Grid(dim, ivec3(fewest_cells))}; }

const MethodInfo& RunSettings::method_info() const { return method_named(method); }

bool RunSettings::has_obstacles(Role role) const {
  const bool count = !flow(role).is_imported() || (role == Role::target && obstructs_files);
  return count && !flow(role).scene.obstacles.empty();
}

void RunSettings::for_each_shape(FunctionRef<void(const std::string&, Shape&)> visit) {
  for (const Role role : {Role::target, Role::source}) {
    Scene& scene = flow(role).scene;
    for (std::size_t i = 0; i < scene.emitters.size() && !flow(role).is_imported(); ++i)
      visit(fmt::format("{}.emitters.{}", name_of(role), i), scene.emitters[i].shape);
    for (std::size_t i = 0; i < scene.obstacles.size() && has_obstacles(role); ++i)
      visit(fmt::format("{}.obstacles.{}", name_of(role), i), scene.obstacles[i]);
  }
  for (std::size_t i = 0; i < regions.size(); ++i)
    visit(fmt::format("regions.{}", i), regions[i].shape);
}

bool RunSettings::is_mapped() const {
  if (is_replay()) return false;
  if (transport != TransportChoice::automatic) return transport == TransportChoice::mapped;
  return result_ratio() > 1 || method_info().is_mapped_by_default;
}

void RunSettings::check_motion() const {
  constexpr int least_motion = 2;
  constexpr int most_ratio = 4;
  const auto works = [&](int motion) {
    return motion >= least_motion && upres % motion == 0 && upres / motion <= most_ratio;
  };
  const int asked = motion_factor();
  if (works(asked) || is_replay()) return;
  int nearest = upres;
  for (int motion = upres; motion > 0; --motion) {
    if (works(motion) && std::abs(motion - asked) < std::abs(nearest - asked)) nearest = motion;
  }
  throw InputError(fmt::format(
      "a motion of {} (motion_upres) does not suit a factor of {} (upres). The motion is at least "
      "2, and the factor 1, 2, 3 or 4 times that. The nearest motion that works is {}{}",
      asked, upres, nearest, asked > upres ? ", unless you raise the factor" : ""));
}

bool RunSettings::uses_source() const {
  if (is_replay()) return replay.source_pace.has_value();
  return method_info().source_use(*this) != SourceUse::none;
}

bool RunSettings::needs_source() const {
  return method_info().source_use(*this) == SourceUse::each_frame;
}

}  // namespace billow
