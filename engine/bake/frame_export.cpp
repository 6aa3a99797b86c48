#include "bake/frame_export.hpp"

#include <algorithm>
#include <cstring>

namespace billow {
namespace {

bool is_sparse(const FrameFolder& folder) { return folder.writer->is_sparse; }

}  // namespace

Placement placement_of(const Preset& preset, int frame) {
  const Sequence* imported = preset.target.sequence();
  const Grid& grid = preset.target.grid;
  Placement placement =
      imported != nullptr ? imported->placement(frame - 1) : Placement::standing(grid, UpAxis::y);
  if (imported == nullptr) placement.time = frame / placement.fps;
  return placement.with_up_axis(grid, preset.vdb.up_axis);
}

FrameExport::FrameExport(const Preset& preset, const ExportOptions& options)
    : preset_(preset),
      folders_(options.folders()),
      fields_(options.written_fields(preset)),
      has_pictures_(options.has_pictures()) {
  std::ranges::partition(folders_, std::not_fn(is_sparse));
}

void FrameExport::capture(Pipeline& pipeline) {
  frame_ = pipeline.stats().frame;
  if (has_pictures_) picture_ = draw_picture(pipeline);
  arrays_.resize(fields_.size());
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    arrays_[i].name = fields_[i].name;
    arrays_[i].refinement = fields_[i].owner == NamedField::Owner::target ? 1 : preset_.upres;
    fields_[i].copy(pipeline, arrays_[i].array);
  }
  const std::span<const glm::vec4> particles = pipeline.method().particles();
  if (!fields_.empty() && !particles.empty()) {
    Array rows(Grid(2, {glm::vec4::length(), static_cast<int>(particles.size()), 1}), 1);
    std::memcpy(rows.values.data(), particles.data(), particles.size_bytes());
    arrays_.push_back({"particles", std::move(rows)});
  }
  if (std::ranges::any_of(folders_, is_sparse)) copy_to(pipeline.method().density(), smoke_);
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
  const Sequence* imported = preset_.target.sequence();
  std::vector<std::string> vector_names;
  if (imported != nullptr) vector_names = imported->selection().vector_channels();
  for (const FrameFolder& kind : folders_) {
    if (kind.writer->write_grids == nullptr) continue;
    if (is_sparse(kind)) clip_velocities();
    const bool takes_particles = !is_sparse(kind) && !kind.writer->has_one_lattice;
    kind.writer->write_grids(
        folder / kind.file(preset_.number_of(frame_)),
        {.arrays = std::span(arrays_).first(takes_particles ? arrays_.size() : fields_.size()),
         .placement = placement_of(preset_, frame_),
         .half = preset_.vdb.half,
         .vector_names = vector_names});
  }
}

void FrameExport::clip_velocities() {
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    if (fields_[i].is_vector && fields_[i].owner == NamedField::Owner::result)
      clip_to_smoke(smoke_, arrays_[i].array);
  }
}

}  // namespace billow
