"""Billow gives a coarse smoke or fire simulation the billows of a fine one.

    for frame in billow.upres(density, velocity, factor=4):
        frame["density"]

Arrays are indexed `[z,] y, x`, and a velocity has a last axis for x, y and z. Those that Billow
returns are float32 with y up, and their velocities lie on the cells' lower faces, in cells per
frame. Bad input raises `ValueError` with the cause.
"""

from . import _core
from ._compare import compare
from ._core import Cancelled
from ._frame import Frame, Picture
from ._replay import render, retime
from ._run import NoEffectWarning, Run, bake, presets, upres
from ._simulation import GuessWarning, Simulation, read

__version__ = _core.version()
__all__ = ["upres", "read", "bake", "retime", "render", "compare", "presets", "Run", "Frame",
           "Picture", "Simulation", "GuessWarning", "NoEffectWarning", "Cancelled"]

Cancelled.__doc__ = "Raised by a run after `Run.cancel` or Ctrl-C has stopped it."
for _public in (Run, Frame, Picture, Simulation, GuessWarning, NoEffectWarning, Cancelled):
    _public.__module__ = __name__
