"""The scene's colliders and the mask, as meshes in the world for the program to read."""

from __future__ import annotations

import shutil
from pathlib import Path

import bpy

from .program import Problem, Request

STILL_MODIFIERS = {"FLUID", "COLLISION", "SUBSURF", "BEVEL", "SOLIDIFY", "MIRROR", "TRIANGULATE"}
MOST_COLLIDERS = 32


def colliders_of(fluid: bpy.types.FluidDomainSettings,
                 scene: bpy.types.Scene) -> list[bpy.types.Object]:
    things = fluid.effector_group.all_objects if fluid.effector_group else scene.objects
    return [thing for thing in things for modifier in thing.modifiers
            if modifier.type == "FLUID" and modifier.fluid_type == "EFFECTOR"
            and modifier.effector_settings.effector_type == "COLLISION"
            and modifier.effector_settings.use_effector]


def is_too_large(thing: bpy.types.Object, domain: bpy.types.Object) -> bool:
    """Such a mesh, as of a floor, would be sampled more coarsely than the cache has it."""
    return bool(max(thing.dimensions) > 2 * max(domain.dimensions))


def _may_move(thing: bpy.types.Object | None) -> bool:
    return thing is not None and bool(
        thing.animation_data or thing.constraints or thing.rigid_body
        or getattr(thing.data, "shape_keys", None) or _may_move(thing.parent)
        or any(modifier.type not in STILL_MODIFIERS for modifier in thing.modifiers))


def _write_mesh(thing: bpy.types.Object, file: Path) -> None:
    evaluated = thing.evaluated_get(bpy.context.evaluated_depsgraph_get())
    mesh = evaluated.to_mesh()
    try:
        mesh.transform(evaluated.matrix_world)
        mesh.calc_loop_triangles()
        lines = ["v {:.7g} {:.7g} {:.7g}".format(*vertex.co) for vertex in mesh.vertices]
        lines += ["f {} {} {}".format(*(index + 1 for index in triangle.vertices))
                  for triangle in mesh.loop_triangles]
    finally:
        evaluated.to_mesh_clear()
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("\n".join(lines) + "\n", "ascii")


def export(request: Request, scene: bpy.types.Scene, frames: range) -> None:
    """Writes a mesh for each of the request's shapes, or one for each frame if it may move."""
    things = {request.folder_of_shape(index): bpy.data.objects[name]
              for index, name in enumerate(request.shape_names)}
    moving = {folder: thing for folder, thing in things.items() if _may_move(thing)}
    current = scene.frame_current
    try:
        for folder, thing in things.items():
            shutil.rmtree(folder, ignore_errors=True)
            if folder not in moving:
                _write_mesh(thing, folder / "frame_0001.obj")
        for frame in frames if moving else ():
            scene.frame_set(frame)
            for folder, thing in moving.items():
                _write_mesh(thing, folder / f"frame_{frame:04d}.obj")
    except OSError as fault:
        raise Problem(f"The colliders or the mask cannot be written: {fault}") from None
    finally:
        if moving:
            scene.frame_set(current)
