#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/animation.hpp"
#include "grid/box.hpp"
#include "solver/scene_context.hpp"
#include "solver/shape.hpp"
#include "solver/vortex.hpp"

// A scene is described without cells, so it means the same at any resolution. Places are fractions
// of the domain along each axis, lengths are in domain heights, and time is in seconds.

namespace billow {

/// A shape that fills itself with smoke, and blows.
struct Emitter {
  static Shape ball(vec3 position = {0.5F, 0.1F, 0.5F}, float radius = 0.07F) {
    return {.position = position, .radius = radius};
  }

  Shape shape = ball();
  float density = 1;
  float speed = 0.1F;
  float jitter = 0.5F;  ///< The speed varies at random by this share of itself.
  float period = 0;     ///< The time from one puff to the next; 0 emits without pause.
  float duty = 0.5F;    ///< The share of each period in which it emits.
  float dye = 0;
  vec3 colour{1};  ///< In sRGB.
  float temperature = 0;
  float fuel = 0;
  vec3 direction{0};  ///< With none, it blows along the scene's buoyancy direction.
  Animation animation;

  bool operator==(const Emitter&) const = default;
};

/// How fuel burns, and what heat does. Temperatures are in thousands of kelvin, and the air has 0.
struct Combustion {
  float ignition = 0.5F;
  float burn_rate = 2;  ///< The fuel that burns in a second.
  /// These three are what a unit of fuel gives: temperature, density and a share of more volume.
  float heat = 1;
  float soot = 0.5F;
  float expansion = 0.5F;
  float cooling = 1.5F;  ///< The rate at which the temperature falls.
  float lift = 0.5F;     ///< The acceleration of gas of temperature 1.

  bool operator==(const Combustion&) const = default;
};

/// A part of the domain in which a method's detail is stronger or weaker.
struct Zone {
  Shape shape{.radius = 0.25F, .size = vec3(0.5F)};
  float weight = 0;
  float feather = 0.1F;  ///< The width of its soft edge.
  Animation animation;

  bool operator==(const Zone&) const = default;
};

/// One frame of stirring: a ball of air that is given a velocity.
struct Stroke {
  int frame = 1;
  vec3 position{0.5F};
  vec3 velocity{0};
  float radius = 0.06F;

  bool operator==(const Stroke&) const = default;
};

/// Which sides let air and smoke through, by axis and then by lower and upper end.
using OpenSides = std::array<std::array<bool, 2>, 3>;

inline constexpr OpenSides all_sides_open{{{true, true}, {true, true}, {true, true}}};

enum class Advection : std::uint8_t { semi_lagrangian, maccormack };
enum class TransportKind : std::uint8_t { advected, mapped };

struct Scene {
  std::vector<Emitter> emitters{Emitter{}};
  std::vector<Shape> obstacles;
  std::vector<Stroke> strokes;
  std::vector<Vortex> vortices;
  OpenSides open{{{true, true}, {false, true}, {true, true}}};
  float buoyancy = 0.08F;  ///< The acceleration of smoke of density 1.
  vec3 buoyancy_direction{0, 1, 0};
  vec3 wind{0};           ///< The velocity of the surrounding air.
  float drag = 0;         ///< The rate at which the velocity relaxes to the wind.
  float dissipation = 0;  ///< The rate at which smoke fades.
  float vorticity = 0;    ///< Fedkiw's ε, per frame.
  Advection advection = Advection::maccormack;
  TransportKind transport = TransportKind::advected;
  bool reflection = false;           ///< Whether the solver uses advection-reflection.
  float pressure_tolerance = 1e-3F;  ///< The largest divergence left in any cell, per frame.
  Combustion fire;
  Animation animation;
  SceneContext context;

  /// The next six only apply to the fine smoke; see `FineSmoke`.
  int result_ratio = 1;  ///< Mapped smoke is shown on a grid this many times finer.
  std::vector<Zone> zones;
  float follow = 0;
  bool emits_as_target = false;
  std::vector<std::string> imported_channels;
  std::optional<int> substeps = 1;  ///< With none, each frame takes as many as its speed needs.

  /// The names of the channels that its smoke has beside the density.
  std::vector<std::string> channels() const;
  /// Gives its own members the values that they have after so many frames. Its emitters and shapes
  /// get theirs when they are placed.
  void go_to(float frames) { go_to_frame(*this, context.clock.number_at(frames)); }

  /// Whether it is the same in any run, as it has neither keyframes nor more than plain shapes.
  bool is_self_contained() const;

  bool operator==(const Scene&) const = default;
};

}  // namespace billow
