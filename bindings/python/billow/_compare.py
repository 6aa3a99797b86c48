"""How alike two smokes look."""

from __future__ import annotations

import json
from typing import Any, cast

from ._run import Flow, simulation_of
from ._simulation import heed


def compare(result: Flow, example: Flow) -> dict[str, Any]:
    """Measures two simulations, and returns what `billow compare --json` prints.

    Each is a path, such as a bake's folder, or a `Simulation`. "distance" tells how unlike they
    look. If they share a domain, "shape", "mass" and "error" take `example` for the truth.
    """
    first, second = simulation_of(result, "result"), simulation_of(example, "example")
    for side in (first, second):
        heed(side._core.findings(), stacklevel=2)
    return cast(dict[str, Any], json.loads(first._core.compare(second._core)))
