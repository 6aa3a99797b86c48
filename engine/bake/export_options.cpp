#include "bake/export_options.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bake/sheets/game_sheets.hpp"
#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

FrameFolder temporary_pictures(const Writer& movie) {
  return {movie.needs_alpha ? ".flipbook" : ".video", find_writer(bake_writers(), "png"),
          movie.needs_alpha};
}

double cell_count(const Grid& grid) { return static_cast<double>(grid.cells().volume()); }

double values_of_pictures(const Shot& shot, const std::vector<const Writer*>& writers) {
  const glm::dvec2 size = shot.picture_size();
  const double linear = 4 * size.x * size.y;
  // Two frames are held in linear light, and one of them also as bytes, filtered and packed.
  double copies = 2.6;
  // The allocator returns a freed block to the system at once only if it is larger than this.
  constexpr double largest_kept_block = 32 << 20;
  if (linear * sizeof(float) <= largest_kept_block) copies += 1;
  // OpenEXR takes another in linear light, and then one in halves.
  if (std::ranges::any_of(writers,
                          [](auto* each) { return each->write_linear_picture != nullptr; }))
    copies += 1.5;
  // The two panels of six-way lighting are held for two frames, and while they are drawn and
  // written.
  if (find_writer(writers, "flipbook") != nullptr && shot.preset().movie.has_six_way) copies += 8;
  return copies * linear;
}

/// One frame is captured while the one before is written.
double values_to_write(const NamedField& field, const std::vector<const Writer*>& writers) {
  const Grid& grid = field.grid;
  const Footprint& footprint = field.footprint;
  double values = 0;
  // A large result is written long before the next is done.
  const bool is_part = footprint.box.refined(field.ratio) != grid;
  if (std::ranges::any_of(writers, &Writer::is_sparse)) {
    const double share = field.is_vector || field.ratio == 1
                             ? footprint.share_of_smoke
                             : footprint.share_of_tiles * std::pow(field.ratio, grid.dim());
    values += (is_part ? 1 : 2) * share * cell_count(footprint.box);
  }
  if (std::ranges::any_of(writers, &Writer::is_dense)) {
    // Some writers make four more copies, such as one with their own axes and a file's bytes.
    const int copies = std::ranges::any_of(writers, &Writer::has_one_lattice) ? 6 : 2;
    const int for_a_velocity = (is_part ? 2 : 0) + (field.ratio > 1 ? 1 : 0);
    values += (copies + (field.is_vector ? for_a_velocity : 0)) * cell_count(grid);
  }
  return values * (field.is_vector ? grid.dim() : 1);
}

}  // namespace

std::filesystem::path FrameFolder::file(FrameNumber number) const {
  return std::filesystem::path(name) / names().name(number);
}

std::vector<std::filesystem::path> FrameFolder::files_in(const std::filesystem::path& bake) const {
  std::vector<std::filesystem::path> files = names().list(bake / name);
  if (writer->write_index != nullptr && std::filesystem::exists(bake / name / writer->index_name))
    files.push_back(bake / name / writer->index_name);
  return files;
}

std::vector<FrameFolder> all_frame_folders() {
  std::vector<FrameFolder> folders =
      ExportOptions{names_of(bake_writers())}.folders({.has_six_way = true});
  folders.push_back(temporary_pictures(*find_writer(bake_writers(), "mp4")));
  return folders;
}

void ExportOptions::set_formats(std::vector<std::string> names) {
  for (std::string& name : names) name = plain_word(name);
  std::vector<std::string> known = names_of(bake_writers());
  known.emplace_back("none");
  for (const std::string& name : names) {
    if (name == "none" && names.size() > 1)
      throw InputError("the export format none goes with no other");
    if (std::ranges::count(known, name) > 0) continue;
    throw InputError(
        fmt::format("unknown export format \"{}\"; there are {}", name, listed(known, "and")));
  }
  formats = std::move(names);
  std::erase(formats, "none");
}

std::vector<std::string> ExportOptions::format_names() const {
  return formats.empty() ? std::vector<std::string>{"none"} : names_of(writers());
}

std::vector<std::string> ExportOptions::field_names(const Shot& shot) const {
  std::vector<std::string> names;
  for (const NamedField& field : select_fields(shot.fields(), fields)) names.push_back(field.name);
  return names;
}

std::vector<const Writer*> ExportOptions::writers() const {
  std::vector<const Writer*> chosen = bake_writers();
  std::erase_if(
      chosen, [&](const Writer* writer) { return std::ranges::count(formats, writer->name) == 0; });
  return chosen;
}

bool ExportOptions::suits(const Writer& writer, const Shot& shot) {
  if (writer.write_mesh != nullptr) return shot.has_meshes();
  return writer.write_grids == nullptr || !shot.fields().empty();
}

bool ExportOptions::has_pictures() const {
  return std::ranges::any_of(writers(), &Writer::takes_pictures);
}

