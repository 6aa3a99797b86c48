import gc

import numpy as np
import pytest

import billow

QUICK = {"source.start": 4}
AS_BILLOWS = {"target.files": {"staggering": "faces", "timing": "trailing", "velocity_scale": 1}}


@pytest.mark.parametrize("dimensions", [2, 3])
def test_arrays_and_a_path_give_what_the_command_gives(plumes, program, dimensions):
    density, velocity = plumes[dimensions]
    np.savez("sim.npz", density=density, velocity=velocity, temperature=2 * density)
    program("upres", "sim.npz", "--out", "out", "--factor", 3, "--export", "npz", "--set",
            "source.start=4")
    baked = [np.load(f"out/npz/frame_{number:04}.npz") for number in range(1, 7)]
    frames = list(billow.upres(density, velocity, factor=3, channels={"temperature": 2 * density},
                               settings=QUICK))
    assert frames == baked
    assert frames[0]["velocity"].shape == (*(3 * n for n in density.shape[1:]), dimensions)
    assert list(billow.upres("sim.npz", factor=3, settings=QUICK)) == baked


def test_a_motion_gives_a_finer_result_with_the_billows_of_that_factor(plumes):
    *_, preview = billow.upres(*plumes[2], factor=2, settings=QUICK)
    *_, finer = billow.upres(*plumes[2], factor=6, motion=2, settings=QUICK)
    height, width = preview["density"].shape
    assert finer["velocity"].shape == (3 * height, 3 * width, 2)
    averaged = finer["density"].reshape(height, 3, width, 3).mean((1, 3))
    assert np.corrcoef(averaged.flat, preview["density"].flat)[0, 1] > 0.97
    with pytest.raises(ValueError, match="nearest motion that works is 3"):
        billow.upres(*plumes[2], factor=6, motion=4)


def unaligned(array):
    moved = np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1)
    return moved.reshape(array.shape)


@pytest.mark.parametrize("stored", [
    np.asfortranarray, unaligned, np.ndarray.tolist,
    lambda array: np.ascontiguousarray(array[::-1, ::-1])[::-1, ::-1],
    lambda array: np.repeat(array, 2, axis=2)[:, :, ::2],
    *(lambda a, kind=kind: a.astype(kind) for kind in "f2 f8 >f4 >f8 g i1 >u2 i8 O".split()),
])
def test_any_dtype_and_order_is_read_alike(stored):
    random = np.random.default_rng(1)
    density, velocity = (random.integers(0, 4, shape).astype("f4")
                         for shape in ((2, 5, 6, 7), (2, 5, 6, 7, 3)))
    settings = {"staggering": "faces", "velocity_scale": 1, "up_axis": "y"}
    simulation = billow.Simulation.from_arrays(stored(density), stored(velocity), settings=settings)
    assert simulation[-1] == {"density": density[1], "velocity": velocity[1]}


def test_a_run_keeps_its_arrays_alive(plumes):
    run = billow.upres(*(array.astype("f8") for array in plumes[2]), settings=QUICK)
    gc.collect()
    overwriting = [np.full(array.shape, np.nan) for array in plumes[2] * 4]
    assert list(run) == list(billow.upres(*plumes[2], settings=QUICK)) and overwriting


def with_value(array, index, value):
    changed = array.copy()
    changed[index] = value
    return changed


@pytest.mark.parametrize("call, cause", [
    (lambda d, u: billow.upres(d[0], u[0]), r"\(28, 20\), and needs \(t, y, x\)"),
    (lambda d, u: billow.upres(d[:0], u[:0]), r"\(0, 28, 20\)"),
    (lambda d, u: billow.upres(d, np.moveaxis(u, -1, 1)), r"needs \(6, 28, 20, 2\)"),
    (lambda d, u: billow.upres(d, np.ones((*d.shape, 3))), "z component"),
    (lambda d, u: billow.upres(d * 1j, u), "complex"),
    (lambda d, u: billow.upres(np.ma.masked_less(d, 0.1), u), "masked"),
    (lambda d, u: billow.upres(with_value(d, (4, 3, 2), np.nan), u), "finite.* 2, 3, 0 of frame 5"),
    (lambda d, u: billow.upres(d[:, :3], u[:, :3]), "4 a side"),
    (lambda d, u: billow.upres(np.broadcast_to(0.0, (2, 4000, 4000, 4000))), "limits"),
    (lambda d, u: billow.upres(d, u, style=billow.Simulation.from_arrays(d[:1])), "one frame"),
    (lambda d, u: billow.upres(d, u, factor=1), "from 2 to 16"),
    (lambda d, u: billow.upres(d, u, style="fluffy"), "billowy, wispy, rough, silky"),
    (lambda d, u: billow.upres(d, u, channels={"flame": d[1:]}), "flame has the shape"),
    (lambda d, u: billow.upres(d, u, channels={"detail": d}), "cannot be named detail"),
    (lambda d, u: billow.upres(d, u, settings={"target.files.axes": "txy"}), "for files"),
    (lambda d, u: billow.upres(d, u, settings={"target.path": "sim"}), "both a path"),
    (lambda d, u: billow.upres([{"density": d[0]}]), "arrays by name"),
    (lambda d, u: billow.upres("nowhere"), "no such file"),
    (lambda d, u: billow.upres("nowhere", 4), "factor by name"),
    (lambda d, u: billow.upres(iter(d)), "pair of density and velocity"),
    (lambda d, u: billow.upres(iter([(d[0], u[0]), (d[1, 1:], u[1, 1:])])), "frame 2: density has"),
    (lambda d, u: billow.upres(zip(d, u), settings={"method": "library"}), "reads frames ahead"),
])
def test_a_wrong_shape_or_value_names_its_cause(plumes, call, cause):
    with pytest.raises(ValueError, match=cause):
        list(call(*plumes[2]))


