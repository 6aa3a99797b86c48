"""Times whole commands as a user types them, and prints the tables of docs/performance.md."""
import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from limits import print_kernels, print_scaling
from running import BUILD, billow, blender_seconds, settings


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


def print_beside_blender(scratch: Path, repeats: int) -> Path:
    """Returns the folder of the coarse cache."""
    cache = scratch / "coarse"
    print(f"Blender bakes the coarse plume in {blender_seconds(cache, 1):.1f} s.\n")
    print("| `billow upres` | Seconds | Blender with its noise | Ratio |\n|---|---|---|---|")
    cases: dict[int, list[str]] = {4: [], 8: ["--factor", "8", "--motion", "4"]}
    for factor, words in cases.items():
        # Blender's run averages over a long time, so Billow's are made before and after it.
        command = ["upres", str(cache), *words]
        times = [billow(command, scratch / "out").seconds for _ in range(repeats)]
        noise = blender_seconds(scratch / f"noise{factor}", factor)
        times += [billow(command, scratch / "out").seconds for _ in range(repeats)]
        seconds = statistics.median(times)
        print(f"| `{' '.join(['CACHE', *words])}` "
              f"| {seconds:.1f} ({min(times):.1f} to {max(times):.1f}) | {noise:.0f} "
              f"| {noise / seconds:.1f} |", flush=True)
    print()
    for words in (settings("transport=advected"), ["--factor", "8"],
                  ["--factor", "8", *settings("method=transfer")]):
        run = billow(["upres", str(cache), *words], scratch / "out")
        print(f"With `{' '.join(words)}` it takes {run.seconds:.1f} s.")
    return cache


def print_beside_other_build(scratch: Path, repeats: int, other: Path) -> None:
    print("| A late frame of `plume-3d` | ms | The other build | Ratio |\n|---|---|---|---|")
    for method in ("guided", "transfer"):
        words = ["bake", "plume-3d", "--export", "none", *settings(f"method={method}")]
        rounds = [[billow(words, scratch / "out", program).late_frame_ms()
                   for program in (BUILD / "billow", other)] for _ in range(repeats)]
        own, theirs = (statistics.median(times[side] for times in rounds) for side in (0, 1))
        print(f"| `{method}` | {own:.0f} | {theirs:.0f} | {own / theirs:.2f} |", flush=True)


def print_large(scratch: Path) -> None:
    """Each cache is the last three frames of a plume from Billow's own solver."""
    print("| Cache | Motion | Result | Active cells | Seconds a frame "
          "| ns an active cell and step | Peak GB |\n|---|---|---|---|---|---|---|")
    steps = 3
    for size, last, factor in (((8, 12, 8), 66, 4), ((14, 20, 14), 66, 4), ((21, 32, 21), 82, 4),
                               ((64, 64, 64), 83, 4), ((16, 16, 16), 96, 16),
                               ((32, 32, 32), 98, 16)):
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


def print_usual(scratch: Path, repeats: int) -> None:
    print_bakes(scratch, repeats)
    print()
    cache = None
    if shutil.which("blender") is None:
        print("Blender is not installed, so there is no comparison with its noise.")
    else:
        cache = print_beside_blender(scratch, repeats)
    print()
    print_scaling(cache)
    print()
    print_kernels()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="production sizes; needs 20 GB")
    parser.add_argument("--against", type=Path, metavar="PROGRAM", help="another build of billow")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if arguments.large:
            print_large(scratch)
        elif arguments.against:
            print_beside_other_build(scratch, arguments.repeats, arguments.against.resolve())
        else:
            print_usual(scratch, arguments.repeats)


main()
