import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import billow


@pytest.mark.parametrize("preset", ["plume-2d", "plume-3d"])
def test_a_method_that_returns_the_detail_of_transfer_gives_its_smoke(preset):
    settings = {"frames": 4, "upres": 4}
    frames = list(billow.Run(preset, settings, fields="all"))

    def replay(inputs):
        expected = frames[inputs.number - 1]
        for name in ("target_density", "target_velocity", "source_density", "source_velocity"):
            assert np.array_equal(inputs[name], expected[name])
        return expected["detail"].astype(np.float64)

    *_, own = billow.Run(preset, settings, method=replay, fields="all")
    assert np.array_equal(own["detail"], frames[-1]["detail"])
    assert np.allclose(own["density"], frames[-1]["density"], atol=1e-4)


@pytest.mark.parametrize("method, error, words", [
    (lambda inputs: inputs["density"], ValueError, r"needs \(256, 192, 2\)"),
    (lambda inputs: np.full((256, 192, 2), np.nan), ValueError, "frame 1 is not finite"),
    (lambda inputs: 1 / 0, ZeroDivisionError, "division"),
    (lambda inputs: next(iter(())), RuntimeError, "StopIteration"),
    ("wavelet", ValueError, "must be a function")])
def test_a_method_at_fault_raises_and_leaves_no_frame(method, error, words):
    with pytest.raises(error, match=words):
        billow.bake("plume-2d", "out", method=method)
    assert not list(Path().rglob("*.npz"))


def test_a_bake_is_compared_as_the_command_does_and_is_not_overwritten(program):
    def calm(inputs):
        return np.zeros((*inputs["density"].shape, 2))

    billow.bake("plume-2d", "calm", {"frames": 12}, method=calm)
    billow.bake("plume-2d", "none", {"frames": 12, "method": "none"})
    figures = billow.compare("calm", billow.read("none"))
    assert figures["error"] < 1e-4 and figures["distance"] < 1e-3
    assert figures == json.loads(program("compare", "calm", "none", "--json"))
    with pytest.raises(ValueError, match="preset.json exists"):
        billow.bake("plume-2d", "calm", method=calm)
    with pytest.raises(ValueError, match="method=custom is a function of your own"):
        billow.Run("calm/preset.json")
    with pytest.raises(ValueError, match="both method=wavelet and a function"):
        billow.Run("plume-2d", {"method": "wavelet"}, method=calm)


@pytest.mark.parametrize("preset", ["curls-2d", "plume-3d"])
def test_the_distance_is_that_of_the_reference_script(root, preset):
    script = root.parent / "shared/tools/likeness.py"
    if not script.exists():
        pytest.skip("the reference script is not there")
    pytest.importorskip("scipy")
    for name, method in (("a", "transfer"), ("b", "none")):
        billow.bake(preset, name, {"frames": 18, "upres": 4, "method": method})
    expected = json.loads(subprocess.check_output([sys.executable, "-B", script, "a", "b"]))
    figures = billow.compare("a", "b")
    for side in ("result", "example"):
        assert figures[side] == pytest.approx(expected[side], rel=2e-3, abs=1e-3)
    assert figures["distance"] == pytest.approx(expected["distance"], abs=3e-3)


def test_the_example_looks_more_like_the_source_than_no_detail_does(root):
    printed = subprocess.check_output(
        [sys.executable, root / "bindings/python/examples/own_method.py", "out"], text=True)
    distances = {line.split()[0]: float(line.split()[2]) for line in printed.splitlines()}
    assert distances["own"] < distances["none"]
