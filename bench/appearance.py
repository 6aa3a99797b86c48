"""Describes what smoke looks like, whatever its shape. docs/quality.md defines the figures."""
import numpy as np
from numpy.typing import NDArray

Volume = NDArray[np.float32]
SCALES = (0.7, 1.4, 2.8)


def filtered(values: Volume, width: float, is_box: bool = False) -> Volume:
    """Blurs by a Gaussian of that deviation, or by a box of that side."""
    for size in values.shape:
        apart = np.abs(np.subtract.outer(np.arange(size), np.arange(size)))
        weights = apart < width / 2 if is_box else np.exp(-0.5 * (apart / width) ** 2)
        # Each product moves the first axis to the end, so they come full circle.
        values = np.tensordot(values, (weights / weights.sum(axis=0)).astype(np.float32), (0, 0))
    return values


def slopes_of(values: Volume) -> Volume:
    return np.stack(np.gradient(values), axis=-1)


def reliefs(opacity: Volume) -> list[float]:
    blurs = [filtered(opacity, scale) for scale in (*SCALES, 2 * SCALES[-1])]
    angles = []
    for sharp, soft in zip(blurs, blurs[1:]):
        surface = np.abs(sharp - 0.5) < 0.3
        outward, overall = slopes_of(sharp)[surface], slopes_of(soft)[surface]
        turns = np.arctan2(np.linalg.norm(np.cross(outward, overall), axis=1),
                           np.einsum("ij,ij->i", outward, overall))
        angles.append(float(np.degrees(np.average(turns, weights=np.linalg.norm(outward, axis=1)))))
    return angles


def streakiness(smoke: Volume) -> float:
    slopes = slopes_of(smoke - filtered(smoke, 2))
    tensors = np.empty((*smoke[::4, ::4, ::4].shape, 3, 3))
    for a, b in zip(*np.tril_indices(3)):
        tensors[..., a, b] = filtered(slopes[..., a] * slopes[..., b], 9, True)[::4, ::4, ::4]
    changes = np.linalg.eigvalsh(tensors, "L").sum(axis=(0, 1, 2))
    return float(1 - changes[0] / changes.mean())


def appearance(density: Volume) -> list[float]:
    """Returns the three reliefs, and then crisp, veil and streak, of a 3D density."""
    smoke = np.clip(density / np.quantile(density[density > density.max() / 100], 0.99), 0, 1)
    crisp = 1 - np.sum(slopes_of(filtered(smoke, 1)) ** 2) / np.sum(slopes_of(smoke) ** 2)
    veil = 1 - np.count_nonzero(smoke >= 0.1) / np.count_nonzero(smoke > 0.01)
    return [*reliefs(np.minimum(5 * smoke, 1)), float(crisp), veil, streakiness(smoke)]
