import json
import os
import pickle
import signal
import subprocess
import sys
import threading

import matplotlib.image
import numpy as np
import pytest

import billow

# The first frame of this would take hours.
ENDLESS = {"transfer": {"search_step": 1, "seam_patch": 15, "seam_search_range": 65,
                        "seam_stride": 1, "seam_iterations": 100}}


def test_a_run_has_the_arrays_statistics_and_picture_of_a_bake(program):
    program("bake", "obstacle-2d", "--out", "out", "--frames", 4, "--set", "transfer.gamma=10",
            "--export", "npz,png", "--fields", "all")
    table = np.genfromtxt("out/stats.csv", delimiter=",", names=True)
    run = billow.Run("obstacle-2d", {"transfer.gamma": np.float32(10), "frames": 4}, fields="all",
                     threads=1)
    assert len(run) == 4 and run.preset == json.load(open("out/preset.json"))
    for frame, row in zip(run, table):
        assert frame == np.load(f"out/npz/frame_{frame.number:04}.npz")
        assert set(frame.stats) == set(table.dtype.names) - {"export_ms"}
        assert frame.stats["divergence"] == pytest.approx(row["divergence"], rel=1e-5)
    assert frame.number == 4 and list(run) == []
    baked = np.rint(255 * matplotlib.image.imread("out/png/frame_0004.png"))
    assert np.array_equal(frame.picture().pixels[..., :3], baked)


def test_kept_frames_keep_their_arrays_and_their_pictures():
    settings = {"frames": 12, "picture.height": 64, "render.background": [0, 0, 0.5]}
    pictures = [frame.picture().pixels for frame in billow.Run("campfire-2d", settings)]
    frames = list(billow.Run("campfire-2d", settings))
    assert {"density", "velocity", "flame", "temperature"} <= set(frames[0])
    assert frames[0] != frames[-1] and pickle.loads(pickle.dumps(frames[7])) == frames[7]
    assert np.array_equal(frames[7].picture(), pictures[7])
    assert frames[7].picture({"picture.height": 32}).pixels.shape[0] == 32
    with pytest.raises(KeyError, match="fields="):
        frames[0]["detail"]


def test_a_notebook_gets_a_png_and_saving_replaces_no_file():
    frame = next(billow.Run("plume-2d"))
    frame.picture().save("frame.png")
    assert open("frame.png", "rb").read() == frame._repr_png_()
    assert np.array_equal(np.rint(255 * matplotlib.image.imread("frame.png")), frame.picture())
    with pytest.raises(FileExistsError):
        frame.picture().save("frame.png")
    assert os.listdir() == ["frame.png"]


@pytest.mark.parametrize("method, key, value", [("transfer", "transfer.gamma", 50),
                                                ("guided", "guided.freedom", 2),
                                                ("wavelet", "wavelet.strength", 3)])
def test_a_change_acts_from_the_next_frame_and_loses_no_state(method, key, value):
    def last_frame(*changes, after=8):
        run = billow.Run("plume-2d", {"method": method, "frames": 12, "upres": 4})
        section, name = key.split(".")
        usual = run.preset[section][name]
        for _ in range(after):
            next(run)
        for change in changes:
            run.set({key: usual if change is None else change})
        return list(run)[-1]

    assert last_frame(value, None) == last_frame()
    assert last_frame(value) != last_frame()
    from_start = billow.Run("plume-2d", {"method": method, "frames": 12, "upres": 4, key: value})
    assert last_frame(value, after=0) == list(from_start)[-1] != last_frame(value)


def test_a_change_that_needs_a_new_run_is_refused_whole():
    run = billow.Run("plume-2d", {"frames": 2})
    list(run)
    before = run.preset
    for change in ({"upres": 4}, {"source.vorticity": 0}, {"method": "guided"}, {"frames": 1},
                   {"look.exemplar": "builtin:fire"}, {"guided.freedom": 2}):
        with pytest.raises(ValueError, match=next(iter(change))):
            run.set({"transfer.gamma": 9, **change})
    assert run.preset == before
    run.set({"frames": 3})
    assert [frame.number for frame in run] == [3]


@pytest.mark.parametrize("arguments, keywords, cause", [
    (["plume-4d"], {}, "nearest is"),
    (["plume-2d", {"transfer.gama": 1}], {}, "transfer.gamma"),
    (["plume-2d", {"transfer.gamma": float("nan")}], {}, "transfer.gamma"),
    (["plume-2d", {"transfer.gamma": object()}], {}, "transfer.gamma"),
    (["plume-2d", ["frames=3"]], {}, "must be a dict"),
    (["plume-2d"], {"fields": ["heat"]}, "heat"),
    (["plume-2d"], {"threads": 1.5}, "threads"),
    (["plume-2d"], {"target": np.zeros((2, 8, 8))}, "from_arrays"),
    (["plume-3d", {"target.size": [500, 500, 500]}], {}, "result"),
])
def test_bad_input_names_its_cause(arguments, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        billow.Run(*arguments, **keywords)


def test_another_thread_runs_during_a_frame_and_can_cancel_it():
    run = billow.Run("plume-3d", ENDLESS)
    threading.Timer(0.2, run.cancel).start()
    with pytest.raises(billow.Cancelled):
        next(run)


def test_python_exits_cleanly_while_a_daemon_thread_runs():
    script = ("import billow, threading, time\n"
              "run = billow.Run('plume-2d', {'frames': 9999})\n"
              "threading.Thread(target=lambda: [0 for _ in run], daemon=True).start()\n"
              "time.sleep(0.1)")
    subprocess.run([sys.executable, "-B", "-c", script], check=True, timeout=60)


def test_ctrl_c_stops_a_frame():
    run = billow.Run("plume-3d", ENDLESS)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        next(run)
    signal.signal(signal.SIGINT, previous)
    with pytest.raises(billow.Cancelled):
        next(run)


def test_progress_tells_of_preparation_and_frames_and_may_stop_the_run(capsys):
    settings = {"method": "library", "frames": 2, "library.frames": 40, "upres": 4}
    told = []
    list(billow.Run("plume-2d", settings, progress=lambda *news: told.append(news)))
    assert "library" in told[0][0] and told[-2:] == [("frame", 1, 2), ("frame", 2, 2)]

    with pytest.raises(ZeroDivisionError):
        billow.Run("plume-2d", {**settings, "library.frames": 5000}, progress=lambda *_: 1 / 0)
    list(billow.Run("plume-2d", {"frames": 2}, progress=True))
    assert capsys.readouterr().err.endswith("frame 2/2\n")


def test_a_key_that_cannot_act_is_a_warning():
    with pytest.warns(billow.NoEffectWarning, match="guided.tilt has no effect, as the method is"):
        billow.Run("plume-2d", {"guided.tilt": 1})


def test_a_surface_yields_the_meshes_of_a_bake(tmp_path):
    settings = {"frames": 2, "surface.samples": 2000}
    run = billow.Run("foam", settings)
    first, last = list(run)
    count = len(last["positions"])
    assert last["colours"].shape == last["normals"].shape == (count, 3)
    assert last["triangles"].max() == count - 1
    assert last.picture().pixels.std() > 10
    with pytest.raises(ValueError, match="latest frame"):
        first.picture()

    words = [f"--set={key}={value}" for key, value in settings.items()]
    subprocess.run([os.environ["BILLOW"], "bake", "foam", "--out", tmp_path, "--export", "ply",
                    *words], check=True)
    ply = (tmp_path / "ply" / "frame_0002.ply").read_bytes()
    assert f"element vertex {count}\n".encode() in ply
    assert last["positions"][-1].tobytes() in ply
