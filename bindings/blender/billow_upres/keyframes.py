"""Blender's keyframes on the add-on's settings, as the program takes them."""

from __future__ import annotations

from typing import Any

import bpy


def _curves_of(player: bpy.types.AnimData | bpy.types.NlaStrip | None) -> list[bpy.types.FCurve]:
    if player is None or player.action is None:
        return []
    if getattr(player, "action_slot", None) is None:  # Actions have slots from Blender 4.4 on.
        return list(getattr(player.action, "fcurves", ()))
    bags = (strip.channelbag(player.action_slot)
            for layer in player.action.layers for strip in layer.strips)
    return [curve for bag in bags if bag is not None for curve in bag.fcurves]


def value_of(domain: bpy.types.Object, name: str, frames: range,
             factor: float = 1) -> float | dict[str, Any]:
    """Returns a setting's number, or keys that give what its curve has at each of `frames`."""
    curve = next((each for each in _curves_of(domain.animation_data)
                  if each.data_path == f"billow.{name}" and not each.mute), None)
    if curve is None:
        return float(round(factor * round(getattr(domain.billow, name), 2), 4))
    limits = domain.billow.bl_rna.properties[name]
    keys: list[tuple[int, float]] = []
    for frame in frames:
        value = min(max(curve.evaluate(frame), limits.hard_min), limits.hard_max)
        value = round(factor * value, 3)
        if len(keys) > 1 and keys[-1][1] == keys[-2][1] == value:
            keys.pop()
        keys.append((frame, value))
    return {"keys": keys}


def is_driven(domain: bpy.types.Object) -> bool:
    """Whether a setting is animated by other means than the domain's own action."""
    data = domain.animation_data
    if data is None:
        return False
    of_strips = [curve for track in data.nla_tracks if not track.mute
                 for strip in track.strips for curve in _curves_of(strip)]
    return any(each.data_path.startswith("billow.") for each in (*data.drivers, *of_strips))