def test_a_guess_is_a_warning(plumes):
    density, velocity = plumes[2]
    with pytest.warns(billow.GuessWarning, match="velocity scale") as caught:
        run = billow.upres(density, 24 * velocity)
    assert caught[0].filename == __file__
    assert float(run.findings["target velocity scale"].split(",")[0]) == pytest.approx(1 / 24, 0.2)

    density, velocity = plumes[3]
    with pytest.warns(billow.GuessWarning, match="turned to have y up"):
        billow.upres(density.swapaxes(1, 2), velocity.swapaxes(1, 2)[..., [0, 2, 1]])


def test_a_live_solver_is_asked_for_one_frame_at_a_time(plumes):
    asked = []

    def solver():
        density, velocity = (np.empty_like(array[0]) for array in plumes[2])
        for density[:], velocity[:] in zip(*plumes[2]):
            asked.append(len(asked) + 1)
            yield density, velocity

    settings = {"substeps": 1, **QUICK}
    held = billow.upres(*plumes[2], settings={**settings, **AS_BILLOWS})
    live = billow.upres(solver(), settings=settings)
    for frame in live:
        assert frame.number == asked[-1] and frame == next(held)
    assert len(asked) == 6 and live.frames is None


@pytest.mark.parametrize("make", [lambda d, u: billow.Simulation.live(zip(d, u)),
                                  billow.Simulation.from_arrays])
def test_a_source_from_memory_is_the_source(make):
    fields = ("source_density", "source_velocity")
    source = list(billow.Run("plume-2d", {"frames": 5, "seed": 9}, fields=fields))
    arrays = [np.stack([frame[name] for frame in source]) for name in fields]
    settings = {"frames": 5, "source.files": AS_BILLOWS["target.files"]}
    run = billow.Run("plume-2d", settings, source=make(*arrays), fields=("detail", *fields))
    for frame, given in zip(run, source):
        assert np.array_equal(frame["source_density"], given["source_density"])
    assert frame.number == 5 and frame["detail"].any()


def test_a_live_run_ends_at_a_bad_frame_and_skips_none(plumes):
    frames = list(zip(*plumes[2]))
    run = billow.upres(iter([frames[0], "junk", *frames[1:]]), settings=QUICK)
    next(run)
    with pytest.raises(ValueError):
        next(run)
    assert list(run) == []


def test_obstacles_stay_clear(plumes):
    wall = np.zeros(plumes[2][0].shape[1:], bool)
    wall[4:6, 9:11] = True
    without, kept_out = (list(billow.upres(*plumes[2], obstacles=mask, settings=QUICK))[-1]
                         for mask in (None, wall))
    assert without["density"][18:22, 38:42].all() and not kept_out["density"][18:22, 38:42].any()


@pytest.mark.parametrize("kind", ["vdb", "vti", "uni", "npy"])
def test_read_gives_what_convert_writes(plumes, program, kind):
    np.savez("sim.npz", density=plumes[3][0], velocity=plumes[3][1])
    program("convert", "sim.npz", "--to", kind, "--out", "café 1")
    program("convert", "café 1", "--to", "npz", "--out", "again")
    simulation = billow.read("café 1")
    assert len(simulation) == 6 and simulation.findings["up axis"]
    for frame in simulation:
        assert frame == np.load(f"again/frame_{frame.number:04}.npz")
    assert simulation[2:4] == [simulation[2], simulation[3]]
    assert simulation[-1].picture().pixels[..., :3].max() > 100
