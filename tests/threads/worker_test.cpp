#include <gmock/gmock.h>

#include "core/error.hpp"
#include "core/task.hpp"
#include "formats/files.hpp"
#include "live/presenter.hpp"
#include "live/worker.hpp"
#include "methods/library/options.hpp"
#include "methods/method_list.hpp"
#include "methods/patches/options.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(Working);

constexpr double plenty = 1e9;

Preset tiny_preset(int dim) {
  Preset preset = small_preset(dim);
  preset.upres = dim == 2 ? 4 : 3;
  preset.target.grid = Grid(dim, dim == 2 ? ivec3(11, 14, 1) : ivec3(5, 7, 4));
  preset.source.grid = Grid(dim, dim == 2 ? ivec3(41, 50, 1) : ivec3(14, 19, 13));
  preset.options<TransferOptions>().narrow_patch = 7;
  return preset;
}

Worker::Overview once_idle(const Worker& worker) {
  Worker::Overview overview;
  EXPECT_TRUE(eventually([&] { return (overview = worker.overview()).idle; }));
  EXPECT_EQ(overview.error, "");
  return overview;
}

/// Visits every frame, and compares it with a fresh run to the last bit.
void expect_frames_of_a_fresh_run(Worker& worker, const Preset& preset) {
  SmokePipeline fresh(preset);
  for (int number = 1; number <= preset.frames; ++number) {
    const FrameStats& stats = fresh.advance();
    worker.set_wanted(number);
    const Timeline::Slot slot = once_idle(worker).slots[number];
    ASSERT_EQ(slot.status(), FrameStatus::exact);
    Field density(preset.fine_grid());
    slot.frame->result.smoke.density.unpack(density);
    ASSERT_EQ(largest_difference(density, fresh.method().density()), 0) << "frame " << number;
    ASSERT_EQ(slot.exact_stats->divergence, stats.divergence);
  }
}

TEST_P(Working, ATransferParameterNeverSimulatesAgainAndASceneOnlyItsOwnFlow) {
  Preset preset = tiny_preset(dim());
  Worker worker(open_shot(preset), plenty, [] {});
  EXPECT_EQ(once_idle(worker).flow_steps, 2 * preset.frames);
  preset.options<TransferOptions>().gamma = 30;
  preset.options<TransferOptions>().narrow_patch = 9;
  worker.set_shot(open_shot(preset));
  expect_frames_of_a_fresh_run(worker, preset);
  EXPECT_EQ(once_idle(worker).flow_steps, 2 * preset.frames);

  preset.target.scene.strokes = {{5, {0.5F, 0.3F, 0.5F}, {1, 0, 0}, 0.2F}};
  const std::shared_ptr<const Frame> before_the_stroke = worker.overview().slots[4].frame;
  worker.set_shot(open_shot(preset));
  expect_frames_of_a_fresh_run(worker, preset);
  EXPECT_EQ(once_idle(worker).flow_steps, 3 * preset.frames);
  EXPECT_EQ(worker.overview().slots[4].frame, before_the_stroke);
}

TEST_P(Working, ThePotentialIsKeptWithTheSourceAndOtherMethodsRetune) {
  Preset preset = tiny_preset(dim());
  preset.options<TransferOptions>().seams = Seams::blend;
  Worker worker(open_shot(preset), plenty, [] {});
  const std::shared_ptr<const SourceAnalysis> potential = once_idle(worker).slots[3].analysis;
  const auto change = [&](const char* setting) {
    apply_setting(preset, setting);
    worker.set_shot(open_shot(preset));
    expect_frames_of_a_fresh_run(worker, preset);
  };
  change("transfer.strength=2");
  ASSERT_NE(potential, nullptr);
  EXPECT_EQ(worker.overview().slots[3].analysis, potential);
  for (const char* setting :
       {"transfer.detail_scale=2", "regions=[{}]", "method=wavelet", "wavelet.strength=2"})
    change(setting);
  EXPECT_EQ(once_idle(worker).flow_steps, 2 * preset.frames);
}

TEST_P(Working, TheWantedFrameIsRedoneFirstAndTheOthersAreMarkedUntilTheirTurn) {
  Preset preset = tiny_preset(dim());
  std::mutex mutex;
  std::vector<std::string> seen;
  std::atomic<Worker*> watched = nullptr;
  Worker worker(open_shot(preset), plenty, [&] {
    if (watched == nullptr) return;
    std::string marks;
    for (const Timeline::Slot& slot : watched.load()->overview().slots)
      marks += "-fspE"[static_cast<int>(slot.status())];
    const std::lock_guard lock(mutex);
    if (marks != "-ssssssss" && (seen.empty() ? marks != "-EEEEEEEE" : marks != seen.back()))
      seen.push_back(marks);
  });
  worker.set_wanted(4);
  once_idle(worker);
  watched = &worker;
  preset.options<TransferOptions>().beta = 2;
  worker.set_shot(open_shot(preset));
  once_idle(worker);
  watched = nullptr;
  const std::lock_guard lock(mutex);
  EXPECT_THAT(seen,
              testing::ElementsAre("-ssspssss", "-Esspssss", "-EEspssss", "-EEEpssss", "-EEEEssss",
                                   "-EEEEEsss", "-EEEEEEss", "-EEEEEEEs", "-EEEEEEEE"));
}

