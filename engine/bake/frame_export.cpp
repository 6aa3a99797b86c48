#include "bake/frame_export.hpp"

#include <algorithm>
#include <cstring>

#include "import/sequence.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"

namespace billow {

FrameExport::FrameExport(const Shot& shot, const ExportOptions& options)
    : shot_(shot), fields_(options.written_fields(shot)) {}

void FrameExport::capture(Pipeline& pipeline, const std::vector<FrameFolder>& folders) {
  frame_ = pipeline.stats().frame;
  folders_ = folders;
  sparse_files_.assign(folders.size(), {});
  picture_ = {};  // The last one makes room for the next.
  if (std::ranges::any_of(folders, &FrameFolder::holds_pictures)) picture_ = pipeline.picture();
  mesh_ = pipeline.mesh();
  if (std::ranges::any_of(folders, &FrameFolder::is_six_way))
    six_way_ = pipeline.smoke()->six_way_picture();
  for (std::size_t i = 0; i < folders_.size(); ++i) {
    const Writer& writer = *folders_[i].writer;
    if (writer.is_sparse())
      sparse_files_[i] = writer.prepare_sparse(readers(pipeline), grid_set({}));
  }
  if (std::ranges::any_of(folders, &Writer::is_dense, &FrameFolder::writer))
    capture_arrays(pipeline);
}

void FrameExport::capture_arrays(Pipeline& pipeline) {
  arrays_.resize(fields_.size());
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    arrays_[i].name = fields_[i].name;
    arrays_[i].refinement = fields_[i].refinement;
    fields_[i].copy(pipeline, arrays_[i].array);
  }
  const std::span<const glm::vec4> particles = pipeline.particles();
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
    GridReader values = field.read ? field.read(pipeline) : GridReader(std::move(copy));
    // A velocity that is read in place lies on the grid of its motion.
    const int refinement = field.refinement * values.grid.size().x / field.grid.size().x;
    all.push_back(
        {field.name, std::move(values), refinement, /*is_clipped=*/field.read && field.is_vector});
  }
  return all;
}

GridSet FrameExport::grid_set(std::span<const NamedArray> arrays) const {
  GridSet set{.arrays = arrays,
              .placement = shot_.placement(frame_),
              .half = shot_.preset().vdb.half,
              .velocity_name = shot_.preset().vdb.velocity_name,
              .flame_temperature = shot_.preset().vdb.flame_temperature};
  if (const Sequence* imported = shot_.files().flow(Role::target))
    set.vector_names = imported->selection().vector_channels();
  return set;
}

void FrameExport::write(const std::filesystem::path& folder, StagedFiles& staged) {
  for (std::size_t i = 0; i < folders_.size(); ++i) {
    staged.add(folder / folders_[i].file(shot_.number_of(frame_)),
               [&](const std::filesystem::path& path) { write_file_of(i, path); });
  }
}

void FrameExport::write_file_of(std::size_t folder, const std::filesystem::path& path) {
  const Writer& writer = *folders_[folder].writer;
  if (folders_[folder].is_six_way) {
    writer.write_linear_picture(path, six_way_);
  } else if (writer.write_picture != nullptr) {
    const Alpha alpha = folders_[folder].needs_alpha ? Alpha::straight : shot_.picture_alpha();
    writer.write_picture(path, picture_.shown(shot_.render_at(frame_).background, alpha), alpha);
  } else if (writer.write_linear_picture != nullptr) {
    writer.write_linear_picture(path, picture_.linear());
  } else if (writer.write_mesh != nullptr) {
    writer.write_mesh(path, *mesh_);
  } else if (writer.is_sparse()) {
    std::exchange(sparse_files_[folder], {})(path);
  } else {
    const std::size_t count = writer.has_one_lattice ? fields_.size() : arrays_.size();
    writer.write_grids(path, grid_set(std::span(arrays_).first(count)));
  }
}

}  // namespace billow
