"""A method of your own, baked and measured beside Billow's: own_method.py FOLDER"""
import sys
from pathlib import Path

import billow
import numpy as np
from numpy.typing import NDArray


def drifting_eddies(frame: billow.Frame) -> NDArray[np.float32]:
    """Lays the small eddies of the source over the target, as one sheet that drifts upward."""
    source = frame["source_velocity"]
    # The high band is what is left of the source without its waves of 16 cells and longer.
    up, across = (np.fft.fftfreq(side, 1.0) for side in source.shape[:2])
    cycles = np.hypot(up[:, None], across)
    waves = np.fft.fft2(source, axes=(0, 1)) * (cycles > 1 / 16)[..., None]
    eddies = np.fft.ifft2(waves, axes=(0, 1)).real

    rows, columns = frame["density"].shape
    y = (np.arange(rows) - frame.number // 4) % source.shape[0]
    x = (np.arange(columns) + (source.shape[1] - columns) // 2) % source.shape[1]
    return np.asarray(eddies[y[:, None], x], np.float32)


folder = Path(sys.argv[1])
billow.bake("curls-2d", folder / "own", method=drifting_eddies, fields="all")
billow.bake("curls-2d", folder / "transfer")
billow.bake("curls-2d", folder / "none", {"method": "none"})
source = billow.read(folder / "own", {"density": "source_density", "velocity": "source_velocity"})
for name in ("none", "own", "transfer"):
    figures = billow.compare(folder / name, source)
    distance, flicker = figures["distance"], figures["flicker"]["result"]
    print(f"{name:9} distance {distance:.2f}  flicker {flicker:.2f}")
