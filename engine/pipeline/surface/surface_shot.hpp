#pragma once

#include "grid/linear_image.hpp"
#include "grid/mesh.hpp"
#include "pipeline/shot.hpp"

namespace billow {

/// The kind of run that keeps a liquid's moving surface covered with a texture.
class SurfaceShot final : public Shot {
 public:
  SurfaceShot(Preset preset, OpenFiles files) : Shot(std::move(preset), std::move(files)) {}

  void check(WithSource with_source) const override;
  MemoryNeed memory(WithSource with_source) const override;
  std::vector<std::string> notes() const override;
  std::vector<RunInput> inputs() const override;
  std::unique_ptr<Pipeline> start(const StartOptions& options) const override;

  ivec3 size() const override { return {preset().surface.samples, 1, 1}; }
  std::string description() const override { return "a surface"; }
  FrameNumber number_of(int frame) const override;
  Placement placement(int frame) const override;
  bool has_meshes() const override { return true; }

  glm::ivec2 picture_size() const override;
  double bytes_to_draw() const override;

 private:
  void mark_idle_keys(const ParameterTable& table, WithSource with_source,
                      IdleKeys& idle) const override;
};

/// Draws a frame of `meshes`.
LinearImage draw_surface(const TexturedMesh& surface, const MeshSequence& meshes,
                         const RenderOptions& render, const Camera& camera, glm::ivec2 size,
                         int oversampling);

}  // namespace billow
