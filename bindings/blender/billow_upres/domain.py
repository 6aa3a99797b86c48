"""From a gas domain to what the program is asked."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

import bpy

from . import keyframes, shapes, takes
from .program import Mask, Problem, Request, find_program
from .styles import STYLE_STRENGTH


def fluid_modifier(thing: bpy.types.Object | None) -> bpy.types.FluidModifier | None:
    """Returns the modifier that makes `thing` a gas domain, if it is one."""
    for modifier in thing.modifiers if thing is not None else ():
        if (modifier.type == "FLUID" and modifier.fluid_type == "DOMAIN"
                and modifier.domain_settings.domain_type == "GAS"):
            return modifier
    return None


def _absolute(path: str, owner: bpy.types.ID) -> Path:
    return Path(os.path.abspath(bpy.path.abspath(path, library=owner.library)))


def _last_change(cache: Path) -> float:
    try:
        with os.scandir(cache / "data") as files:
            return max(file.stat().st_mtime for file in files)
    except (OSError, ValueError):
        raise Problem(f"The domain is not baked: {cache} has no frames. Under Cache choose the "
                      "type All, and press Bake All.") from None


def _flame_temperature(fluid: bpy.types.FluidDomainSettings,
                       scene: bpy.types.Scene) -> tuple[float, float] | None:
    """The domain's material gets no temperature from the cache, but one made from the flame."""
    burns = any(modifier.type == "FLUID" and modifier.fluid_type == "FLOW"
                and modifier.flow_settings.flow_type in ("FIRE", "BOTH")
                for thing in scene.objects for modifier in thing.modifiers)
    return (fluid.flame_ignition, fluid.flame_max_temp) if burns else None


def frames_of(domain: bpy.types.Object) -> range:
    modifier = fluid_modifier(domain)
    assert modifier is not None
    fluid = modifier.domain_settings
    return range(fluid.cache_frame_start, fluid.cache_frame_end + 1)


def _setting(domain: bpy.types.Object, name: str, factor: float = 1) -> str:
    return json.dumps(keyframes.value_of(domain, name, frames_of(domain), factor))


def _in_a_name(setting: str) -> str:
    return "keyed" if setting.startswith("{") else f"{float(setting):g}"


def _colliders(domain: bpy.types.Object, fluid: bpy.types.FluidDomainSettings,
               scene: bpy.types.Scene) -> tuple[str, ...]:
    things = shapes.colliders_of(fluid, scene) if domain.billow.use_colliders else []
    names = sorted(thing.name for thing in things if not shapes.is_too_large(thing, domain))
    if len(names) > shapes.MOST_COLLIDERS:
        raise Problem(f"There are more than {shapes.MOST_COLLIDERS} colliders. Join some, or turn "
                      "Colliders off.")
    return tuple(names)


def _mask(domain: bpy.types.Object) -> Mask | None:
    own = domain.billow
    return own.mask and Mask(own.mask.name, _setting(domain, "inside"), _setting(domain, "outside"),
                             round(own.feather, 4))


def request_for(domain: bpy.types.Object, scene: bpy.types.Scene) -> Request:
    """Raises `Problem` if the program or the cache is missing."""
    modifier = fluid_modifier(domain)
    if modifier is None:
        raise Problem(f"{domain.name} is no gas domain.")
    fluid, own = modifier.domain_settings, domain.billow
    if fluid.is_cache_baking_any:
        raise Problem("The domain is still baking.")
    chosen = bpy.context.preferences.addons[__package__].preferences.program
    program = find_program(bpy.path.abspath(chosen) if chosen else "")
    cache = _absolute(fluid.cache_directory, domain)
    results = _absolute(own.folder, domain) if own.folder else Path(f"{cache}_billow")
    freedom = _setting(domain, "freedom")
    strength = _setting(domain, "strength", STYLE_STRENGTH[own.style])
    colliders, mask = _colliders(domain, fluid, scene), _mask(domain)
    if own.factor * own.sharpen > 16:
        raise Problem("Factor times Sharpen may be 16 at most.")
    size = f"x{own.factor}" + (f"x{own.sharpen}" if own.sharpen > 1 else "")
    share = _in_a_name(_setting(domain, "strength"))
    ending = f"_strength_{share}" if share != "1" else ""
    ending += "_shaped" if colliders or mask else ""
    first = results / f"{cache.name}_{size}_{own.style}_{_in_a_name(freedom)}{ending}"
    request = Request(program=program, cache=cache, factor=own.factor, sharpen=own.sharpen,
                      style=own.style, first_folder=first, take=takes.latest(first),
                      freedom=freedom, strength=strength, colliders=colliders, mask=mask,
                      fps=scene.render.fps / scene.render.fps_base,
                      flame_temperature=_flame_temperature(fluid, scene),
                      cache_changed=_last_change(cache))
    # Blender may still remember the files of a take that the user has deleted.
    shown = {_absolute(volume.filepath, volume).parent.parent for volume in bpy.data.volumes}
    is_deleted = request.folder in shown and not request.folder.exists()
    return request.next_take() if is_deleted else request


def doubts_about(domain: bpy.types.Object, plan: dict[str, Any] | None) -> list[str]:
    """Says in what the result would fall short of the domain."""
    modifier, doubts = fluid_modifier(domain), []
    if modifier is None or plan is None:
        return []
    fluid = modifier.domain_settings
    if plan["first_frame"] > fluid.cache_frame_start or plan["last_frame"] < fluid.cache_frame_end:
        doubts.append(f"The cache has only part of the frames {fluid.cache_frame_start} to "
                      f"{fluid.cache_frame_end}, and so will the result. Bake the rest first.")
    if keyframes.is_driven(domain):
        doubts.append("Billow follows neither drivers nor NLA strips. Bake them to keyframes "
                      "first.")
    for thing in shapes.colliders_of(fluid, bpy.context.scene):
        if domain.billow.use_colliders and shapes.is_too_large(thing, domain):
            doubts.append(f"{thing.name} is over twice as large as the domain, so only the cache's "
                          "own outline of it counts.")
    return doubts
