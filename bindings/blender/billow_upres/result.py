"""Puts the fine volumes into the scene, in place of their domain."""

from __future__ import annotations

from typing import Any

import bpy

from .domain import fluid_modifier
from .program import Problem, Request


def result_of(domain: bpy.types.Object) -> bpy.types.Object | None:
    """A copy of a domain points at the original's result too, which is not its own."""
    result = domain.billow.result
    is_own = result is not None and result.users_collection and result.billow.domain == domain
    return result if is_own else None


def _new_volume(name: str, path: str) -> bpy.types.Volume:
    volume = bpy.data.volumes.new(name)
    volume.filepath = path
    if not volume.grids.load():
        cause = volume.grids.error_message
        bpy.data.volumes.remove(volume)
        raise Problem(f"Blender cannot read {path}: {cause}")
    if hasattr(volume, "velocity_grid"):  # Motion blur of volumes came with Blender 3.2.
        volume.velocity_grid, volume.velocity_unit = "velocity", "SECOND"
    return volume


def _add_result(domain: bpy.types.Object, volume: bpy.types.Volume) -> bpy.types.Object:
    """The files hold each frame's place in the world, so the object stays at the origin."""
    for slot in domain.material_slots:
        volume.materials.append(slot.material)
    result = bpy.data.objects.new(volume.name, volume)
    for collection in domain.users_collection:
        collection.objects.link(result)
    result.billow.domain, domain.billow.result = domain, result
    return result


def place_result(domain: bpy.types.Object, request: Request, plan: dict[str, Any]) -> None:
    """Adds the result. An earlier one only gets the new files. A `Problem` changes nothing."""
    modifier, files = fluid_modifier(domain), request.volume_files()
    if modifier is None or not files:
        raise Problem(f"The domain or the volumes in {request.folder} are gone.")
    path = str(files[-1])
    chosen_folder = domain.billow.folder or modifier.domain_settings.cache_directory
    if chosen_folder.startswith("//") and bpy.data.filepath:
        path = bpy.path.relpath(path)
    loaded = _new_volume(f"{domain.name} Billow", path)
    result = result_of(domain) or _add_result(domain, loaded)
    if result.data != loaded:
        bpy.data.volumes.remove(loaded)
        result.data.grids.unload()
        result.data.filepath = path

    # Blender reads the file with the number: frame - frame_start + 1 + frame_offset.
    volume, first, last = result.data, int(plan["first_frame"]), int(plan["last_frame"])
    volume.is_sequence = True
    volume.frame_start, volume.frame_offset = first, first - 1
    volume.frame_duration = last - first + 1
    domain.billow.shown = "FINE"


def show_chosen(domain: bpy.types.Object) -> None:
    """Shows either the domain's own smoke or its result. The domain stays there to be selected."""
    modifier, result, own = fluid_modifier(domain), result_of(domain), domain.billow
    is_fine = own.shown == "FINE" and result is not None
    domain.hide_render = is_fine
    if modifier is not None:
        modifier.show_viewport = not is_fine
    if is_fine and not own.display_before:
        own.display_before, domain.display_type = domain.display_type, "WIRE"
    if not is_fine and own.display_before:
        domain.display_type, own.display_before = own.display_before, ""
    if result is not None:
        result.hide_viewport = result.hide_render = not is_fine
