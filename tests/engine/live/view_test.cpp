#include "live/view.hpp"

#include "methods/patches/options.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Viewing);

TEST(Slices, ShowEachQuantityTheRightWayUpOnEveryPlane) {
  const Grid grid(3, {8, 6, 4});
  const Field density = field_of(grid, [](vec3 p) { return p.x + 10 * p.y + 100 * p.z; });
  for (int normal = 0; normal < 3; ++normal) {
    const Plane plane{normal, 0.3F};
    // A quarter of a turn a frame, anticlockwise in the picture, and a stretch rightwards.
    const FaceField u = faces_of(grid, [&](vec3 p) {
      return vec3(unit(plane.across())) * (0.5F * p[plane.across()] - 0.25F * p[plane.upward()]) +
             vec3(unit(plane.upward())) * 0.25F * p[plane.across()];
    });
    const auto at = [&](Quantity quantity, int cell_size) {
      return make_slice(density, u, cell_size, plane, quantity, 1)
          .cells.at({2, 1, 0})[Slice::value];
    };
    const ivec3 cell =
        2 * unit(plane.across()) + unit(plane.upward()) + plane.layer(grid) * unit(normal);
    EXPECT_EQ(at(Quantity::density, 1), density[cell]);
    EXPECT_FLOAT_EQ(at(Quantity::speed, 4), 4 * std::hypot(0.875F, 0.625F));
    EXPECT_FLOAT_EQ(at(Quantity::vorticity, 4), 0.5F);
    EXPECT_FLOAT_EQ(at(Quantity::divergence, 4), 0.5F);
    const Image picture = make_slice(density, u, 1, plane, Quantity::density, 500).picture;
    EXPECT_GT(picture.at(0, 0)[0], picture.at(0, picture.height - 1)[0]);
  }
}

/// Computes the next frame, and returns it as the window keeps it.
std::shared_ptr<const Frame> next_frame(SmokePipeline& pipeline) {
  pipeline.advance();
  Method& method = pipeline.method();
  return std::make_shared<const Frame>(
      Frame{pipeline.shot().smoke(),
            std::make_shared<const KeptFlow>(KeptFlow{StoredFlow(pipeline.target())}),
            std::make_shared<const KeptFlow>(KeptFlow{StoredFlow(pipeline.source().value())}),
            method.save(),
            {method.solids().begin(), method.solids().end()},
            pipeline.stats()});
}

TEST_P(Viewing, EachStageIsTheVelocityOfTheMethodThatStopsThere) {
  Preset preset = small_preset(dim());
  SmokePipeline full(preset);
  const std::shared_ptr<const Frame> frame = next_frame(full);
  preset.options<TransferOptions>().seams = Seams::none;
  SmokePipeline unsmoothed(preset);
  preset.method = "none";
  SmokePipeline upsampled(preset);
  unsmoothed.advance();
  upsampled.advance();

  for (const auto& [stage, pipeline] : {std::pair{Stage::upsampled, &upsampled},
                                        {Stage::copied, &unsmoothed},
                                        {Stage::smoothed, &full}}) {
    const View view =
        make_view({.live = {frame}, .options = {ViewMode::vorticity, stage}}, nullptr);
    const Slice expected = make_slice(full.method().density(), pipeline->method().velocity(), 1, {},
                                      Quantity::vorticity, view.range);
    EXPECT_TRUE(view.panes[View::result]->slice->cells == expected.cells)
        << static_cast<int>(stage);
  }
}

TEST_P(Viewing, TheCopiedStageIsTheResultWithoutSeamsEvenIfAlignedOrWeighted) {
  for (const char* setting : {"transfer.align=true", R"(regions=[{"weight":2}])"}) {
    Preset preset = small_preset(dim());
    apply_setting(preset, "transfer.seams=none");
    apply_setting(preset, setting);
    SmokePipeline pipeline(preset);
    for (int frame = 1; frame < preset.frames; ++frame) pipeline.advance();
    const std::shared_ptr<const Frame> frame = next_frame(pipeline);
    const auto cells_at = [&](Stage stage) {
      return make_view({.live = {frame}, .options = {ViewMode::detail, stage}}, nullptr)
          .panes[View::result]
          ->slice->cells;
    };
    EXPECT_TRUE(cells_at(Stage::copied) == cells_at(Stage::smoothed)) << setting;
    EXPECT_FALSE(cells_at(Stage::copied) == cells_at(Stage::upsampled)) << setting;
  }
}

TEST_P(Viewing, OnlyWhatChangedIsLitAgain) {
  SmokePipeline pipeline(small_preset(dim()));
  ViewRequest request{{next_frame(pipeline)}};
  const View before = make_view(request, nullptr);
  request.live.frame = std::make_shared<const Frame>(*request.live.frame);
  const View after = make_view(request, &before);
  EXPECT_EQ(after.panes[View::source], before.panes[View::source]);
  EXPECT_NE(after.panes[View::result], before.panes[View::result]);
  request.live.render.shadow = 2;
  EXPECT_NE(make_view(request, &after).panes[View::source], after.panes[View::source]);
}

TEST_P(Viewing, AStillSourceIsNamedSoAndLitOnce) {
  SmokePipeline pipeline(changed(small_preset(dim()), {"source.still=true", "source.start=3"}));
  const View first = make_view({{next_frame(pipeline)}}, nullptr);
  const View second = make_view({{next_frame(pipeline)}}, &first);
  EXPECT_EQ(second.name_of_pane(View::source), "Still source");
  EXPECT_EQ(second.panes[View::source], first.panes[View::source]);
}

}  // namespace
}  // namespace billow
