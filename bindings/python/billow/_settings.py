"""Turns a dictionary of preset keys into the KEY=VALUE words that the engine takes."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any, Optional, Union

import numpy as np

Settings = Optional[Mapping[str, Any]]
PathLike = Union[str, "os.PathLike[str]"]


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a {type(value).__name__} is no value for a preset")


def words_of(settings: Settings) -> list[str]:
    if not isinstance(settings, (Mapping, type(None))):
        raise ValueError(f'settings must be a dict such as {{"frames": 10}}, not {settings!r}')
    words = []
    for key, value in (settings or {}).items():
        try:
            words.append(f"{key}={json.dumps(value, default=_plain, allow_nan=False)}")
        except (TypeError, ValueError) as fault:
            raise ValueError(f"{key}: {fault}") from None
    return words


def whole_number(value: Any, name: str) -> int:
    if isinstance(value, (int, np.integer)) and abs(int(value)) < 2**31:
        return int(value)
    raise ValueError(f"{name} must be a small whole number, not {value!r}")
