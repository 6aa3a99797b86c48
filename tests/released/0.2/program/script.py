"""A user's script, written against the Python package of Billow 0.2. It prints JSON.

    script.py PRESET FILES
"""

import inspect
import json
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np

import billow

PRESET, FILES = sys.argv[1:]
KNOWN = {"velocity_scale": 1, "staggering": "faces", "timing": "trailing"}
PLAIN = {"method": "none", "frames": 3}


def as_set(names):
    """A set of names is an object, as it may grow."""
    return dict.fromkeys(names, True)


def summary(frame):
    arrays = {name: {"shape": array.shape, "type": array.dtype.name,
                     "norm": float(np.linalg.norm(array.astype(float)))}
              for name, array in frame.items()}
    return {"number": frame.number, "arrays": arrays, "stats": as_set(frame.stats)}


def raises(kind, action):
    try:
        action()
    except kind:
        return True
    return False


def parameters(function):
    """Positional parameters keep their places, and all keep their names and defaults."""
    return {name: [place if each.kind != each.KEYWORD_ONLY else None, repr(each.default)]
            for place, (name, each) in enumerate(inspect.signature(function).parameters.items())}


def tour_of_a_preset():
    steps = []
    run = billow.Run(PRESET, {"transfer.beta": 1}, fields="density,detail", threads=1,
                     progress=lambda *step: steps.append(step))
    next(run)
    run.set({"transfer.gamma": 10, "frames": 3})
    left, last = len(run), list(run)[-1]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "frame.png")
        last.picture().save(file)
        keeps_files = raises(FileExistsError, lambda: last.picture().save(file))
        last.picture({"picture.height": 20}).save(file, overwrite=True)
    stopped = billow.Run(PRESET)
    stopped.cancel()
    return {"frames": run.frames, "left": left, "gamma": run.preset["transfer"]["gamma"],
            "last step": steps[-1], "last": summary(last), "keeps files": keeps_files,
            "picture": np.asarray(last.picture()).shape[::2],
            "pixels": last.picture().pixels.dtype.name,
            "refuses": raises(ValueError, lambda: run.set({"seed": 5})),
            "cancels": raises(billow.Cancelled, lambda: next(stopped))}


def tour_of_a_simulation():
    files = billow.read(FILES, {"channels": "flame"})
    density, velocity, flame = (np.stack([frame[name] for frame in files])
                                for name in ("density", "velocity", "flame"))
    wall = np.zeros(density.shape[1:])
    wall[-3:-1, 2:5] = 1
    arrays = billow.Simulation.from_arrays(density, velocity, channels={"flame": flame},
                                           obstacles=wall, settings=KNOWN)
    live = billow.Simulation.live(zip(density, velocity))
    runs = {"path": billow.upres(FILES, factor=2, settings=PLAIN),
            "arrays": billow.upres(density, velocity, 3, channels={"flame": flame}, settings=PLAIN),
            "target": billow.Run(PRESET, {"frames": 3}, target=arrays),
            "source": billow.Run(PRESET, {"frames": 3}, source=files),
            "live": billow.upres(live, settings=PLAIN)}
    with warnings.catch_warnings():
        warnings.simplefilter("error", billow.GuessWarning)
        warns = raises(billow.GuessWarning, lambda: billow.upres(density))
    # The billows of the default method may change, so it only has to run.
    guided = billow.upres(files, style="rough")
    return {"frames": len(files), "findings": as_set(files.findings), "second": summary(files[1]),
            **{name: summary(list(run)[-1]) for name, run in runs.items()}, "warns": warns,
            "guided": {name: array.shape for name, array in next(guided).items()},
            "findings of the run": as_set(guided.findings)}


warnings.simplefilter("ignore", billow.GuessWarning)
FUNCTIONS = (billow.upres, billow.read, billow.presets, billow.Run, billow.Run.set,
             billow.Frame.picture, billow.Picture.save, billow.Simulation.from_arrays,
             billow.Simulation.live)
print(json.dumps({"names": as_set(billow.__all__), "has a version": bool(billow.__version__),
                  "presets": as_set(billow.presets()),
                  "parameters": {each.__qualname__: parameters(each) for each in FUNCTIONS},
                  "preset": tour_of_a_preset(), "simulation": tour_of_a_simulation()}, indent=1))