TEST_P(Working, TheCacheKeepsToItsBudgetAndStillGivesEveryFrame) {
  Preset preset = tiny_preset(dim());
  preset.frames = 12;
  Worker worker(open_shot(preset), plenty, [] {});
  const double budget = once_idle(worker).bytes / 2;
  worker.set_budget(budget);
  EXPECT_LE(once_idle(worker).bytes, budget);
  expect_frames_of_a_fresh_run(worker, preset);
  EXPECT_LE(once_idle(worker).bytes, budget);
  worker.set_budget(0);
  expect_frames_of_a_fresh_run(worker, preset);
}

TEST_P(Working, AStormOfEditsSeeksAndCancelsEndsInTheFramesOfAFreshRun) {
  for (unsigned seed = 1; seed <= 3; ++seed) {
    Dice dice(seed);
    Preset preset = tiny_preset(dim());
    Worker worker(open_shot(preset), plenty, [] {});
    Presenter presenter([] {});
    const std::vector<std::function<void()>> edits{
        [&] { preset.options<TransferOptions>().gamma = dice.real(0.1F, 9); },
        [&] { preset.options<TransferOptions>().beta = dice.real(0, 2); },
        [&] { preset.options<TransferOptions>().narrow_patch = dice.whole(5, 10); },
        [&] { preset.options<TransferOptions>().seam_width = dice.whole(1, 6); },
        [&] {
          preset.options<TransferOptions>().seams =
              dice.whole(0, 3) == 0 ? Seams::none : Seams::optimize;
        },
        [&] { preset.frames = dice.whole(4, 9); },
        [&] {
          preset.target.scene.strokes.push_back(
              {dice.whole(1, 9), vec3(0.5F), {dice.real(-1, 1), 0, 0}});
        },
        [&] { preset.target.scene.emitters[0].shape.position.x = dice.real(0.3F, 0.7F); },
        [&] { preset.source.scene.vorticity = dice.real(0, 0.3F); },
        [&] { preset.seed = dice.whole(1, 9); },
        [&] { preset = tiny_preset(dice.whole(2, 3)); },
        [&] { preset.upres = dice.whole(2, 4); },
        [&] { preset.method = method_names()[std::max(dice.whole(-4, 2), 0)]; },
        [&] { worker.set_budget(dice.whole(0, 2) == 0 ? 3e5 : plenty); }};
    for (int round = 0; round < 120; ++round) {
      if (dice.whole(0, 2) == 0) {
        // The first edits, which keep the most, come most often.
        edits[std::min(dice.whole(0, 13), dice.whole(0, 18))]();
        worker.set_shot(open_shot(preset));
      }
      const int wanted = dice.whole(1, preset.frames);
      if (dice.whole(0, 1) == 0) worker.set_wanted(wanted);
      if (const auto frame = worker.overview().slots[wanted].frame) {
        presenter.request(
            {{frame},
             {},
             {static_cast<ViewMode>(dice.whole(0, 5)), static_cast<Stage>(dice.whole(0, 2))},
             {}});
      }
      EXPECT_NO_THROW(presenter.latest());
      std::this_thread::sleep_for(std::chrono::microseconds(dice.whole(0, 4000)));
    }
    expect_frames_of_a_fresh_run(worker, preset);
  }
}

Preset endless_preset() {
  Preset endless = small_preset(3);
  endless.options<TransferOptions>() = {.broad_patch = 3,
                                        .search_step = 1,
                                        .seam_patch = 15,
                                        .seam_search_range = 65,
                                        .seam_stride = 1,
                                        .seam_iterations = 100};
  return endless;
}

TEST(Workers, RedoTheFramesThatLookAheadAtAStroke) {
  Preset preset = library_preset(2);
  preset.options<LibraryOptions>().descriptor = DescriptorKind::plain;
  Worker worker(open_shot(preset), plenty, [] {});
  const Timeline::Slot early = once_idle(worker).slots[3];
  preset.target.scene.strokes = {{6, {0.5F, 0.3F, 0.5F}, {3, 0, 0}, 0.2F}};
  worker.set_shot(open_shot(preset));
  expect_frames_of_a_fresh_run(worker, preset);
  EXPECT_EQ(once_idle(worker).slots[3].frame, early.frame);
  for (const char* setting : {"library.sharpness=1", "library.patch=5"}) {
    apply_setting(preset, setting);
    worker.set_shot(open_shot(preset));
    expect_frames_of_a_fresh_run(worker, preset);
  }
}

