"""A script written against a released package prints what it printed then."""

import json
import subprocess
import sys

import pytest


def expect_kept(then, now, key=""):
    """Objects may have gained keys, and numbers may differ by the tolerance of released arrays."""
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), key
        for name, value in then.items():
            expect_kept(value, now[name], f"{key}/{name}")
    else:
        assert now == (pytest.approx(then, rel=2e-4) if isinstance(then, float) else then), key


def test_the_script_of_0_2_prints_what_it_did(root):
    release = root / "tests/released/0.2"
    printed = subprocess.run([sys.executable, "-B", release / "program/script.py",
                              release / "fire-2d.json", release / "cache-2d"],
                             check=True, stdout=subprocess.PIPE).stdout
    expect_kept(json.loads((release / "program/script.json").read_text()), json.loads(printed))
