"""Runs of a preset, or of a user's simulation."""

from __future__ import annotations

import json
import os
import threading
import warnings
import weakref
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Union, cast

from numpy.typing import ArrayLike

from . import _core
from ._frame import Frame
from ._method import Method, for_the_engine
from ._progress import Progress, report_for
from ._settings import PathLike, Settings, whole_number, words_of
from ._simulation import LiveFrame, Simulation, heed, in_files

Flow = Union[Simulation, PathLike]


def simulation_of(flow: Flow, name: str) -> Simulation:
    if isinstance(flow, (str, os.PathLike)):
        return in_files(flow)
    if not isinstance(flow, Simulation):
        raise ValueError(f"{name} must be a path or a billow.Simulation, not a "
                         f"{type(flow).__name__}; Simulation.from_arrays makes one")
    return flow


def _words(names: str | Sequence[str]) -> list[str]:
    return names.split(",") if isinstance(names, str) else list(names or ())


def _setup_of(preset: PathLike) -> _core.Setup:
    if not isinstance(preset, (str, os.PathLike)):
        raise ValueError(f"preset must be a name or a path, not {preset!r}; settings come next")
    return _core.preset(cast(str, os.fsencode(preset)))


def _fill_in(setup: _core.Setup, settings: Settings, target: Flow | None, source: Flow | None,
             fields: str | Sequence[str], threads: int) -> list[Simulation]:
    """Returns the simulations that it now reads."""
    flows = []
    for name, flow, use in (("target", target, setup.target), ("source", source, setup.source)):
        if flow is not None:
            flows.append(simulation_of(flow, name))
            use(flows[-1]._core)
    for word in words_of(settings):
        setup.set(word)
    setup.fields(_words(fields))
    setup.threads(whole_number(threads, "threads"))
    return flows


class NoEffectWarning(UserWarning):
    """A key was changed that cannot act in this run."""


class Run(Iterator[Frame]):
    """Yields the frames of a preset one at a time, with the arrays of `billow bake`.

    `preset` is a shipped name or a JSON file, and `settings` changes its keys, such as
    `{"transfer.gamma": 10}`. `target` and `source` replace its flows with a path or a `Simulation`.
    `fields` names the arrays of each frame as `--fields` does; the default is the density, the
    velocity and the channels. `threads` is 0 for all cores. `progress` is True for a line on
    standard error, or a function of the activity, the steps done and their total (0 if unknown).

    `method` is a method of your own. It is called with a `Frame` of `target_density`,
    `target_velocity`, `source_density`, `source_velocity` and, as `density`, the fine smoke of the
    frame before. It returns the detail: a velocity on the grid of that smoke, which Billow adds to
    the target's.

    A preset with a surface, such as "foam", yields meshes: `positions`, `normals`, `velocities`,
    `colours` and `parameter` by vertex, and `triangles`.

    Other Python threads go on while it computes. Ctrl-C stops the frame, and ends the run.
    """

    def __init__(self, preset: PathLike = "plume-2d", settings: Settings = None, *,
                 target: Flow | None = None, source: Flow | None = None,
                 fields: str | Sequence[str] = (), threads: int = 0,
                 progress: Progress = False, method: Method | None = None) -> None:
        self._start(_setup_of(preset), settings, target, source, fields, threads, progress, method)

    def _start(self, setup: _core.Setup, settings: Settings, target: Flow | None,
               source: Flow | None, fields: str | Sequence[str], threads: int,
               progress: Progress, method: Method | None = None) -> None:
        self._flows = _fill_in(setup, settings, target, source, fields, threads)
        self._report = report_for(progress)
        self._lock = threading.RLock()
        self._core = _core.Run(setup, self._report, for_the_engine(method))
        self._findings = heed(self._core.findings(), stacklevel=3)
        self._heed_settings()

    def _heed_settings(self) -> None:
        for note in self._core.notes():
            warnings.warn(note, NoEffectWarning, stacklevel=3)
        preset = self.preset
        self._style = {section: preset[section] for section in ("render", "camera", "picture")}

    @property
    def preset(self) -> dict[str, Any]:
        """Every key with its value, as in a bake's preset.json."""
        with self._lock:
            return cast(dict[str, Any], json.loads(self._core.preset()))

    @property
    def frames(self) -> int | None:
        """How many frames it has in all, or None if that is up to a live simulation."""
        is_live = any(flow._unfed is not None for flow in self._flows)
        with self._lock:
            return None if is_live else self._core.frames()

    @property
    def findings(self) -> dict[str, str]:
        """What Billow found or assumed about a target or a source of your own."""
        return self._findings

    def set(self, settings: Mapping[str, Any]) -> None:
        """Changes keys from the next frame on.

        These may be the keys of the run's own method that the parameter reference calls tunable,
        those of pictures, and `frames`. Any other raises `ValueError`, and then none is changed.
        """
        with self._lock:
            self._core.set(words_of(settings))
            self._heed_settings()

    def cancel(self) -> None:
        """Stops it from any thread. The frame in progress and any later one raise `Cancelled`."""
        self._core.cancel()

    def __next__(self) -> Frame:
        with self._lock:
            count = self._core.frame() + 1
            for flow in self._flows:
                flow._feed_until(min(count, self._core.frames()))
            if not self._core.step():
                if self.frames is None:
                    self._report("frame", count - 1, count - 1)
                raise StopIteration
            number, arrays = self._core.data()
            run = weakref.ref(self)  # A frame that is kept must not keep the run's memory.
            frame = Frame(number, arrays, self._core.statistics(), self._style,
                          lambda: _draw_if_latest(run(), count))
        self._report("frame", count, self.frames or 0)
        return frame

    def __len__(self) -> int:
        frames = self.frames
        if frames is None:
            raise TypeError("a run of a live simulation has no length")
        with self._lock:
            return frames - self._core.frame()

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return f"<billow.Run at frame {self._core.frame()} of {self.frames or 'a live simulation'}>"


