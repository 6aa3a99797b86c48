#pragma once

#include "bake/export_options.hpp"
#include "pipeline/pipeline.hpp"

namespace billow {

/// All that a frame's files hold, copied so that the pipeline can go on while they are written.
class FrameExport {
 public:
  /// `shot` must outlive it.
  FrameExport(const Shot& shot, const ExportOptions& options);

  /// `folders` are those of the options, or some of them.
  void capture(Pipeline& pipeline, const std::vector<FrameFolder>& folders);
  /// Writes `folder`/png/frame_0001.png and so on, into subfolders that exist.
  void write(const std::filesystem::path& folder, StagedFiles& staged);

 private:
  void write_file_of(std::size_t folder, const std::filesystem::path& path);
  void capture_arrays(Pipeline& pipeline);
  std::vector<NamedReader> readers(Pipeline& pipeline) const;
  GridSet grid_set(std::span<const NamedArray> arrays) const;

  const Shot& shot_;
  std::vector<FrameFolder> folders_;
  std::vector<NamedField> fields_;
  int frame_ = 0;
  Picture picture_;
  LinearImage six_way_;
  std::shared_ptr<const TexturedMesh> mesh_;
  std::vector<NamedArray> arrays_;         ///< Any particles follow the fields.
  std::vector<PendingFile> sparse_files_;  ///< There is a place for each folder.
};

}  // namespace billow
