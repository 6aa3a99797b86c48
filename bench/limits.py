"""Prints what holds Billow back: its serial work, and the limits of the machine."""
import json
import subprocess
from pathlib import Path

from running import BUILD


def print_scaling(cache: Path | None) -> None:
    print("| Run | Grid | ms a frame on one thread | Serial | Serial, in the background "
          "| Most gain from 32 threads |\n|---|---|---|---|---|---|", flush=True)
    runs = [["plume-3d"], ["plume-3d", "method=guided"], ["live-3d"], ["plume-2d"]]
    if cache is not None:
        runs = [[str(cache)], [str(cache), "upres=8", "motion_upres=4"], *runs]
    for words in runs:
        subprocess.run([BUILD / "billow_scaling", *words], check=True)


def print_kernels() -> None:
    report = json.loads(
        subprocess.check_output([BUILD / "billow_kernels", "--benchmark_format=json"]))
    results = {result["name"].split("/")[0]: result for result in report["benchmarks"]}
    bandwidth = results.pop("memory_bandwidth")["bytes"]
    peak = results.pop("arithmetic_peak")["flop"]
    print(f"The machine reaches {bandwidth / 1e9:.1f} GB/s and {peak / 1e9:.0f} Gflop/s.\n")
    print("| Kernel | ms | Share of bandwidth | Share of arithmetic peak |\n|---|---|---|---|")
    for name, result in results.items():
        traffic = f"{100 * result['bytes'] / bandwidth:.0f} %" if "bytes" in result else ""
        print(f"| {name.replace('_', ' ')} | {result['real_time']:.0f} | {traffic} "
              f"| {100 * result['flop'] / peak:.0f} % |")
