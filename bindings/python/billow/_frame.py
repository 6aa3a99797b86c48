"""A frame's arrays, and its picture."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import engine_arrays
from ._settings import PathLike, Settings, words_of


class Picture:
    """Lit smoke. A notebook shows it, and NumPy and Matplotlib take it for its `pixels`."""

    def __init__(self, drawn: _core.Picture) -> None:
        self._drawn = drawn

    @property
    def pixels(self) -> NDArray[np.uint8]:
        """The sRGB values and the alpha, of shape (height, width, 4), with the top row first."""
        return self._drawn.pixels()

    def save(self, path: PathLike, overwrite: bool = False) -> None:
        """Writes a PNG file. Replacing one raises `FileExistsError`, unless `overwrite` is set."""
        file = Path(path)
        if file.suffix.lower() != ".png":
            raise ValueError(f"{file} does not end in .png")
        if file.exists() and not overwrite:
            raise FileExistsError(f"{file} exists; pass overwrite=True to replace it")
        with tempfile.TemporaryDirectory(prefix=".billow", dir=file.parent) as folder:
            Path(folder, file.name).write_bytes(self._drawn.png())
            os.replace(Path(folder, file.name), file)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.pixels, dtype)

    def _repr_png_(self) -> bytes:
        return self._drawn.png()


class Frame(Mapping[str, NDArray[np.float32]]):
    """The arrays of one frame by name, as in a bake's npz. They are yours to keep or change.

    `number` is the number that the frame's files have or would have. `stats` is its row of a
    bake's stats.csv, and is empty for a frame that was only read. A notebook shows its picture.
    """

    def __init__(self, number: float, arrays: dict[str, NDArray[np.float32]],
                 stats: dict[str, float] | None = None, style: Settings = None,
                 draw_in_run: Callable[[], _core.Picture | None] = lambda: None) -> None:
        self.number = int(number) if float(number).is_integer() else number
        self.stats = stats or {}
        self._arrays = arrays
        self._style = style
        self._draw_in_run = draw_in_run

    def picture(self, settings: Settings = None) -> Picture:
        """Draws it. `settings` has keys under `render`, `camera` and `picture`.

        With no settings, a run's latest frame is drawn as `billow bake` draws it. Any other is
        drawn from its arrays, which leaves out obstacles and a look.
        """
        drawn = None if settings else self._draw_in_run()
        if drawn is None:
            if "triangles" in self:
                raise ValueError("a surface is only drawn as its run's latest frame, with no "
                                 "settings; Run.set changes its light and camera")
            shape = self["density"].shape
            scalars = {name: array for name, array in self.items() if array.shape == shape}
            drawn = _core.draw(engine_arrays(scalars, has_time=False), self.number,
                               words_of(self._style) + words_of(settings))
        return Picture(drawn)

    def __getitem__(self, name: str) -> NDArray[np.float32]:
        if name not in self._arrays:
            hint = "; a run's fields= asks for others" if self.stats else ""
            raise KeyError(f"the frame has {', '.join(self)} and no {name}{hint}")
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Mapping) and self.keys() == other.keys()
                and all(np.array_equal(self[name], other[name]) for name in self))

    def __repr__(self) -> str:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in self.items())
        return f"<billow.Frame {self.number}: {shapes}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Frame, (float(self.number), self._arrays, self.stats, self._style)

    def _repr_png_(self) -> bytes | None:
        return self.picture()._repr_png_() if "density" in self else None
