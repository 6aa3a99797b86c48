"""Installs the add-on, bakes a fire, up-reses it and renders both. See scripts/test-blender."""

import json
import os
import sys
import time
import warnings
from pathlib import Path

import bpy
import numpy as np

ZIP, PROGRAM, PICTURES = sys.argv[sys.argv.index("--") + 1:]
FIRST, LAST = 11, 40
HERE = Path.cwd()


def install():
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.preferences.addon_install(filepath=ZIP)
    bpy.ops.preferences.addon_enable(module="billow_upres")
    bpy.context.preferences.view.show_splash = False
    return bpy.context.preferences.addons["billow_upres"].preferences


def make_fire():
    """The domain is off the origin, starts late, runs at 30 fps and has an awkward folder."""
    (HERE / "scene").mkdir()
    bpy.ops.wm.save_as_mainfile(filepath=str(HERE / "scene/fire.blend"))
    scene.render.fps = 30
    bpy.ops.mesh.primitive_ico_sphere_add(radius=0.28, location=(1, 2, 0.45))
    bpy.context.object.hide_render = True
    bpy.ops.object.quick_smoke(style="BOTH")
    made = bpy.context.object
    bpy.context.view_layer.update()
    made.dimensions, made.location = (1.6, 2, 3), (1, 2, 1.5)
    fluid = made.modifiers["Fluid"].domain_settings
    fluid.resolution_max, fluid.cache_type = 32, "ALL"
    fluid.cache_frame_start, fluid.cache_frame_end = FIRST, LAST
    fluid.cache_directory = "//my fire; $(é)"
    bpy.context.view_layer.update()
    return made


def add_camera():
    bpy.ops.object.camera_add(location=(1, -3, 1.5), rotation=(np.pi / 2, 0, 0))
    scene.camera = bpy.context.object
    bpy.ops.object.light_add(type="SUN", rotation=(0.9, 0.4, 0))
    bpy.context.object.data.energy = 5
    scene.world = bpy.data.worlds.new("night")
    scene.world.color = (0.02, 0.025, 0.035)
    scene.render.engine, scene.render.film_transparent = "CYCLES", True
    scene.cycles.samples, scene.cycles.use_denoising = 12, False
    scene.render.resolution_x, scene.render.resolution_y = 240, 360
    bpy.context.view_layer.objects.active = domain


def render(name, frame):
    scene.frame_set(frame)
    scene.render.filepath = os.path.join(PICTURES, name + ".png")
    bpy.ops.render.render(write_still=True)
    return np.array(bpy.data.images.load(scene.render.filepath).pixels).reshape(360, 240, 4)


def state_of_scene():
    return (sorted(each.name for each in bpy.data.objects), len(bpy.data.volumes),
            domain.hide_render, domain.modifiers["Fluid"].show_viewport)


def wait(condition=lambda: False):
    """Blender runs no timers while a script does."""
    while tasks.poll() is not None and not condition():
        time.sleep(0.02)


def expect_problem(words):
    before = state_of_scene()
    try:
        bpy.ops.billow.upres()
        wait()
        message = task.problem
    except RuntimeError as refusal:
        message = str(refusal)
    assert words in message, f"expected {words!r} in {message!r}"
    assert state_of_scene() == before


def plan():
    made = task.plan_for(request_for(domain, scene))
    wait()
    return made


def stand_in(script):
    path = HERE / "stand-in"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return str(path)


def check_problems():
    preferences.program = PROGRAM
    expect_problem("not baked")
    bpy.ops.fluid.bake_all()
    preferences.program = str(HERE / "nowhere")
    expect_problem("There is no program at")
    preferences.program = stand_in("kill -9 $$")
    expect_problem("killed by signal 9")
    preferences.program = stand_in("echo hello")
    expect_problem("needs Billow 0.3")
    preferences.program = PROGRAM
    file = sorted(request_for(domain, scene).cache.glob("data/*"))[5]
    whole = file.read_bytes()
    file.write_bytes(whole[:200])
    expect_problem(file.name)
    file.write_bytes(whole)


def check_cancel_and_resume():
    figures = plan().figures
    assert (figures["first_frame"], figures["last_frame"]) == (FIRST, LAST), figures
    assert 1e8 < figures["bytes"] < 1e9, figures
    before, request = state_of_scene(), request_for(domain, scene)
    bpy.ops.billow.upres()
    wait(lambda: task.process.frames_done >= 8)
    bpy.ops.billow.cancel()
    wait()
    kept = {file: file.stat().st_mtime_ns for file in request.volume_files()}
    assert 7 <= len(kept) < LAST - FIRST and not task.problem and state_of_scene() == before

    bpy.ops.billow.upres()
    wait()
    assert not task.problem, task.problem
    assert len(request.volume_files()) == LAST - FIRST + 1
    assert all(file.stat().st_mtime_ns == time for file, time in kept.items())


