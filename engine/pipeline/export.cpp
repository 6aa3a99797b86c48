#include "pipeline/export.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "io/files.hpp"
#include "io/png.hpp"
#include "pipeline/volumes.hpp"
#include "render/ray_march.hpp"

namespace billow {
namespace {

constexpr std::array<std::pair<std::string_view, bool ExportOptions::*>, 4> export_formats{
    {{"png", &ExportOptions::png},
     {"npz", &ExportOptions::npz},
     {"vdb", &ExportOptions::vdb},
     {"mp4", &ExportOptions::mp4}}};

enum class Owner : std::uint8_t { result, target, source };

struct ExportedField {
  std::string_view name;
  Owner owner;
  bool is_vector;
  void (*copy)(Pipeline&, Array&);
};

void copy_detail(Pipeline& pipeline, Array& array) {
  if (const FaceField* detail = pipeline.method().detail()) {
    copy_to(*detail, array);
  } else {
    const Grid fine = pipeline.preset().fine_grid();
    array = Array(fine, fine.dim());
  }
}

constexpr std::array<ExportedField, 7> exported_fields{{
    {"density", Owner::result, false,
     [](Pipeline& p, Array& a) { copy_to(p.method().density(), a); }},
    {"velocity", Owner::result, true,
     [](Pipeline& p, Array& a) { copy_to(p.method().velocity(), a); }},
    {"detail", Owner::result, true, copy_detail},
    {"target_density", Owner::target, false,
     [](Pipeline& p, Array& a) { copy_to(p.target().density, a); }},
    {"target_velocity", Owner::target, true,
     [](Pipeline& p, Array& a) { copy_to(p.target().velocity, a); }},
    {"source_density", Owner::source, false,
     [](Pipeline& p, Array& a) { copy_to(p.source().value().density, a); }},
    {"source_velocity", Owner::source, true,
     [](Pipeline& p, Array& a) {
       copy_to(p.source().value().velocity, a);
       for (float& speed : a.values) speed *= p.stats().report.source_scale;
     }},
}};

/// Then pictures are RGBA, at the look's own size.
bool is_look_alone(const Preset& preset) {
  return preset.look.is_on() && preset.picture.layout == Layout::result;
}

const ExportedField& field_named(std::string_view name) {
  std::string known;
  for (const ExportedField& field : exported_fields) {
    if (field.name == name) return field;
    known += fmt::format("{}, ", field.name);
  }
  throw InputError(fmt::format("unknown field \"{}\"; there are {}and all", name, known));
}

}  // namespace

std::string frame_file_name(int number, std::string_view extension) {
  return NumberedFiles{"frame", extension}.name(number);
}

void ExportOptions::set_formats(const std::vector<std::string>& names) {
  for (const auto& [name, flag] : export_formats)
    this->*flag = std::count(names.begin(), names.end(), name) > 0;
  const std::vector<std::string> known = formats();
  for (const std::string& name : names) {
    if (name == "none" && names.size() > 1)
      throw InputError("the export format none goes with no other");
    if (std::count(known.begin(), known.end(), name) > 0 || name == "none") continue;
    throw InputError(
        fmt::format("unknown export format \"{}\"; there are png, npz, vdb, mp4 and none", name));
  }
}

std::vector<std::string> ExportOptions::formats() const {
  std::vector<std::string> names;
  for (const auto& [name, flag] : export_formats) {
    if (this->*flag) names.emplace_back(name);
  }
  return names.empty() ? std::vector<std::string>{"none"} : names;
}

std::vector<FrameFolder> ExportOptions::folders() const {
  std::vector<FrameFolder> used;
  if (has_pictures()) used.push_back(picture_folder());
  if (npz) used.push_back(frame_folders[1]);
  if (vdb) used.push_back(frame_folders[2]);
  return used;
}

void ExportOptions::set_fields(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (name != "all") field_named(name);
  }
  fields.clear();
  for (const ExportedField& field : exported_fields) {
    const auto asks_for_it = [&](const std::string& name) {
      return name == "all" || name == field.name;
    };
    if (std::any_of(names.begin(), names.end(), asks_for_it)) fields.emplace_back(field.name);
  }
}

bool ExportOptions::needs_source(const Preset& preset) const {
  const auto is_source = [](const std::string& name) {
    return field_named(name).owner == Owner::source;
  };
  return (has_pictures() && preset.picture.layout == Layout::side_by_side) ||
         (has_fields() && std::any_of(fields.begin(), fields.end(), is_source));
}