def _draw_if_latest(run: Run | None, count: int) -> _core.Picture | None:
    if run is None:
        return None
    with run._lock:
        try:
            return run._core.picture() if run._core.frame() == count else None
        except RuntimeError:  # The run has stopped in the middle of its next frame.
            return None


def upres(density: ArrayLike | Flow | Iterator[LiveFrame], velocity: ArrayLike | None = None,
          factor: int = 4, *, motion: int | None = None, style: Flow | None = None,
          channels: Mapping[str, ArrayLike] | None = None, obstacles: ArrayLike | None = None,
          settings: Settings = None, fields: str | Sequence[str] = (), threads: int = 0,
          progress: Progress = False) -> Run:
    """Gives your simulation fine, billowing detail, as `billow upres` does.

    `density`, `velocity`, `channels` and `obstacles` are the arrays of `Simulation.from_arrays`.
    In their place, `density` may be a path, a `Simulation`, or a generator of the frames of
    `Simulation.live`. The result has `factor` times the cells along each axis, from 2 to 16.
    With `motion`, the billows are those of that smaller factor, with sharper edges and in far less
    time; `factor` is then 2, 3 or 4 times as large.
    `style` is "billowy", "wispy", "rough", "silky", "fog" or "pyroclastic", a style file, a preset,
    or a finer simulation. The other arguments are those of `Run`.
    """
    # A generator loses its first frame to a call that fails later.
    if not 2 <= whole_number(factor, "factor") <= 16:
        raise ValueError(f"the factor must be from 2 to 16, not {factor}")
    if isinstance(density, (str, os.PathLike, Simulation, Iterator)):
        if velocity is not None or channels or obstacles is not None:
            raise ValueError("velocity, channels and obstacles only go with an array of density; "
                             "give the factor by name")
        is_live = isinstance(density, Iterator)
        target = (Simulation.live(cast(Iterator[LiveFrame], density)) if is_live
                  else simulation_of(cast(Flow, density), "density"))
    else:
        target = Simulation.from_arrays(density, velocity, channels=channels, obstacles=obstacles)
    is_named = isinstance(style, (str, os.PathLike))
    name = cast(str, os.fsencode(cast(PathLike, style))) if is_named else ""
    setup = _core.upres(target._core, whole_number(factor, "factor"), name)
    if motion is not None:
        setup.set(f"motion_upres={whole_number(motion, 'motion')}")
    run = Run.__new__(Run)
    run._start(setup, settings, target, None if is_named else style, fields, threads, progress)
    return run


def bake(preset: PathLike, out: PathLike, settings: Settings = None, *,
         target: Flow | None = None, source: Flow | None = None,
         export: str | Sequence[str] = "npz", fields: str | Sequence[str] = (),
         overwrite: bool = False, threads: int = 0, progress: Progress = False,
         method: Method | None = None) -> None:
    """Writes the folder `out` as `billow bake` does, with the formats that `export` names.

    A bake that is there raises `ValueError`, unless `overwrite` is set. A target or a source must
    be in files. The other arguments are those of `Run`.
    """
    setup = _setup_of(preset)
    flows = _fill_in(setup, settings, target, source, fields, threads)
    _write(setup, flows, out, export, overwrite, progress, method)


def _write(setup: _core.Setup, flows: list[Simulation], out: PathLike, export: str | Sequence[str],
           overwrite: bool, progress: Progress, method: Method | None = None) -> None:
    for flow in flows:
        heed(flow._core.findings(), stacklevel=3)
    for note in setup.bake(cast(str, os.fsencode(out)), _words(export), overwrite,
                           report_for(progress), for_the_engine(method)):
        warnings.warn(note, stacklevel=3)


def presets() -> list[str]:
    """Lists the names of the shipped presets of smoke. "foam" and "lava" are surfaces."""
    return _core.presets()
