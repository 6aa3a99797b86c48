"""Finished frames, at another speed or in another light."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from . import _core
from ._progress import Progress
from ._run import Flow, Run, _fill_in, _write, simulation_of
from ._settings import PathLike, Settings, words_of


def _setup_at(frames: Flow, speed: float | Mapping[str, Any]) -> _core.Setup:
    setup = _core.replay(simulation_of(frames, "frames")._core)
    setup.set(words_of({"replay.speed": speed})[0])
    return setup


def retime(frames: Flow, speed: float | Mapping[str, Any], settings: Settings = None, *,
           fields: str | Sequence[str] = (), threads: int = 0, progress: Progress = False) -> Run:
    """Yields finished frames at another speed, as `billow retime` does.

    `frames` is a path or a `Simulation`. `speed` is a number such as 0.25, or keyframes such as
    `{"keys": [[1, 1], [40, 0.25]]}`. The other arguments are those of `Run`.
    """
    flow = simulation_of(frames, "frames")
    run = Run.__new__(Run)
    run._start(_setup_at(flow, speed), settings, flow, None, fields, threads, progress)
    return run


def render(frames: Flow, out: PathLike, settings: Settings = None, *,
           speed: float | Mapping[str, Any] = 1, export: str | Sequence[str] = "png",
           fields: str | Sequence[str] = (), overwrite: bool = False, threads: int = 0,
           progress: Progress = False) -> None:
    """Draws finished frames into the folder `out`, as `billow render` does.

    With a `speed`, and volumes to `export`, it writes what `billow retime` does. The other
    arguments are those of `bake`.
    """
    flow = simulation_of(frames, "frames")
    setup = _setup_at(flow, speed)
    _write(setup, _fill_in(setup, settings, flow, None, fields, threads), out, export, overwrite,
           progress)
