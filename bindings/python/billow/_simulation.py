"""Users' own simulations: in files, in arrays, or still being computed."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Union, cast, overload

from numpy.typing import ArrayLike

from . import _core
from ._arrays import engine_arrays
from ._frame import Frame
from ._settings import PathLike, Settings, words_of

LiveFrame = Union[Mapping[str, ArrayLike], tuple[ArrayLike, ArrayLike]]


class GuessWarning(UserWarning):
    """Billow had to guess something about a simulation, turned it, or leaves part of it out."""


def heed(findings: list[tuple[str, str, bool]], stacklevel: int) -> dict[str, str]:
    """Warns of the doubtful findings, and returns them all by their aspect."""
    found: dict[str, str] = {}
    doubts = []
    for aspect, text, is_doubtful in findings:
        found[aspect] = f"{found[aspect]}; {text}" if aspect in found else text
        if is_doubtful:
            doubts.append(f"{aspect}: {text}")
    if doubts:
        warnings.warn("; ".join(doubts), GuessWarning, stacklevel=stacklevel + 1)
    return found


def _live_arrays(frame: LiveFrame) -> dict[str, Any]:
    if isinstance(frame, (tuple, list)) and len(frame) == 2:
        frame = {"density": frame[0], "velocity": frame[1]}
    if not isinstance(frame, Mapping):
        raise ValueError("a live frame is a pair of density and velocity or a dict of arrays, not "
                         f"a {type(frame).__name__}")
    return engine_arrays(frame, has_time=False)


class Simulation(Sequence[Frame]):
    """A simulation of your own, as a sequence of frames. It can be a run's target or source.

    `read` makes one from files. In each way of making one, `settings` has keys under
    `target.files`, such as `{"velocity_scale": 0.04}`, which overrule what Billow detects.
    """

    def __init__(self, core: _core.Simulation, unfed: Iterator[LiveFrame] | None = None) -> None:
        self._core = core
        self._unfed = unfed

    @staticmethod
    def from_arrays(density: ArrayLike, velocity: ArrayLike | None = None, *,
                    channels: Mapping[str, ArrayLike] | None = None,
                    obstacles: ArrayLike | None = None, settings: Settings = None) -> Simulation:
        """Takes `density` as (t, [z,] y, x) and `velocity` as (t, [z,] y, x, 2 or 3).

        Any real dtype and memory order will do. float32 and float64 are not copied, so leave them
        unchanged while they are in use. With no velocity, a run estimates one. `channels` has more
        scalars by name, such as flame. `obstacles` is a mask or a signed distance, with or without
        the time axis. The velocity's unit, staggering and timing, and the up axis, are detected.
        """
        own = {"density": density, "velocity": velocity, "obstacles": obstacles}
        if taken := own.keys() & (channels or {}).keys():
            raise ValueError(f"a channel cannot be named {taken.pop()}")
        fields = {name: values for name, values in own.items() if values is not None}
        arrays = engine_arrays({**fields, **(channels or {})}, has_time=True)
        return Simulation(_core.from_arrays(arrays, words_of(settings)))

    @staticmethod
    def live(frames: Iterable[LiveFrame], settings: Settings = None) -> Simulation:
        """Takes frames as your solver yields them. One run may use it, and asks for one at a time.

        Each is a pair of density and velocity, or a dict that also has channels or obstacles. It is
        copied at once. Nothing is detected: y is up, and the velocity lies on the lower faces in
        cells per frame, unless `settings` say otherwise.
        """
        unfed = iter(frames)
        first = next(unfed, None)
        if first is None:
            raise ValueError("the live simulation has no frame")
        return Simulation(_core.live(_live_arrays(first), words_of(settings)), unfed)

    @property
    def findings(self) -> dict[str, str]:
        """What Billow found or assumed, as `billow info` prints it."""
        return {aspect: text for aspect, text, _ in self._core.findings()}

    def _feed_until(self, frames: int) -> None:
        while self._unfed is not None and self._core.frames() < frames:
            frame = next(self._unfed, None)
            if frame is None:
                return
            try:
                self._core.feed(_live_arrays(frame))
            except ValueError:
                self._unfed = iter(())  # To go on would leave this frame out.
                raise

    def __len__(self) -> int:
        return self._core.frames()

    @overload
    def __getitem__(self, index: int) -> Frame: ...

    @overload
    def __getitem__(self, index: slice) -> list[Frame]: ...

    def __getitem__(self, index: int | slice) -> Frame | list[Frame]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[each] for each in chosen]
        return Frame(*self._core.frame(chosen))

    def __repr__(self) -> str:
        return f"<billow.Simulation of {len(self)} frames>"


def in_files(path: PathLike, settings: Settings = None) -> Simulation:
    return Simulation(_core.from_files(cast(str, os.fsencode(path)), words_of(settings)))


def read(path: PathLike, settings: Settings = None) -> Simulation:
    """Opens a folder, a pattern or one file of a simulation, in any format that Billow reads.

    Frames are read as you ask for them, and have the arrays of `billow convert --to npz`.
    `settings` has keys under `target.files`, such as `{"density": "smoke"}`.
    """
    simulation = in_files(path, settings)
    heed(simulation._core.findings(), stacklevel=2)
    return simulation
