#include "pipeline/smoke/setup_with.hpp"

#include <glm/gtc/matrix_transform.hpp>
#include <numeric>
#include <string>
#include <vector>

#include "appearance/look_files.hpp"
#include "import/sequence.hpp"
#include "import/shapes/shape_series.hpp"
#include "pipeline/kept_state.hpp"

namespace billow {
namespace {

/// Returns none if they count from 1.
std::vector<FrameNumber> frame_numbers(const SmokeSetup& run, const OpenFiles& files) {
  std::vector<FrameNumber> numbers(run.moments.size());
  if (!run.moments.empty()) {
    std::iota(numbers.begin(), numbers.end(), files.flow(Role::target)->number(0));
  } else if (files.look && files.look->has_guide()) {
    for (int index = 0; index < files.look->frames(); ++index)
      numbers.push_back(files.look->number(index));
  } else if (const Sequence* target = files.flow(Role::target)) {
    numbers = target->header().numbers;
  }
  return numbers;
}

/// A simulated flow stands on the origin, as it does in an exported volume.
std::vector<glm::dmat4> world_to_domain(const Grid& grid, const Sequence* files) {
  const int count = files != nullptr && files->header().to_world.size() > 1 ? files->frames() : 1;
  std::vector<glm::dmat4> all;
  for (int index = 0; index < count; ++index) {
    const Placement placement =
        files != nullptr ? files->placement(index) : Placement::standing(grid, UpAxis::y);
    all.push_back(
        glm::inverse(glm::scale(placement.to_world_with_y_up(grid), glm::dvec3(grid.size()))));
  }
  return all;
}

}  // namespace

SmokeSetup setup_with(const RunSettings& run, const OpenFiles& files) {
  SmokeSetup setup{run, files.flows, files.moments_of(run)};
  bool uses_the_world = false;
  const auto bind = [&](const std::string& /*key*/, Shape& shape) {
    shape.files = files.of_shape(shape);
    uses_the_world = uses_the_world || shape.space == Space::world;
  };
  setup.for_each_shape(bind);
  for (std::size_t i = 0; files.state && i < files.state->stretches().size(); ++i) {
    const auto& [last_frame, then] = files.state->stretches()[i];
    setup.earlier.push_back({last_frame, then.method_options, then.regions});
    for (Zone& region : setup.earlier.back().regions) bind("", region.shape);
  }
  for (const Role role : {Role::target, Role::source}) {
    FlowSettings& flow = setup.flow(role);
    if (files.flow(role) != nullptr) flow.grid = files.flow(role)->grid();
    if (uses_the_world)
      flow.scene.context.world_to_domain = world_to_domain(flow.grid, files.flow(role));
  }
  setup.set_clocks(frame_numbers(setup, files));
  return setup;
}

}  // namespace billow
