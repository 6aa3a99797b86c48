#include "pipeline/export.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "io/png.hpp"
#include "render/ray_march.hpp"

namespace billow {
namespace {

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
     [](Pipeline& p, Array& a) { copy_to(p.source().value().velocity, a); }},
}};

const ExportedField& field_named(std::string_view name) {
  std::string known;
  for (const ExportedField& field : exported_fields) {
    if (field.name == name) return field;
    known += fmt::format("{}, ", field.name);
  }
  throw InputError(fmt::format("unknown field \"{}\"; there are {}and all", name, known));
}

Image draw_panel(const Field& density, std::span<const Solid> solids, const Preset& preset) {
  const auto height = static_cast<float>(preset.picture.height);
  // Video encoders want an even width.
  const float width = 2 * std::round(natural_aspect(density.grid()) * height / 2);
  return ray_march(light_smoke(to_array(density), solids, preset.render), preset.render,
                   frame_grid(density.grid(), preset.camera, width / height), {width, height},
                   preset.picture.alpha);
}

}  // namespace

void ExportOptions::set_formats(const std::vector<std::string>& names) {
  png = npz = false;
  for (const std::string& name : names) {
    png |= name == "png";
    npz |= name == "npz";
    if (name == "none" && names.size() > 1)
      throw InputError("the export format none goes with no other");
    if (name != "png" && name != "npz" && name != "none") {
      throw InputError(
          fmt::format("unknown export format \"{}\"; there are png, npz and none", name));
    }
  }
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
  return (png && preset.picture.layout == Layout::side_by_side) ||
         (npz && std::any_of(fields.begin(), fields.end(), is_source));
}

double ExportOptions::bytes_needed(const Preset& preset) const {
  const std::array grids{preset.fine_grid(), preset.target.grid, preset.source.grid};
  std::int64_t values = png ? 3 * grids[0].cells().volume() : 0;
  for (const std::string& name : npz ? fields : std::vector<std::string>{}) {
    const ExportedField& field = field_named(name);
    const Grid& grid = grids[static_cast<int>(field.owner)];
    values += 2 * grid.cells().volume() * (field.is_vector ? grid.dim() : 1);
  }
  return static_cast<double>(values) * sizeof(float);
}

void FrameExport::capture(Pipeline& pipeline, const ExportOptions& options) {
  frame_ = pipeline.stats().frame;
  alpha_ = pipeline.preset().picture.alpha;
  picture_ = options.png ? std::optional(draw_picture(pipeline)) : std::nullopt;
  arrays_.resize(options.npz ? options.fields.size() : 0);
  for (std::size_t i = 0; i < arrays_.size(); ++i) {
    arrays_[i].name = options.fields[i];
    field_named(options.fields[i]).copy(pipeline, arrays_[i].array);
  }
}

void FrameExport::write(const std::filesystem::path& folder) const {
  const auto path = [&](std::string_view format) {
    return folder / format / fmt::format("frame_{:04}.{}", frame_, format);
  };
  if (picture_) write_png(path("png"), *picture_, alpha_);
  if (!arrays_.empty()) write_npz(path("npz"), arrays_);
}

Image draw_picture(Pipeline& pipeline) {
  const Preset& preset = pipeline.preset();
  std::vector<Image> panels;
  if (preset.picture.layout == Layout::side_by_side) {
    for (const FlowFrame& flow : {pipeline.target(), pipeline.source().value()}) {
      panels.push_back(draw_panel(flow.density, flow.solids, preset));
    }
  }
  panels.push_back(draw_panel(pipeline.method().density(), pipeline.method().solids(), preset));
  return side_by_side(panels);
}

}  // namespace billow
