"""Averages a fine simulation down, lets each method bring it back with another take as the example,
and prints how far each looks from the first."""
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from appearance import Volume, appearance

BENCH = Path(__file__).resolve().parent
FACTOR = 4
METHODS = ("none", "wavelet", "library", "transfer", "guided")


def billow(*words: object, settings: tuple[str, ...] = ()) -> None:
    subprocess.run([BENCH.parent / "build" / "billow", *map(str, words),
                    *(f"--set={setting}" for setting in settings)], check=True, capture_output=True)


def simulated(*settings: str) -> Callable[[int, Path], None]:
    def bake(take: int, out: Path) -> None:
        billow("bake", "plume-3d", "--frames", 60, "--out", out, "--export", "npz", settings=(
            "method=direct", "target.size=[16,24,16]", f"upres={FACTOR}", f"seed={take}",
            "target.buoyancy=0.5", "target.emitters.0.jitter=2", *settings))
    return bake


def baked_by_blender(take: int, out: Path) -> None:
    cache = out.with_name(f"{out.name}-cache")
    subprocess.run(["blender", "-b", "--factory-startup", "--python-exit-code", "1", "-P",
                    BENCH / "blender_plume.py", "--", cache, "1", "96", str(take)],
                   check=True, capture_output=True)
    billow("convert", cache, "--to", "npz", "--out", out)


def frames_in(folder: Path) -> list[Path]:
    return sorted(folder.rglob("*.npz"))


def averaged(values: Volume, face_axis: int | None = None) -> Volume:
    """Of a velocity's component, only the fine faces that lie on a coarse one count."""
    for axis in range(3):
        parts = np.split(values, values.shape[axis] // FACTOR, axis)
        values = np.stack([part.take(0, axis) / FACTOR if axis == face_axis else part.mean(axis)
                           for part in parts], axis)
    return values


def average_down(fine: Path, coarse: Path) -> None:
    coarse.mkdir()
    for file in frames_in(fine):
        frame = np.load(file)
        # The axes of an array are z, y and x, and the components are x, y and z.
        velocity = [averaged(frame["velocity"][..., component], 2 - component)
                    for component in range(3)]
        np.savez(coarse / file.name, density=averaged(frame["density"]),
                 velocity=np.stack(velocity, axis=-1))


def figures_of(folder: Path) -> Volume:
    files = frames_in(folder)
    last_third = np.linspace(2 * len(files) // 3, len(files) - 1, 4).astype(int)
    return np.mean([appearance(np.load(files[i])["density"]) for i in last_third], axis=0)


def distances(bake: Callable[[int, Path], None], scratch: Path) -> list[float]:
    """Returns those of the methods, and last that of the example itself."""
    truth, example, coarse = scratch / "truth", scratch / "example", scratch / "coarse"
    bake(1, truth)
    bake(2, example)
    average_down(truth, coarse)
    for method in METHODS:
        billow("upres", coarse, "--style", example, "--factor", FACTOR, "--out", scratch / method,
               "--export", "npz", "--fields", "density",
               settings=(f"method={method}", "target.files.up_axis=y"))
    wanted = figures_of(truth)
    return [float(np.sqrt(np.mean(np.log(figures_of(scratch / name) / wanted) ** 2)))
            for name in (*METHODS, "example")]


def main() -> None:
    flows = {"A rough plume": simulated("target.vorticity=0.25"),
             "Calm, sharp puffs": simulated("transport=mapped", "target.vorticity=0.03",
                                            "target.emitters.0.period=0.8")}
    if shutil.which("blender"):
        flows["A plume from Blender"] = baked_by_blender
    else:
        print("Blender is not installed, so its plume is left out.\n")
    print("| Flow |", *(f"`{method}` |" for method in METHODS), "The other take |")
    print("|---" * (len(METHODS) + 2) + "|")
    for name, bake in flows.items():
        with tempfile.TemporaryDirectory() as scratch:
            print(f"| {name} |", *(f"{each:.2f} |" for each in distances(bake, Path(scratch))),
                  flush=True)


if __name__ == "__main__":
    main()
