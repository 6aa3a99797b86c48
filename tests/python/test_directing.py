import json

import numpy as np
import pytest

import billow

SMALL = {"frames": 5, "method": "wavelet", "upres": 2, "picture.height": 32}


def test_keyframes_are_settings_like_any_other():
    ramp = {"keys": np.array([[3, 1], [5, 9]]), "interpolation": "smooth"}
    plain, keyed = (list(billow.Run("plume-2d", SMALL | more))
                    for more in ({}, {"wavelet.strength": ramp}))
    assert np.array_equal(plain[2]["density"], keyed[2]["density"])
    assert not np.array_equal(plain[4]["density"], keyed[4]["density"])
    with pytest.raises(ValueError, match="upres cannot change"):
        billow.Run("plume-2d", {"upres": ramp})


def test_a_take_is_retimed_rendered_and_continued(tmp_path):
    billow.bake("plume-2d", tmp_path / "take", SMALL | {"state.keep": 3})
    take = list(billow.read(tmp_path / "take"))
    slow = list(billow.retime(tmp_path / "take", 0.5))
    assert [frame.number for frame in slow] == list(range(1, 10))
    assert np.array_equal(slow[6]["density"], take[3]["density"])
    assert np.array_equal(slow[6]["velocity"], take[3]["velocity"] / 2)

    billow.render(tmp_path / "take", tmp_path / "sheet", {"flipbook.cell": [16, 32]}, speed=0.5,
                  export="flipbook")
    assert json.loads((tmp_path / "sheet/flipbook.json").read_text())["frames"] == 9

    rest = list(billow.Run(tmp_path / "take/preset.json", {"state.from": tmp_path / "take"}))
    assert [frame.number for frame in rest] == [4, 5]
    assert np.array_equal(rest[1]["density"], take[4]["density"])


def test_arrays_in_memory_are_retimed():
    frames = list(billow.Run("plume-2d", SMALL))
    held = billow.Simulation.from_arrays(*(np.stack([frame[name] for frame in frames])
                                           for name in ("density", "velocity")))
    assert len(billow.retime(held, {"keys": [[1, 1], [3, 0.5]]})) == 8
