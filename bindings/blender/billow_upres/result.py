"""Puts the fine volumes into the scene, in place of their domain."""

from __future__ import annotations

from typing import Any

import bpy

from .domain import fluid_modifier
from .program import Problem, Request


def _new_volume(name: str, path: str, first: int, last: int) -> bpy.types.Volume:
    volume = bpy.data.volumes.new(name)
    volume.filepath = path
    if not volume.grids.load():
        cause = volume.grids.error_message
        bpy.data.volumes.remove(volume)
        raise Problem(f"Blender cannot read {path}: {cause}")
    if hasattr(volume, "velocity_grid"):  # Motion blur of volumes came with Blender 3.2.
        volume.velocity_grid, volume.velocity_unit = "velocity", "SECOND"
    # Blender reads the file with the number: frame - frame_start + 1 + frame_offset.
    volume.is_sequence = True
    volume.frame_start, volume.frame_offset = first, first - 1
    volume.frame_duration = last - first + 1
    volume.sequence_mode = "CLIP"
    return volume


def place_result(domain: bpy.types.Object, request: Request, plan: dict[str, Any]) -> None:
    """Adds the result, or gives it to the domain's earlier one. A `Problem` changes nothing."""
    modifier, files = fluid_modifier(domain), request.volume_files()
    if modifier is None or not files:
        raise Problem(f"The domain or the volumes in {request.folder} are gone.")
    path = str(files[-1])
    chosen_folder = domain.billow.folder or modifier.domain_settings.cache_directory
    if chosen_folder.startswith("//") and bpy.data.filepath:
        path = bpy.path.relpath(path)
    name = f"{domain.name} Billow"
    volume = _new_volume(name, path, int(plan["first_frame"]), int(plan["last_frame"]))
    for slot in domain.material_slots:
        volume.materials.append(slot.material)

    # The files hold each frame's place in the world, so the object stays at the origin.
    result = domain.billow.result
    if result is None or not result.users_collection:
        result = domain.billow.result = bpy.data.objects.new(name, volume)
        for collection in domain.users_collection:
            collection.objects.link(result)
    else:
        old, result.data = result.data, volume
        if old.users == 0:
            bpy.data.volumes.remove(old)
    domain.billow.shown = "FINE"


def show_chosen(domain: bpy.types.Object) -> None:
    """Shows either the domain's own smoke or its result. The domain stays there to be selected."""
    modifier, result = fluid_modifier(domain), domain.billow.result
    is_fine = domain.billow.shown == "FINE" and result is not None
    domain.hide_render = is_fine
    if modifier is not None:
        modifier.show_viewport = not is_fine
    if is_fine:
        domain.display_type = "WIRE"
    if result is not None:
        result.hide_viewport = result.hide_render = not is_fine
