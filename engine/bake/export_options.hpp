#pragma once

#include "formats/writers.hpp"
#include "pipeline/shot.hpp"

namespace billow {

/// A subfolder of a bake, with a file for each frame.
struct FrameFolder {
  std::string_view name;
  const Writer* writer = nullptr;
  bool needs_alpha = false;
  bool is_six_way = false;  ///< Its pictures are those for the sheets of six-way lighting.

  NumberedFiles names() const { return {"frame", writer->name}; }
  /// The file, such as png/frame_0001.png, relative to the bake's folder.
  std::filesystem::path file(FrameNumber number) const;
  std::vector<std::filesystem::path> files_in(const std::filesystem::path& bake) const;
  bool holds_pictures() const { return writer->takes_pictures(); }
  /// It only holds pictures until a movie has been made of them.
  bool is_temporary() const { return name != writer->name; }
};

/// Every subfolder that any bake may have.
std::vector<FrameFolder> all_frame_folders();

struct ExportOptions {
  /// The words of `--export` and of `--fields`, as `select_fields` takes them.
  std::vector<std::string> formats{"png"};
  std::vector<std::string> fields;

  /// Throws `InputError` for a format that it does not know, and takes "none" for no format.
  void set_formats(std::vector<std::string> names);
  /// These two give the words for a command line, in a fixed order.
  std::vector<std::string> format_names() const;
  std::vector<std::string> field_names(const Shot& shot) const;

  /// Whether the frames of `shot` have anything for that format to hold.
  static bool suits(const Writer& writer, const Shot& shot);
  std::vector<const Writer*> writers() const;
  bool has_pictures() const;
  bool has_fields() const;
  bool needs_velocity(const Preset& preset) const;
  /// The fields that go into files, if any do. Throws `InputError` if a format cannot hold them.
  std::vector<NamedField> written_fields(const Shot& shot) const;
  std::vector<FrameFolder> folders(const MovieOptions& movie) const;
  bool has_flipbook() const;
  /// The folder of PNG files that the format `movie` is made from.
  FrameFolder pictures_for(const Writer& movie) const;

  /// Marks the keys of the formats that are not written, other than those of pictures.
  void mark_idle_keys(IdleKeys& idle) const;
  /// Finds the keys that change none of the files of a bake.
  IdleKeys idle_keys(const Shot& shot) const;

  WithSource with_source(const Shot& shot) const;
  /// The memory that two frames' copies take: one being made, one being written.
  double bytes_for_frames(const Shot& shot) const;
  /// The memory that the costliest movie takes.
  double bytes_for_movies(const Shot& shot) const;
};

}  // namespace billow
