#include <gmock/gmock.h>

#include "grid/calculus.hpp"
#include "grid/size.hpp"
#include "methods/guided/adaptive_domain.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(ImportedInABox);

/// A ball of smoke that a wind carries along a long domain.
Preset passing_puff(int dim, const TemporaryFolder& folder) {
  const Grid grid(dim, {70, 26, 10});
  constexpr vec3 wind(2, 0, 0);
  std::vector<StoredFrame> frames;
  for (int frame = 0; frame < 14; ++frame) {
    const vec3 centre = vec3(10, 14, dim == 3 ? 5 : 0.5F) + static_cast<float>(frame) * wind;
    const auto ball = [&](vec3 p) {
      return std::clamp(3.5F - glm::distance(p, centre), 0.0F, 1.0F);
    };
    frames.push_back(
        {to_array(field_of(grid, ball)), to_array(faces_of(grid, [&](vec3) { return wind; }))});
  }
  write_as_uni(folder / "", frames);
  Preset preset = importing(dim, folder / "");
  for (const char* setting : {"method=guided", "upres=2", "guided.example=0"})
    apply_setting(preset, setting);
  preset.frames = 14;
  return preset;
}

TEST_P(ImportedInABox, TheBoxFollowsTheSmokeAndLosesNoneOfIt) {
  const TemporaryFolder folder;
  const Preset preset = passing_puff(dim(), folder);
  const std::unique_ptr<Flow> target = setup_of(preset).make_flow(Role::target);
  AdaptiveDomain boxed(setup_of(preset));
  Guided whole(setup_of(preset));

  for (int frame = 0; frame < preset.frames; ++frame) {
    target->advance();
    boxed.advance({target->frame()});
    whole.advance({target->frame()});
    ASSERT_NEAR(total(boxed.density()) / total(boxed.smoke().density()), 1, 0.08) << frame;
    ASSERT_NEAR(total(boxed.density()) / std::pow(2, dim()) / total(target->frame().density), 1,
                0.1)
        << frame;
    ASSERT_LT(glm::distance(centre_of_mass(boxed.density()), centre_of_mass(whole.density())),
              0.03);
    ASSERT_LT(boxed.part_with_smoke().method.density().grid().size().x,
              0.6 * preset.fine_grid().size().x);
  }
  // The ball is 7 coarse cells wide.
  EXPECT_THAT(AdaptiveDomain::footprint(setup_of(preset)).box.size().x / preset.upres,
              testing::AllOf(testing::Gt(7 + 2 * 4), testing::Lt(30)));
  EXPECT_GT(boxed.part_with_smoke().origin.x, 10);

  FaceField velocity = upsampled(target->frame().velocity, preset.fine_grid(), preset.upres);
  for (Field& faces : velocity)
    for_each_cell(faces.samples(),
                  [&](ivec3 p) { faces[p] += (*boxed.detail())[faces.stagger()][p]; });
  EXPECT_LT(largest_difference(boxed.velocity(), velocity), 1e-4);
  EXPECT_GT(peak(*boxed.detail(), Region(preset.fine_grid().cells())).y, 0.01);
}

TEST_P(ImportedInABox, GoingBackToAnyFrameGivesTheSameEnd) {
  const TemporaryFolder folder;
  Preset preset = passing_puff(dim(), folder);
  apply_settings(preset, {"guided.example=1", "upres=6", "motion_upres=2"});
  preset.frames = 7;
  const auto record = [&](Role role) {
    std::vector<StoredFlow> frames;
    for (const auto flow = setup_of(preset).make_flow(role); std::ssize(frames) < preset.frames;) {
      flow->advance();
      frames.emplace_back(flow->frame());
    }
    return frames;
  };
  const std::vector<StoredFlow> targets = record(Role::target);
  const std::vector<StoredFlow> sources = record(Role::source);
  AdaptiveDomain method(setup_of(preset));
  std::vector<MethodState> states(1);
  const auto run_from = [&](int done) {
    for (; done < preset.frames; ++done) {
      const FlowFrame source = sources[done].view();
      method.advance({targets[done].view(), &source});
      states.push_back(method.save());
    }
    return to_array(method.density());
  };
  const Array end = run_from(0);
  for (const int done : {0, 1, 4, 5}) {
    const FlowFrame target = targets[std::max(done - 1, 0)].view();
    method.restore(states[done], done > 0 ? &target : nullptr);
    EXPECT_EQ(largest_difference(run_from(done), end), 0) << done;
  }
}

TEST_P(ImportedInABox, KeepsTheSizeOfItsFilesWhateverAnEditSays) {
  const TemporaryFolder folder;
  const SharedShot shot = open_shot(passing_puff(dim(), folder));
  Preset edited = shot->preset();
  edited.target.grid = edited.target.grid.refined(28);
  EXPECT_EQ(shot->with_same_files(edited)->size(), shot->size());
}

TEST(SizeLimit, CountsOnlyTheCellsInUse) {
  const Grid grid(3, ivec3(1024));
  EXPECT_THAT(refusal([&] { check_size(grid, "it"); }), testing::HasSubstr("1000000000 in all"));
  EXPECT_EQ(refusal([&] { check_size(grid, "it", 0.9); }), "no error");
  EXPECT_THAT(refusal([] { check_size(Grid(3, ivec3(1300)), "it", 0); }),
              testing::HasSubstr("1300×1300×1300"));
}

}  // namespace
}  // namespace billow
