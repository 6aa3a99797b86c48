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
    : preset_(preset), fields_(options.written_fields(preset)) {}

void FrameExport::capture(Pipeline& pipeline, const std::vector<FrameFolder>& folders) {
  frame_ = pipeline.stats().frame;
  folders_ = folders;
  sparse_files_.assign(folders.size(), {});
  picture_ = {};  // The last one makes room for the next.
  if (std::ranges::any_of(folders, &FrameFolder::holds_pictures)) picture_ = draw_picture(pipeline);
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
                   refinement_of(field), /*is_clipped=*/field.read && field.is_vector});
  }
  return all;
}

int FrameExport::refinement_of(const NamedField& field) const {
  return field.owner == NamedField::Owner::target ? 1 : preset_.upres;
}

GridSet FrameExport::grid_set(std::span<const NamedArray> arrays) const {
  GridSet set{.arrays = arrays,
              .placement = placement_of(preset_, frame_),
              .half = preset_.vdb.half,
              .velocity_name = preset_.vdb.velocity_name};
  if (const Sequence* imported = preset_.target.sequence())
    set.vector_names = imported->selection().vector_channels();
  return set;
}

void FrameExport::write(const std::filesystem::path& folder, StagedFiles& staged) {
  for (std::size_t i = 0; i < folders_.size(); ++i) {
    staged.add(folder / folders_[i].file(preset_.number_of(frame_)),
               [&](const std::filesystem::path& path) { write_file_of(i, path); });
  }
}

void FrameExport::write_file_of(std::size_t folder, const std::filesystem::path& path) {
  const Writer& writer = *folders_[folder].writer;
  if (writer.write_picture != nullptr) {
    const bool has_alpha = folders_[folder].needs_alpha || is_look_alone(preset_);
    const Alpha alpha = has_alpha ? Alpha::straight : preset_.picture.alpha_mode();
    writer.write_picture(path, picture_.shown(preset_.render.background, alpha), alpha);
  } else if (writer.write_linear_picture != nullptr) {
    writer.write_linear_picture(path, picture_.linear());
  } else if (writer.write_mesh != nullptr) {
    writer.write_mesh(path, *surface_);
  } else if (writer.is_sparse()) {
    std::exchange(sparse_files_[folder], {})(path);
  } else {
    const std::size_t count = writer.has_one_lattice ? fields_.size() : arrays_.size();
    writer.write_grids(path, grid_set(std::span(arrays_).first(count)));
  }
}

}  // namespace billow