bool ExportOptions::has_fields() const {
  return std::ranges::any_of(writers(),
                             [](const Writer* writer) { return writer->write_grids != nullptr; });
}

bool ExportOptions::needs_velocity(const Preset& preset) const {
  return has_fields() || preset.appearance.is_on();
}

std::vector<NamedField> ExportOptions::written_fields(const Shot& shot) const {
  for (const Writer* writer : writers()) {
    if (suits(*writer, shot)) continue;
    throw InputError(fmt::format("the export format {} {}", writer->name,
                                 writer->write_mesh != nullptr
                                     ? "is for the surfaces of billow texture"
                                     : "needs smoke, and this preset makes " + shot.description()));
  }
  std::vector<NamedField> selected = select_fields(shot.fields(), fields);
  if (!has_fields()) selected.clear();
  const auto odd = std::ranges::adjacent_find(selected, std::not_equal_to{}, &NamedField::owner);
  for (const Writer* writer : writers()) {
    if (!writer->has_one_lattice || odd == selected.end()) continue;
    throw InputError(fmt::format(
        "a {} file holds arrays of one size, and {} and {} differ; choose fewer --fields",
        writer->name, odd[0].name, odd[1].name));
  }
  return selected;
}

bool ExportOptions::has_flipbook() const { return std::ranges::count(formats, "flipbook") > 0; }

std::vector<FrameFolder> ExportOptions::folders(const MovieOptions& movie) const {
  std::vector<FrameFolder> used;
  for (const Writer* writer : writers()) {
    if (writer->write_movie == nullptr) {
      used.push_back({writer->name, writer});
    } else if (pictures_for(*writer).is_temporary()) {
      used.push_back(pictures_for(*writer));
    }
  }
  if (has_flipbook() && movie.has_six_way)
    used.push_back(
        {.name = six_way_folder, .writer = find_writer(bake_writers(), "exr"), .is_six_way = true});
  return used;
}

FrameFolder ExportOptions::pictures_for(const Writer& movie) const {
  const Writer* png = find_writer(writers(), "png");
  return png != nullptr && !movie.needs_alpha ? FrameFolder{png->name, png}
                                              : temporary_pictures(movie);
}

void ExportOptions::mark_idle_keys(IdleKeys& idle) const {
  const auto lacks = [&](const char* format) { return std::ranges::count(formats, format) == 0; };
  idle.mark_all_but(lacks("vdb"), "no vdb is exported", "vdb", {"up_axis"});
  idle.mark_if(lacks("vdb") && lacks("vti"), "no vdb is exported", {"vdb"});
  idle.mark_if(lacks("flipbook"), "no flipbook is exported", {"flipbook"});
  idle.mark_if(lacks("mp4") && lacks("flipbook"), "no mp4 is exported", {"video"});
}

IdleKeys ExportOptions::idle_keys(const Shot& shot) const {
  IdleKeys idle = shot.idle_keys(with_source(shot));
  mark_idle_keys(idle);
  idle.mark_if(std::ranges::none_of(field_names(shot), is_flame), "no flame is exported",
               {"vdb.flame_temperature"});
  idle.mark_if(shot.preset().movie.cell != glm::ivec2(0), "flipbook.cell decides the size",
               {"flipbook.size"});
  const std::string_view no_pictures = "no pictures are exported";
  idle.mark_if(!has_pictures(), no_pictures, {"picture", "render", "camera"});
  idle.mark_if(std::ranges::none_of(writers(),
                                    [](const Writer* each) {
                                      return each->write_picture != nullptr ||
                                             (each->write_movie != nullptr && !each->needs_alpha);
                                    }),
               "the exported pictures never have a background",
               {"render.background", "picture.alpha"});
  // A guide's files decide which frames there are.
  idle.mark_all_but(!has_pictures() && !shot.has_meshes(), no_pictures, "look",
                    {"alpha", "motion"});
  return idle;
}

WithSource ExportOptions::with_source(const Shot& shot) const {
  const bool is_shown = has_pictures() && shot.preset().shows_flows();
  const bool is_written =
      std::ranges::count(written_fields(shot), NamedField::Owner::source, &NamedField::owner) > 0;
  return is_shown || is_written ? WithSource::always : WithSource::if_needed;
}

double ExportOptions::bytes_for_frames(const Shot& shot) const {
  double values = has_pictures() ? values_of_pictures(shot, writers()) : 0;
  for (const NamedField& field : written_fields(shot)) values += values_to_write(field, writers());
  return values * sizeof(float) + (has_pictures() ? shot.bytes_to_draw() : 0);
}

double ExportOptions::bytes_for_movies(const Shot& shot) const {
  double most = 0;
  for (const Writer* writer : writers()) {
    if (writer->write_movie != nullptr)
      most = std::max(most,
                      writer->movie_bytes(shot.picture_size(), shot.frames(), shot.preset().movie));
  }
  return most;
}

}  // namespace billow
