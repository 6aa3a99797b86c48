"""Reports how far a run has come."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Union

Report = Callable[[str, int, int], object]
Progress = Union[bool, Report]


class ProgressLine:
    """One line on standard error, which is redrawn up to five times a second."""

    def __init__(self) -> None:
        self._shown_at = -1.0

    def __call__(self, activity: str, done: int, total: int) -> None:
        is_last = done == total
        if not is_last and time.monotonic() - self._shown_at < 0.2:
            return
        self._shown_at = time.monotonic()
        count = f" {done}/{total}" if total else f" {done or ''}"
        print(f"\r{activity}{count}", end="\n" if is_last else "", file=sys.stderr, flush=True)


def report_for(progress: Progress) -> Report:
    if callable(progress):
        return progress
    if progress:
        return ProgressLine()
    return lambda activity, done, total: None
