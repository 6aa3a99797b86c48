#include "bake/frame_export.hpp"

#include <algorithm>
#include <cstring>

namespace billow {

Placement placement_of(const Preset& preset, int frame) {
  const Sequence* imported = preset.target.sequence();
  const Grid& grid = preset.target.grid;
  Placement placement =
      imported != nullptr ? imported->placement(frame - 1) : Placement::standing(grid, UpAxis::y);
  if (const MeshSequence* meshes = preset.meshes.value.get()) {
    placement.fps = meshes->fps();
    placement.step = meshes->seconds() * meshes->fps();
  }
  if (imported == nullptr) placement.time = frame / placement.fps;
  return placement.with_up_axis(grid, preset.vdb.up_axis);
}

FrameExport::FrameExport(const Preset& preset, const ExportOptions& options)
    : preset_(preset),
      folders_(options.folders()),
      fields_(options.written_fields(preset)),
      has_pictures_(options.has_pictures()),
      sparse_files_(folders_.size()) {}

void FrameExport::capture(Pipeline& pipeline) {
  frame_ = pipeline.stats().frame;
  if (has_pictures_) picture_ = draw_picture(pipeline);
  surface_ = pipeline.surface();
  bool needs_arrays = false;
  for (std::size_t i = 0; i < folders_.size(); ++i) {
    const Writer& writer = *folders_[i].writer;
    if (writer.is_sparse())
      sparse_files_[i] = writer.prepare_sparse(readers(pipeline), grid_set({}));
    needs_arrays = needs_arrays || writer.is_dense();
  }
  if (needs_arrays) capture_arrays(pipeline);
}

void FrameExport::capture_arrays(Pipeline& pipeline) {
  arrays_.resize(fields_.size());
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    arrays_[i].name = fields_[i].name;
    arrays_[i].refinement = refinement_of(fields_[i]);
    fields_[i].copy(pipeline, arrays_[i].array);
  }
  const std::span<const glm::vec4> particles = pipeline.method().particles();
  if (particles.empty()) return;
  Array rows(Grid(2, {glm::vec4::length(), static_cast<int>(particles.size()), 1}), 1);
  std::memcpy(rows.values.data(), particles.data(), particles.size_bytes());
  arrays_.push_back({"particles", std::move(rows)});
}

std::vector<NamedReader> FrameExport::readers(Pipeline& pipeline) const {
  std::vector<NamedReader> all;
  for (const NamedField& field : fields_) {
    Array copy;
    if (!field.read) field.copy(pipeline, copy);
    all.push_back({field.name, field.read ? field.read(pipeline) : GridReader(std::move(copy)),
                   refinement_of(field)});
  }
  return all;
}

int FrameExport::refinement_of(const NamedField& field) const {
  return field.owner == NamedField::Owner::target ? 1 : preset_.upres;
}

GridSet FrameExport::grid_set(std::span<const NamedArray> arrays) const {
  GridSet set{
      .arrays = arrays, .placement = placement_of(preset_, frame_), .half = preset_.vdb.half};
  if (const Sequence* imported = preset_.target.sequence())
    set.vector_names = imported->selection().vector_channels();
  return set;
}

void FrameExport::write_pictures(const std::filesystem::path& folder) const {
  for (const FrameFolder& kind : folders_) {
    const std::filesystem::path path = folder / kind.file(preset_.number_of(frame_));
    if (kind.writer->write_linear_picture != nullptr)
      kind.writer->write_linear_picture(path, picture_.linear());
    if (kind.writer->write_picture == nullptr) continue;
    const Alpha alpha =
        kind.needs_alpha || is_look_alone(preset_) ? Alpha::straight : preset_.picture.alpha_mode();
    kind.writer->write_picture(path, picture_.shown(preset_.render.background, alpha), alpha);
  }
}

void FrameExport::write_arrays(const std::filesystem::path& folder) {
  for (std::size_t i = 0; i < folders_.size(); ++i) {
    const Writer& writer = *folders_[i].writer;
    const std::filesystem::path path = folder / folders_[i].file(preset_.number_of(frame_));
    if (writer.is_sparse()) std::exchange(sparse_files_[i], {})(path);
    if (writer.write_mesh != nullptr) writer.write_mesh(path, *surface_);
    if (!writer.is_dense()) continue;
    const std::size_t count = writer.has_one_lattice ? fields_.size() : arrays_.size();
    writer.write_grids(path, grid_set(std::span(arrays_).first(count)));
  }
}

}  // namespace billow