TEST(Workers, AbandonAnEndlessFrameAndRefuseABadPreset) {
  Worker worker(open_shot(endless_preset()), plenty, [] {});
  ASSERT_TRUE(
      eventually([&] { return worker.overview().slots[1].status() == FrameStatus::flows_only; }));
  Preset preset = tiny_preset(2);
  worker.set_shot(open_shot(preset));
  Preset bad = preset;
  bad.options<TransferOptions>().narrow_patch = 200;
  EXPECT_THAT(refusal([&] { worker.set_shot(open_shot(bad)); }), HasSubstr("narrow_patch"));
  expect_frames_of_a_fresh_run(worker, preset);
}

TEST(Workers, StopAtAFailureAndGoOnAfterAnEdit) {
  Preset preset = tiny_preset(2);
  preset.target.scene.emitters[0].speed = std::numeric_limits<float>::infinity();
  Worker worker(open_shot(preset), plenty, [] {});
  ASSERT_TRUE(eventually([&] { return worker.overview().idle; }));
  EXPECT_THAT(worker.overview().error, HasSubstr("frame 1, target stage"));
  worker.set_shot(open_shot(tiny_preset(2)));
  expect_frames_of_a_fresh_run(worker, tiny_preset(2));
}

TEST(Tasks, ReportTheirProgressAndEndWithTheirSequelOrTheirFailure) {
  Task endless(
      "Counting",
      [](const Execution&) -> Task::Sequel {
        for (;; std::this_thread::yield()) report_progress("Halfway", 1, 2);
      },
      [] {});
  ASSERT_TRUE(eventually([&] { return endless.status().share_done == 0.5F; }));
  EXPECT_EQ(endless.status().activity, "Halfway");
  endless.cancel();
  ASSERT_TRUE(eventually([&] { return endless.is_done(); }));
  EXPECT_THROW(endless.finish(), Cancelled);

  std::thread::id finisher;
  Task quick(
      "Quick", [&](const Execution&) { return [&] { finisher = std::this_thread::get_id(); }; },
      [] {});
  ASSERT_TRUE(eventually([&] { return quick.is_done(); }));
  quick.finish();
  EXPECT_EQ(finisher, std::this_thread::get_id());
}

/// Visits frames in an order that goes back, and compares their textures with a fresh run's.
void expect_textures_of_a_fresh_run(Worker& worker, const Shot& shot) {
  std::vector<std::vector<std::uint8_t>> looks(1);
  std::vector<std::shared_ptr<const TexturedMesh>> meshes(1);
  for (const auto fresh = shot.start({}); fresh->stats().frame < shot.frames();) {
    fresh->advance();
    looks.push_back(shot.smoke() ? fresh->smoke()->styled_picture()->rgba : looks.front());
    meshes.push_back(fresh->mesh());
  }
  for (const int number : {5, 6, 2}) {
    worker.set_wanted(number);
    const Timeline::Slot slot = once_idle(worker).slots[number];
    ASSERT_EQ(slot.status(), FrameStatus::exact);
    EXPECT_TRUE(shot.smoke() ? slot.texture.look->rgba == looks[number]
                             : slot.texture.mesh->colours == meshes[number]->colours)
        << "frame " << number;
  }
}

TEST(Workers, GiveALookToTheFramesThatTheyHaveWithoutSimulatingAgain) {
  Preset preset = tiny_preset(2);
  apply_settings(preset,
                 {"frames=6", "look.exemplar=builtin:fire", "picture.height=48", "look.size=0.8"});
  SharedShot shot = open_shot(preset);
  Worker worker(shot, plenty, [] {});
  expect_textures_of_a_fresh_run(worker, *shot);
  for (const char* setting : {"look.coherence=0.1", "transfer.gamma=9"}) {
    apply_setting(preset, setting);
    worker.set_shot(shot = shot->with(preset));
    expect_textures_of_a_fresh_run(worker, *shot);
  }
  EXPECT_EQ(worker.overview().flow_steps, 2 * preset.frames);

  worker.set_budget(1);
  expect_textures_of_a_fresh_run(worker, *shot);
}

TEST(Workers, TextureASurfaceAndSimulateNothing) {
  const SharedShot shot = open_shot(load_preset("foam", {"frames=6", "surface.samples=1000"}));
  for (const double budget : {plenty, 1.0}) {
    Worker worker(shot, budget, [] {});
    expect_textures_of_a_fresh_run(worker, *shot);
    EXPECT_EQ(worker.overview().flow_steps, 0);
  }
}

TEST(Workers, LetGoOfASurfaceOnceTheyRunSmoke) {
  SharedShot surface = open_shot(load_preset("foam", {"frames=2", "surface.samples=1000"}));
  const std::weak_ptr<const Shot> watched = surface;
  Worker worker(std::exchange(surface, nullptr), plenty, [] {});
  once_idle(worker);
  worker.set_shot(open_shot(load_preset("plume-2d", {"frames=1", "method=none"})));
  once_idle(worker);
  EXPECT_TRUE(watched.expired());
}

}  // namespace
}  // namespace billow
