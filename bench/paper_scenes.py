"""The 3D scenes of Sato et al. 2018, and the figures that show them."""
import math
from dataclasses import dataclass, field
from typing import Any

import billow

Settings = dict[str, Any]
TILTS = range(0, 91, 15)


@dataclass
class Scene:
    preset: str
    settings: Settings = field(default_factory=dict)


def tilted_source(degrees: int) -> Settings:
    """Every such source has the same room ahead of it."""
    x, y = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    return {"source.size": [160, 160, 96], "source.buoyancy": 1,
            "source.buoyancy_direction": [x, y, 0], "source.wind": [0.03 * x, 0.03 * y, 0],
            "source.emitters.0": {"position": [0.5 - 0.4 * x, 0.5 - 0.4 * y, 0.5], "radius": 0.06,
                                  "speed": 0.5}}


def crosswind(speed: float) -> Settings:
    return {"target.size": [40, 32, 24], "target.wind": [speed, 0.03, 0],
            "target.emitters.0.position": [0.15, 0.09, 0.5]}


def scenes() -> dict[str, Scene]:
    slab = {"shape": "box", "position": [0.36, 0.225, 0.5], "size": [0.08, 0.45, 0.55]}
    puffs = {"target.vorticity": 0.01, "target.wind": [0, 0.08, 0],
             "target.emitters.0": {"period": 1.8, "duty": 0.22}}
    narrow_source = billow.Run("sato-fig9c").preset["source"]
    return {
        **{name: Scene(f"sato-fig{name}") for name in ("1", "9b", "9c", "11a", "11b")},
        "9d": Scene("sato-fig9b", {"method": "wavelet"}),
        "9-direct": Scene("sato-fig9b", {"method": "direct"}),
        "10a": Scene("sato-fig1", {"source.vorticity": 0, "source.emitters.0.jitter": 1}),
        "10b": Scene("sato-fig1", {"source": narrow_source}),
        "10c": Scene("sato-fig1", {"target.obstacles": [slab]}),
        "10d": Scene("sato-fig1", {"method": "direct"}),
        **{f"12-{angle}": Scene("sato-fig9b", tilted_source(angle)) for angle in TILTS},
        "13-slow": Scene("sato-fig9c", crosswind(0.08)),
        "13-fast": Scene("sato-fig9c", crosswind(0.2)),
        "14": Scene("sato-fig9c", puffs),
    }


# A panel is a scene, one of its three pictures, and a label.
Panel = tuple[str, str, str]


def all_three(scene: str, label: str = "Result") -> list[Panel]:
    return [(scene, "target", "Target"), (scene, "source", "Source"), (scene, "result", label)]


FIGURES: dict[str, list[list[Panel]]] = {
    "1": [all_three("1")],
    "9": [[("9b", "target", "(a) Target"), ("9b", "source", "(b) Source"),
           ("9b", "result", "(b) Result"), ("9d", "result", "(d) Wavelet turbulence")],
          [("9c", "source", "(c) Source"), ("9c", "result", "(c) Result"),
           ("9-direct", "result", "Direct simulation")]],
    "10": [all_three("10a", "(a) From a calmer source"), all_three("10b", "(b) From Fig. 9(c)"),
           all_three("10c", "(c) A slab"),
           [("1", "result", "Fig. 1"), ("10d", "result", "(d) Direct")]],
    "11": [all_three("11a", "(a) Result"), all_three("11b", "(b) Result")],
    "12": [[(f"12-{angle}", "source", f"Source at {angle}°") for angle in TILTS],
           [("12-0", "target", "Target"),
            *((f"12-{tilt}", "result", f"{tilt}°") for tilt in TILTS)]],
    "13": [all_three("13-slow", "In a light wind"), all_three("13-fast", "In a strong wind")],
    "14": [all_three("14")],
}