def check_result():
    result = domain.billow.result
    assert result.data.materials[0] == domain.active_material and domain.hide_render
    assert result.data.filepath.startswith("//")
    for frame in (FIRST - 1, FIRST, 25, LAST, LAST + 1):
        scene.frame_set(frame)
        grids = result.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.grids
        grids.load()
        if FIRST <= frame <= LAST:
            assert grids.frame_filepath.endswith(f"frame_{frame:04}.vdb"), grids.frame_filepath
            assert {"density", "flame", "temperature", "heat", "velocity"} <= set(grids.keys())
        else:
            assert len(grids) == 0

    fine = render("fine", 36)
    scene.render.use_motion_blur, scene.render.motion_blur_shutter = True, 1
    blurred = render("blurred", 36)
    scene.render.use_motion_blur = False
    domain.billow.shown = "COARSE"
    coarse = render("coarse", 36)
    domain.billow.shown = "FINE"
    covers = [picture[..., 3] > 0.3 for picture in (fine, coarse)]
    if not covers[1].any():
        print("The renders are NOT compared: this Cycles draws not even the domain's own smoke.")
        return
    # Sharp smoke lies within the domain's outline, and leaves out its blur.
    inside, filled = ((covers[0] & covers[1]).sum() / cover.sum() for cover in covers)
    blur = np.abs(blurred - fine)[..., 3][covers[0]].mean()
    print(f"{inside:.2f} of the result lies in the domain's outline, and fills {filled:.2f} of it.")
    print(f"Motion blur changes alpha by {blur:.3f}.")
    assert inside > 0.9 and filled > 0.7 and blur > 0.005
    assert (fine[..., 0] - fine[..., 2]).max() > 0.2, "there is no flame"


def height_of_result(frame):
    """It comes from the voxels that Blender has in memory."""
    scene.frame_set(frame)
    corners = domain.billow.result.evaluated_get(bpy.context.evaluated_depsgraph_get()).bound_box
    return np.ptp(np.array(corners)[:, 2])


def check_a_new_bake():
    """Blender 3.4 cannot bake twice in one script, so the cache is made to stand still early."""
    before = height_of_result(36)
    domain.billow.shown = "COARSE"
    old = request_for(domain, scene)
    files = sorted(old.cache.glob("data/*"))
    for file in files:
        file.touch()
    assert not plan().must_replace
    for file in files[3:]:
        file.write_bytes(files[2].read_bytes())
    assert plan().must_replace
    expect_problem("has changed since")
    objects = state_of_scene()[:2]
    domain.billow.result.data.velocity_scale = 3
    bpy.ops.billow.upres(replace=True)
    wait()
    assert not task.problem and state_of_scene()[:2] == objects and domain.hide_render
    assert domain.billow.result.data.velocity_scale == 3
    after = height_of_result(36)
    assert 0 < after < 0.8 * before, f"the old smoke still shows: {after} against {before}"
    assert not old.folder.exists()


def check_a_relative_folder():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        domain.billow.folder = "//results"
    assert request_for(domain, scene).folder.parent == HERE / "scene/results"
    domain.billow.folder = ""


def check_sharpening():
    factor = domain.billow.factor
    plain = request_for(domain, scene)
    domain.billow.sharpen = 2
    sharp = request_for(domain, scene)
    assert f"--factor {2 * factor} --motion {factor}" in " ".join(sharp.words())
    assert sharp.folder != plain.folder
    domain.billow.factor = 9
    expect_problem("16 at most")
    domain.billow.factor, domain.billow.sharpen = factor, 1


def check_keyframes_colliders_and_a_mask():
    own = domain.billow
    bpy.ops.mesh.primitive_cube_add(size=0.4, location=(0.8, 2, 0.9))
    collider = bpy.context.object
    collider.modifiers.new("Fluid", "FLUID").fluid_type = "EFFECTOR"
    for frame, x, strength in ((FIRST, 0.8, 0), (20, 1.2, 1)):
        collider.location.x, own.strength = x, strength
        collider.keyframe_insert("location", frame=frame)
        own.keyframe_insert("strength", frame=frame)
    bpy.ops.mesh.primitive_monkey_add(size=1, location=(1, 2, 2))
    own.mask, own.factor = bpy.context.object, 2
    bpy.context.view_layer.objects.active = domain
    request = request_for(domain, scene)
    bpy.ops.billow.upres()
    wait()
    assert not task.problem, task.problem
    assert not plan().must_replace and not plan().problem
    preset = json.loads((request.folder / "preset.json").read_text())
    keys = preset["transfer"]["strength"]["keys"]
    assert (keys[0], keys[-2:]) == ([FIRST, 0], [[20, 1.7], [LAST, 1.7]]), keys
    (obstacle,), (_, mask) = preset["target"]["obstacles"], preset["regions"]
    assert preset["target"]["files"]["add_obstacles"] and obstacle["space"] == "world"
    assert len(os.listdir(obstacle["path"])) == LAST - FIRST + 1
    assert len(os.listdir(mask["path"])) == 1
    last = np.loadtxt(Path(obstacle["path"], f"frame_{LAST:04}.obj"), usecols=(1, 2, 3))[:8]
    assert np.allclose(last.mean(axis=0), (1.2, 2, 0.9))
    assert request.folder.name.endswith("_strength_keyed_shaped") and not is_driven(domain)
    domain.animation_data.nla_tracks.new().strips.new("Ramp", FIRST, domain.animation_data.action)
    assert is_driven(domain)


def check_a_copy_and_a_part():
    copy = domain.copy()
    assert result_of(copy) is None and result_of(domain) is not None
    bpy.data.objects.remove(copy)
    assert doubts_about(domain, plan().figures) == []
    assert "only part" in doubts_about(domain, {"first_frame": FIRST, "last_frame": LAST - 1})[0]


preferences = install()
from billow_upres import tasks  # noqa: E402
from billow_upres.domain import doubts_about, request_for  # noqa: E402
from billow_upres.keyframes import is_driven  # noqa: E402
from billow_upres.result import result_of  # noqa: E402

scene = bpy.context.scene
domain = make_fire()
task = tasks.task_of(domain)
add_camera()
check_problems()
check_cancel_and_resume()
check_result()
check_a_new_bake()
check_a_relative_folder()
check_sharpening()
check_a_copy_and_a_part()
bpy.ops.wm.save_userpref()
bpy.ops.wm.save_mainfile()
check_keyframes_colliders_and_a_mask()
sys.stdout.flush()
os._exit(0)  # Its fluid solver may abort as Blender quits.
