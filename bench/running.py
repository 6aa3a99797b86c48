"""Runs Billow and Blender as a user would, on two threads, and measures them."""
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
BUILD = BENCH.parent / "build"


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    frames: list[dict[str, str]]

    def mean(self, column: str, first: int = 0) -> float:
        return statistics.mean(float(frame[column]) for frame in self.frames[first:])

    def late_frame_ms(self) -> float:
        """Returns the mean time of all stages over the last third of the run."""
        return sum(self.mean(f"{stage}_ms", len(self.frames) * 2 // 3)
                   for stage in ("target", "source", "synthesis"))


def billow(words: list[str], out: Path, program: Path = BUILD / "billow") -> Run:
    shutil.rmtree(out, ignore_errors=True)
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        child = subprocess.Popen([program, *words, "--threads", "2", "--out", out],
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