double ExportOptions::bytes_needed(const Preset& preset) const {
  const std::array grids{preset.fine_grid(), preset.target.grid, preset.source.grid};
  std::int64_t values = has_pictures() ? 3 * grids[0].cells().volume() : 0;
  for (const std::string& name : has_fields() ? fields : std::vector<std::string>{}) {
    const ExportedField& field = field_named(name);
    const Grid& grid = grids[static_cast<int>(field.owner)];
    values += (vdb ? 4 : 2) * grid.cells().volume() * (field.is_vector ? grid.dim() : 1);
  }
  return static_cast<double>(values) * sizeof(float);
}

void FrameExport::capture(Pipeline& pipeline, const ExportOptions& options) {
  frame_ = pipeline.stats().frame;
  picture_ = options.has_pictures() ? std::optional(draw_picture(pipeline)) : std::nullopt;
  arrays_.resize(options.has_fields() ? options.fields.size() : 0);
  for (std::size_t i = 0; i < arrays_.size(); ++i) {
    arrays_[i].name = options.fields[i];
    copy_field(pipeline, options.fields[i], arrays_[i].array);
  }
  if (const std::span<const glm::vec4> particles = pipeline.method().particles();
      options.npz && !particles.empty()) {
    particles_.emplace(Grid(2, {4, static_cast<int>(particles.size()), 1}), 1);
    std::memcpy(particles_->values.data(), particles.data(), particles.size_bytes());
  }
  if (options.vdb) copy_to(pipeline.method().density(), smoke_);
}

void FrameExport::write(const std::filesystem::path& folder, const Preset& preset,
                        const ExportOptions& options) {
  const auto path = [&](const FrameFolder& kind) {
    return folder / kind.name / frame_file_name(preset.number_of(frame_), kind.extension);
  };
  if (picture_)
    write_png(path(options.picture_folder()), *picture_,
              preset.picture.alpha || is_look_alone(preset));
  if (particles_) arrays_.push_back({"particles", *std::exchange(particles_, std::nullopt)});
  if (options.npz) write_npz(path(frame_folders[1]), arrays_);
  arrays_.resize(options.has_fields() ? options.fields.size() : 0);
  if (!options.vdb) return;
  for (auto& [name, array] : arrays_) {
    if (const ExportedField& field = field_named(name);
        field.is_vector && field.owner == Owner::result)
      clip_to_smoke(smoke_, array);
  }
  VolumeWriter(preset.target.grid, preset.target.sequence(), preset.vdb)
      .write(path(frame_folders[2]), arrays_, [&](std::string_view name) {
        return field_named(name).owner == Owner::target ? 1 : preset.upres;
      });
}

void copy_field(Pipeline& pipeline, std::string_view name, Array& array) {
  const ExportedField& field = field_named(name);
  if (field.owner == Owner::source && !pipeline.source())
    throw InputError(fmt::format("there is no {}, as the method has no source", name));
  field.copy(pipeline, array);
}

Image draw_panel(const Field& density, std::span<const Solid> solids, const Preset& preset,
                 int height) {
  const glm::ivec2 size = picture_size(density.grid(), height);
  return ray_march(light_smoke(to_array(density), solids, preset.render), preset.render,
                   frame_grid(density.grid(), preset.camera,
                              static_cast<float>(size.x) / static_cast<float>(height)),
                   size, preset.picture.alpha);
}

Image draw_result(Pipeline& pipeline, int height) {
  const Preset& preset = pipeline.preset();
  const Image* styled = pipeline.styled_picture();
  if (styled == nullptr)
    return draw_panel(pipeline.method().density(), pipeline.method().solids(), preset, height);
  const Image fitted =
      resized_image(*styled, std::max(styled->width * height / styled->height, 1), height);
  return preset.picture.alpha
             ? fitted
             : over_colour(fitted, preset.render.background, {fitted.width, height});
}

Image draw_picture(Pipeline& pipeline) {
  const Preset& preset = pipeline.preset();
  if (is_look_alone(preset)) return *pipeline.styled_picture();
  std::vector<Image> panels;
  if (preset.picture.layout == Layout::side_by_side) {
    for (const FlowFrame& flow : {pipeline.target(), pipeline.source().value()}) {
      panels.push_back(draw_panel(flow.density, flow.solids, preset, preset.picture.height));
    }
  }
  panels.push_back(draw_result(pipeline, preset.picture.height));
  return side_by_side(panels);
}

}  // namespace billow
