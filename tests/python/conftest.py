"""ctest runs these with the built package on PYTHONPATH, and the built program in BILLOW."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import billow


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache-home"))


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def program():
    def run(*words):
        return subprocess.run([os.environ["BILLOW"], *map(str, words)], check=True,
                              capture_output=True, text=True).stdout
    return run


@pytest.fixture(scope="session")
def plumes():
    """Six frames of a grown plume in each dimension, as a density and a velocity."""
    def record(preset, size):
        settings = {"method": "none", "upres": 2, "frames": 36, "target.size": size}
        frames = list(billow.Run(preset, settings, fields="target_density,target_velocity"))[-6:]
        return tuple(np.stack([frame[name] for frame in frames])
                     for name in ("target_density", "target_velocity"))
    return {2: record("plume-2d", [20, 28]), 3: record("plume-3d", [10, 14, 12])}
