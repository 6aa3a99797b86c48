"""Bakes a rising plume in Blender, and prints how many seconds that took.

    blender -b --factory-startup -P blender_plume.py -- CACHE_FOLDER NOISE_FACTOR RESOLUTION TAKE

A factor of 1 leaves Blender's own up-res, its noise, off. Each take above 0 turns the emitter,
whose facets then start other billows.
"""
import os
import sys
import time

import bpy

FRAMES = 40
DOMAIN_SIZE = (2.0, 2.0, 3.0)


def bake(folder: str, factor: int, resolution: int, take: int) -> float:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.mesh.primitive_ico_sphere_add(radius=0.28, location=(0, 0, 0.45),
                                          rotation=(take, 2 * take, 0))
    bpy.ops.object.quick_smoke()
    domain = bpy.context.object
    bpy.context.view_layer.update()
    domain.dimensions = DOMAIN_SIZE
    domain.location = (0, 0, DOMAIN_SIZE[2] / 2)

    fluid = domain.modifiers["Fluid"].domain_settings
    fluid.resolution_max = resolution
    fluid.use_noise = factor > 1
    fluid.noise_scale = factor
    fluid.cache_type = "ALL"
    fluid.cache_frame_end = FRAMES
    fluid.cache_directory = folder
    bpy.context.view_layer.update()

    start = time.perf_counter()
    bpy.ops.fluid.bake_all()
    return time.perf_counter() - start


cache, *numbers = sys.argv[-4:]
os.makedirs(cache)
os.chdir(cache)  # Blender keeps its tile of noise in the working folder.
print("seconds", bake(cache, *map(int, numbers)))
