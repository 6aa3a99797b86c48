"""From a gas domain to what the program is asked."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import bpy

from . import takes
from .program import Problem, Request, find_program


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
    freedom = round(own.freedom, 2)
    if own.factor * own.sharpen > 16:
        raise Problem("Factor times Sharpen may be 16 at most.")
    size = f"x{own.factor}" + (f"x{own.sharpen}" if own.sharpen > 1 else "")
    first = results / f"{cache.name}_{size}_{own.style}_{freedom:g}"
    request = Request(program=program, cache=cache, factor=own.factor, sharpen=own.sharpen,
                      style=own.style, first_folder=first, take=takes.latest(first),
                      freedom=freedom, fps=scene.render.fps / scene.render.fps_base,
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
    return doubts
