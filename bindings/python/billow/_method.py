"""A researcher's own method: a function from a frame's inputs to its detail."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._frame import Frame

Method = Callable[[Frame], ArrayLike]


def for_the_engine(method: Method | None) -> Callable[..., NDArray[Any]] | None:
    """Wraps it so that it takes a number and arrays, and returns the engine's five axes."""
    if method is None:
        return None
    if not callable(method):
        raise ValueError(f'method must be a function; settings={{"method": {method!r}}} chooses '
                         "one of Billow's")
    function = method

    def detail(number: float, arrays: dict[str, NDArray[np.float32]]) -> NDArray[Any]:
        cells = arrays["density"].shape
        try:
            values = np.asarray(function(Frame(number, arrays)), np.float32)
        except StopIteration as fault:  # A loop over the run would take it for the run's end.
            raise RuntimeError("the method raised StopIteration") from fault
        if values.shape != (*cells, len(cells)):
            raise ValueError(f"the method returned the shape {values.shape}, and the detail needs "
                             f"{(*cells, len(cells))}")
        return values.reshape((1,) * (5 - values.ndim) + values.shape)

    return detail
