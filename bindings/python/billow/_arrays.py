"""Checks users' arrays, and gives them the five axes that the engine reads."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

LONGEST_SIDE = 4096
MOST_CELLS = 512**3


def _numbers(values: ArrayLike, name: str) -> NDArray[Any]:
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked cells; fill them, as with .filled(0)")
    first = values[0] if isinstance(values, (list, tuple)) and values else values
    if isinstance(first, Mapping):
        raise ValueError(f'{name} holds arrays by name; take them out, as with ["{name}"], or pass '
                         "iter(frames)")
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "fiubO":
            raise TypeError(f"its dtype is {array.dtype}")
        # The engine reads these two where they lie, so a memory-mapped file stays on disk.
        return array if array.dtype in (np.float32, np.float64) else array.astype(np.float32)
    except (TypeError, ValueError) as fault:
        raise ValueError(f"{name} is no array of real numbers: {fault}") from None


def _vectors(velocity: NDArray[Any], cells: tuple[int, ...], dimensions: int) -> NDArray[Any]:
    # mantaflow gives its 2D velocities a third component, of zeros.
    if dimensions == 2 and velocity.shape == (*cells, 3):
        if velocity[..., 2].any():
            raise ValueError(f"velocity has a z component, but a density of shape {cells} is 2D")
        return velocity[..., :2]
    if velocity.shape != (*cells, dimensions):
        raise ValueError(f"velocity has the shape {velocity.shape}, and needs "
                         f"{(*cells, dimensions)} beside that density")
    return velocity


def engine_arrays(fields: Mapping[str, ArrayLike], has_time: bool) -> dict[str, NDArray[Any]]:
    """Returns views with the axes t, z, y, x and component."""
    arrays = {name: _numbers(values, name) for name, values in fields.items()}
    if "density" not in arrays:
        raise ValueError(f"there is no density among the fields {list(arrays)}")
    shape = arrays["density"].shape
    space = shape[1:] if has_time else shape
    if len(space) not in (2, 3) or 0 in shape:
        axes = "(t, y, x) or (t, z, y, x)" if has_time else "(y, x) or (z, y, x)"
        raise ValueError(f"density has the shape {shape}, and needs {axes}")
    if max(space) > LONGEST_SIDE or np.prod(space) > MOST_CELLS:
        raise ValueError(f"density has the shape {shape}, and the limits are {LONGEST_SIDE} cells "
                         "a side and 512³ in all")

    dimensions = 3 if len(space) == 3 and space[0] > 1 else 2
    views = {}
    for name, array in arrays.items():
        if name == "velocity":
            view = _vectors(array, shape, dimensions)
        elif array.shape == shape or (name == "obstacles" and array.shape == space):
            view = np.broadcast_to(array, shape)[..., None]
        else:
            raise ValueError(f"{name} has the shape {array.shape}, and density {shape}")
        view = view if has_time else view[None]
        views[name] = view if len(space) == 3 else view[:, None]
    return views
