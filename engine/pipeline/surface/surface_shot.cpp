#include "pipeline/surface/surface_shot.hpp"

#include "appearance/look_files.hpp"
#include "core/error.hpp"
#include "methods/method_list.hpp"
#include "pipeline/pipeline.hpp"
#include "pipeline/requirements.hpp"
#include "render/mesh_picture.hpp"
#include "surface/texturing.hpp"

namespace billow {
namespace {

glm::ivec2 surface_picture_size(int height) { return {(height * 2 / 3) * 2, height}; }

class SurfacePipeline final : public Pipeline {
 public:
  explicit SurfacePipeline(const Shot& shot)
      : Pipeline(shot.shared_from_this()),
        texturing_(shot.files().meshes, shot.files().look, preset().surface, preset().appearance,
                   preset().seed) {}

  const FrameStats& advance() override {
    stats_ = {.frame = stats_.frame + 1};
    SurfaceFrame next;
    stats_.target_ms =
        run_stage(stats_.frame, "meshes", [&] { next = meshes().read(stats_.frame - 1); });
    stats_.synthesis_ms = run_stage(stats_.frame, "texture", [&] {
      texturing_.advance(next, stats_.frame);
      mesh_ = std::make_shared<const TexturedMesh>(texturing_.result());
    });
    stats_.report.active_cells = std::ssize(mesh_->colours);
    return stats_;
  }

  void archive(Archive& archive) override { archive(stats_.frame, texturing_); }

  Picture::Panel result_panel(int height) override {
    return draw_surface(*mesh_, meshes(), at_frame(preset().render, number()),
                        at_frame(preset().camera, number()), surface_picture_size(height), 2);
  }

  std::shared_ptr<const TexturedMesh> mesh() const override { return mesh_; }

 private:
  const MeshSequence& meshes() const { return *shot().files().meshes; }

  SurfaceTexturing texturing_;
  std::shared_ptr<const TexturedMesh> mesh_ = std::make_shared<const TexturedMesh>();
};

}  // namespace

void SurfaceShot::check(WithSource /*with_source*/) const {
  if (!files().look) throw InputError("surface.path needs a look.exemplar, such as builtin:foam");
  if (preset().target.is_imported() || !preset().appearance.files.alpha.empty())
    throw InputError("surface.path goes with neither target.path nor look.alpha");
  if (preset().picture.layout != Layout::result)
    throw InputError("a surface has only picture.layout=result");
  check_samples(*files().meshes, *files().look, preset().surface);
  std::vector<std::string> features(feature_names.begin(), feature_names.end());
  std::erase(features, "density");
  check_features(features);
}

MemoryNeed SurfaceShot::memory(WithSource /*with_source*/) const {
  const double bytes =
      SurfaceTexturing::expected_bytes(*files().meshes, *files().look, preset().surface);
  return {bytes, bytes};
}

std::vector<std::string> SurfaceShot::notes() const {
  std::vector<std::string> notes = Shot::notes();
  if (files().look && !files().look->has_parameter())
    notes.emplace_back(
        "The flow's features have no effect, as one exemplar gives them nothing to choose between; "
        "add look.others or look.parameter_map");
  return notes;
}

std::vector<RunInput> SurfaceShot::inputs() const {
  const MeshSequence* meshes = files().meshes.get();
  std::vector<RunInput> inputs{{.role = "surface",
                                .path = meshes->options().path,
                                .parts = meshes->has_files() ? frames() : 0,
                                .checksum = [meshes](int index) { return meshes->checksum(index); },
                                .read = [meshes](int index) { meshes->read(index); },
                                .changes = [meshes] { return change_times(meshes->files()); }}};
  std::ranges::move(Shot::inputs(), std::back_inserter(inputs));
  return inputs;
}

std::unique_ptr<Pipeline> SurfaceShot::start(const StartOptions& options) const {
  check_runnable(*this, options.with_source);
  return std::make_unique<SurfacePipeline>(*this);
}

FrameNumber SurfaceShot::number_of(int frame) const { return files().meshes->number(frame - 1); }

Placement SurfaceShot::placement(int frame) const {
  Placement placement;
  placement.fps = files().meshes->fps();
  placement.step = files().meshes->seconds() * placement.fps;
  placement.time = frame / placement.fps;
  return placement;
}

glm::ivec2 SurfaceShot::picture_size() const {
  return surface_picture_size(preset().picture.height);
}

double SurfaceShot::bytes_to_draw() const {
  constexpr double for_a_sample = 2 * sizeof(vec3);  // Each is projected and lit.
  return for_a_sample * preset().surface.samples;
}

void SurfaceShot::mark_idle_keys(const ParameterTable& /*table*/, WithSource /*with_source*/,
                                 IdleKeys& idle) const {
  const std::string_view reason = "the preset textures a surface";
  idle.mark_if(true, reason,
               {"upres", "motion_upres", "transport", "substeps", "target", "source", "regions",
                "replay", "state", "camera.fit", "camera.frames", "picture.look_in_scene"});
  idle.mark_if(preset().method != "none", reason, {"method"});
  for (const MethodInfo* method : all_methods()) {
    if (method->add_parameters != nullptr) idle.mark_if(true, reason, {std::string(method->name)});
  }
  idle.mark_all_but(
      true, reason, "render",
      {"light_azimuth", "light_elevation", "lit", "background", "exposure", "gloss", "glow"});
  idle.mark_if(true, "a surface takes its texture's scale from surface.size", {"look.size"});
  idle.mark_if(true, reason,
               {"opaque_density", "patch", "blur", "uniform", "rotate", "orient", "motion_blur"},
               "look.");
}

LinearImage draw_surface(const TexturedMesh& surface, const MeshSequence& meshes,
                         const RenderOptions& render, const Camera& camera, glm::ivec2 size,
                         int oversampling) {
  return draw_mesh(surface, {meshes.lowest(), meshes.highest(), meshes.is_z_up()}, render, camera,
                   size, oversampling);
}

}  // namespace billow
