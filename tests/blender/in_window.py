"""Up-reses the scene of round_trip.py in Blender's window, where timers drive the add-on."""

import os
import sys
import traceback

import bpy

from billow_upres import tasks

PICTURES = sys.argv[-1]


def screenshot(name):
    yield
    yield
    bpy.ops.screen.screenshot(filepath=os.path.join(PICTURES, name + ".png"))


def steps():
    domain = bpy.context.view_layer.objects.active
    name = domain.name
    # Only this panel is left in a large Properties editor.
    for each in dir(bpy.types):
        if each.startswith("PHYSICS_PT_") and each != "PHYSICS_PT_billow":
            bpy.utils.unregister_class(getattr(bpy.types, each))
    window = bpy.context.window_manager.windows[0]
    for area in window.screen.areas:
        if area.type == "PROPERTIES":
            area.spaces.active.context = "PHYSICS"
        if area.type == "VIEW_3D":
            area.spaces.active.region_3d.view_perspective = "CAMERA"
    bpy.context.scene.frame_set(36)
    domain.billow.style = "rough"
    task = tasks.task_of(domain)
    while task.plan is None or task.plan.figures is None:  # Drawing the panel asks for the plan.
        yield
    yield from screenshot("panel")

    bpy.ops.ed.undo_push(message="Before")
    bpy.ops.billow.upres({"object": domain}) if bpy.app.version < (4,) else bpy.ops.billow.upres()
    while task.process.frames_done < 3:
        yield
    yield from screenshot("running")
    bpy.data.objects[name].name = "Renamed"
    while task.process is not None:
        yield
    assert not task.problem, task.problem
    assert "rough" in bpy.data.objects["Renamed"].billow.result.data.filepath
    while task.plan is None or task.plan.figures is None:
        yield
    yield from screenshot("done")


def take_step(script=steps()):
    try:
        next(script)
        return 0.1
    except StopIteration:
        os._exit(0)
    except Exception:
        traceback.print_exc()
        os._exit(1)


bpy.app.timers.register(take_step, first_interval=1)
