#include "solver/scene.hpp"

#include "grid/channel.hpp"

namespace billow {

std::vector<std::string> Scene::channels() const {
  const auto emits = [&](float Emitter::* amount) {
    return std::ranges::any_of(emitters, [&](const Emitter& e) { return e.*amount > 0; });
  };
  std::vector<std::string> names = imported_channels;
  if (emits(&Emitter::dye)) names.emplace_back(dye_name);
  if (std::ranges::any_of(emitters, [](const Emitter& e) { return e.colour != vec3(1); }))
    names.insert(names.end(), colour_names.begin(), colour_names.end());
  if (emits(&Emitter::fuel)) {
    names.emplace_back(flame_name);
    names.emplace_back(fuel_name);
  }
  if (emits(&Emitter::fuel) || emits(&Emitter::temperature)) names.emplace_back(temperature_name);
  return names;
}

bool Scene::is_self_contained() const {
  const auto is_plain = [](const Shape& shape) {
    return shape.animation.empty() && !shape.is_from_files() && shape.rotation == vec3(0) &&
           shape.space == Space::domain;
  };
  const auto is_steady = [](const auto& item) { return item.animation.empty(); };
  return animation.empty() && std::ranges::all_of(obstacles, is_plain) &&
         std::ranges::all_of(emitters, is_plain, &Emitter::shape) &&
         std::ranges::all_of(emitters, is_steady) && std::ranges::all_of(vortices, is_steady);
}

}  // namespace billow
