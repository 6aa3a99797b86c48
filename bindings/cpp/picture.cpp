#include <fmt/format.h>

#include "formats/pictures/png.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"
#include "preset/preset_file.hpp"
#include "translation.hpp"

namespace billow {
inline namespace v1 {
namespace {

Preset preset_for_drawing(const std::vector<std::string>& settings) {
  Preset preset;
  for (const std::string& typed : settings) {
    const std::string setting = tidied_setting(typed);
    const std::string section = setting.substr(0, setting.find_first_of(".="));
    if (section != "render" && section != "camera" && section != "picture")
      throw InputError(fmt::format("{} is no key under render, camera or picture",
                                   setting.substr(0, setting.find('='))));
    apply_setting(preset, setting);
  }
  return preset;
}

Field to_drawn_field(const Array& array, const std::string& name) {
  if (array.channels != 1) throw InputError(fmt::format("{} must have one component", name));
  if (!std::ranges::all_of(array.values, [](float value) { return std::abs(value) <= 1e9F; }))
    throw InputError(fmt::format("{} is not finite, or is beyond the limit of 1e9", name));
  Field field(array.grid);
  copy_to(array, field);
  return field;
}

}  // namespace

std::string PictureData::png() const {
  if (width < 1 || height < 1 || std::ssize(rgba) != std::ptrdiff_t{4} * width * height)
    throw BadInput("the picture does not have four bytes for each of its pixels");
  Image image(width, height);
  image.rgba = rgba;
  return encode_png(image, Alpha::straight);
}

PictureData draw(const FrameData& frame, const std::vector<std::string>& settings) {
  return with_public_errors([&] {
    const Preset preset = preset_for_drawing(settings);
    if (!frame.fields.contains("density")) throw InputError("the frame has no density to draw");
    const FieldData& smoke = frame.fields.at("density");
    const Field density = to_drawn_field(to_engine_array(smoke, "density"), "density");
    std::vector<Channel> channels;
    for (const auto& [name, field] : frame.fields) {
      if (name != "density" && field.components == 1 && field.size == smoke.size)
        channels.push_back({name, to_drawn_field(to_engine_array(field, name), name)});
    }
    return to_picture_data(draw_fields(density, channels, preset, frame.number));
  });
}

}  // namespace v1
}  // namespace billow
