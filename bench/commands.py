"""Times whole commands as a user types them, and prints the tables of docs/performance.md."""
import argparse
import csv
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).resolve().parent
PROGRAM = BENCH.parent / "build" / "billow"


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    frames: list[dict[str, str]]

    def mean(self, column: str, first: int = 0) -> float:
        return statistics.mean(float(frame[column]) for frame in self.frames[first:])


def billow(words: list[str], out: Path) -> Run:
    shutil.rmtree(out, ignore_errors=True)
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        child = subprocess.Popen([PROGRAM, *words, "--threads", "2", "--out", out],
                                 stdout=log, stderr=log)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            log.seek(0)
            sys.exit(log.read().decode())
    with open(out / "stats.csv", newline="") as table:
        return Run(seconds, usage.ru_maxrss * 1024, list(csv.DictReader(table)))


def blender_seconds(cache: Path, noise_factor: int) -> float:
    output = subprocess.check_output(
        ["blender", "-b", "--factory-startup", "-t", "2", "--python-exit-code", "1", "--python",
         BENCH / "blender_plume.py", "--", cache, str(noise_factor), "32", "0"], text=True)
    return float(output.split("seconds ")[-1].split()[0])


def settings(*assignments: str) -> list[str]:
    return [word for assignment in assignments for word in ("--set", assignment)]


def print_bakes(scratch: Path, repeats: int) -> None:
    commands = [["plume-3d", "--export", "none"], ["plume-3d"],
                ["plume-3d", *settings("picture.layout=side_by_side")], ["plume-2d"],
                ["plume-3d", *settings("method=guided"), "--export", "none"]]
    # The commands take turns, so that a slow minute of the machine hits them all.
    rounds = [[billow(["bake", *words], scratch / "out") for words in commands]
              for _ in range(repeats)]
    medians = [statistics.median(run.seconds for run in runs) for runs in zip(*rounds)]
    print("| `billow bake` | Seconds | Over the first | Peak MB |\n|---|---|---|---|")
    for words, seconds, run in zip(commands, medians, rounds[0]):
        print(f"| `{' '.join(words)}` | {seconds:.1f} | {seconds / medians[0]:.2f} "
              f"| {run.peak_bytes / 1e6:.0f} |")


def print_beside_blender(scratch: Path, repeats: int) -> None:
    if shutil.which("blender") is None:
        print("Blender is not installed, so there is no comparison with its noise.")
        return
    cache = str(scratch / "coarse")
    coarse = blender_seconds(scratch / "coarse", 1)
    noise = blender_seconds(scratch / "noise", 4)
    upres = statistics.median(
        billow(["upres", cache], scratch / "out").seconds for _ in range(repeats))
    print(f"Blender bakes the coarse plume in {coarse:.1f} s, and with noise at 4 in {noise:.1f} s."
          f"\n`billow upres` takes {upres:.1f} s, which is {noise / upres:.1f} times less.")
    for words in (["--factor", "8", "--motion", "4"], settings("transport=advected")):
        seconds = statistics.median(
            billow(["upres", cache, *words], scratch / "out").seconds for _ in range(repeats))
        print(f"With `{' '.join(words)}` it takes {seconds:.1f} s.")
    for method in ("guided", "transfer"):
        run = billow(["upres", cache, "--factor", "8", *settings(f"method={method}")],
                     scratch / "out")
        print(f"At a factor of 8, a frame of `{method}` takes {run.mean('synthesis_ms'):.0f} ms, "
              f"and its VDB file {run.mean('export_ms'):.0f} ms.")


def print_large(scratch: Path) -> None:
    """Each cache is the last three frames of a plume from Billow's own solver."""
    print("| Cache | Motion | Result | Active cells | Seconds a frame "
          "| ns an active cell and step | Peak GB |\n|---|---|---|---|---|---|---|")
    steps = 3
    for size, last, factor in (((8, 12, 8), 66, 4), ((14, 20, 14), 66, 4), ((21, 32, 21), 82, 4),
                               ((16, 16, 16), 96, 16), ((64, 64, 64), 83, 4)):
        billow(["bake", "plume-3d", "--export", "vdb", "--first", str(last - 2), "--frames",
                str(last), *settings(f"target.size={list(size)}", "upres=4", "method=none")],
               scratch / "cache")
        run = billow(["upres", str(scratch / "cache" / "vdb"), "--factor", str(factor),
                      "--motion", "4", *settings(f"substeps={steps}")], scratch / "out")
        # The first frame also has to get its memory from the system.
        active, ms = run.mean("active_cells", 1), run.mean("synthesis_ms", 1)
        share = active / (size[0] * size[1] * size[2] * 16**3)
        grids = " | ".join("×".join(str(4 * side * times) for side in size)
                           for times in (1, 4, factor))
        print(f"| {grids} | {active / 1e6:.2f} million, {100 * share:.1f} % "
              f"| {ms / 1000:.2f} | {1e6 * ms / active / steps:.0f} | {run.peak_bytes / 1e9:.1f} |",
              flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="production sizes; needs 20 GB")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.large:
            print_large(Path(folder))
        else:
            print_bakes(Path(folder), arguments.repeats)
            print()
            print_beside_blender(Path(folder), arguments.repeats)


main()
