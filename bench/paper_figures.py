"""Runs the scenes of paper_scenes.py, draws their figures and prints their times."""
import argparse
import hashlib
import json
import sys
import warnings
from pathlib import Path
from statistics import mean

import billow
import numpy as np
from billow import _core
from paper_scenes import FIGURES, Panel, Scene, Settings, scenes
from PIL import Image, ImageDraw, ImageFont

HEIGHT = 640
SHEET_WIDTH = 1600
STAGES = ("target_ms", "source_ms", "synthesis_ms")


def at_half_size(preset: Settings) -> Settings:
    """The target stays, and so does the size in fine cells of the eddies that are transferred."""
    return {"upres": preset["upres"] // 2, "transfer.detail_scale": 2,
            "source.size": [side // 2 for side in preset["source"]["size"]]}


def start(scene: Scene, is_quick: bool) -> billow.Run:
    settings: Settings = {**scene.settings, "picture.height": HEIGHT}
    if is_quick:
        settings |= at_half_size(billow.Run(scene.preset, settings).preset)
    if "method" not in settings:
        settings["picture.layout"] = "side_by_side"
    return billow.Run(scene.preset, settings, fields="target_density",
                      progress=sys.stderr.isatty())


def play(scene: Scene, is_quick: bool, folder: Path) -> None:
    """Keeps the last frame's pictures and the mean times, unless those of this run are there."""
    run = start(scene, is_quick)
    engine = hashlib.sha256(Path(_core.__file__).read_bytes()).hexdigest()
    recipe = {"engine": engine, "preset": run.preset}
    record = folder / "run.json"
    if record.exists() and json.loads(record.read_text())["recipe"] == recipe:
        return
    print(f"Scene {folder.name}", flush=True)
    times = []
    for frame in run:
        times.append(frame.stats)
    panels = {"result": np.asarray(frame.picture())}
    if run.preset["picture"]["layout"] == "side_by_side":
        run.set({"picture.layout": "result"})
        width = np.asarray(frame.picture()).shape[1]
        panels = dict(zip(("target", "source", "result"),
                          np.split(panels["result"], [width, -width], axis=1)))
    folder.mkdir(parents=True, exist_ok=True)
    for name, pixels in panels.items():
        Image.fromarray(pixels).convert("RGB").save(folder / f"{name}.png")
    seconds = [mean(row[stage] for row in times) / 1000 for stage in STAGES]
    record.write_text(json.dumps({"recipe": recipe, "seconds": seconds}))


def without_empty_sides(picture: Image.Image) -> Image.Image:
    margin = HEIGHT // 16
    pixels = np.asarray(picture).astype(int)
    filled = np.flatnonzero((pixels - pixels[0, 0]).max(axis=(0, 2)) > 40)
    return picture.crop((max(filled[0] - margin, 0), 0,
                         min(filled[-1] + margin, picture.width), picture.height))


def draw_row(panels: list[Panel], folder: Path) -> Image.Image:
    """A row is as wide as the sheet, unless that would enlarge it."""
    pictures = [without_empty_sides(Image.open(folder / scene / f"{name}.png"))
                for scene, name, _ in panels]
    scale = min(SHEET_WIDTH / sum(picture.width for picture in pictures), 0.75)
    caption = 26
    background = pictures[0].getpixel((0, 0))
    row = Image.new("RGB", (SHEET_WIDTH, caption + int(scale * HEIGHT)), background)
    font = ImageFont.truetype("DejaVuSans.ttf", 16)
    left = 0
    for picture, (_, _, label) in zip(pictures, panels):
        width = int(scale * picture.width)
        row.paste(picture.resize((width, row.height - caption), Image.LANCZOS), (left, caption))
        ImageDraw.Draw(row).text((left + width / 2, 5), label, "#c8cdd7", font, anchor="mt")
        left += width
    return row.crop((0, 0, left, row.height))


def draw_figure(rows: list[list[Panel]], folder: Path) -> Image.Image:
    drawn = [draw_row(panels, folder) for panels in rows]
    size = max(row.width for row in drawn), sum(row.height for row in drawn)
    sheet = Image.new("RGB", size, drawn[0].getpixel((0, 0)))
    top = 0
    for row in drawn:
        sheet.paste(row, ((sheet.width - row.width) // 2, top))
        top += row.height
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="at half the size")
    parser.add_argument("out", type=Path)
    parser.add_argument("figures", nargs="*", help=f"any of {', '.join(FIGURES)} (default: all)")
    arguments = parser.parse_args()
    figures = arguments.figures or list(FIGURES)
    if unknown := set(figures) - set(FIGURES):
        parser.error(f"there is no 3D figure {unknown.pop()}")
    warnings.simplefilter("ignore", billow.NoEffectWarning)  # The rivals need no source.

    folder = arguments.out / ("half-size" if arguments.quick else "full-size")
    known = scenes()
    played: list[str] = []
    for figure in figures:
        for name in dict.fromkeys(scene for row in FIGURES[figure] for scene, _, _ in row):
            if name not in played:
                play(known[name], arguments.quick, folder / name)
                played.append(name)
        suffix = "-quick" if arguments.quick else ""
        draw_figure(FIGURES[figure], folder).save(arguments.out / f"fig{figure}{suffix}.png")

    print("| Scene | Target, s | Source, s | Synthesis, s |\n|---|---|---|---|")
    for name in played:
        seconds = json.loads((folder / name / "run.json").read_text())["seconds"]
        print(f"| {name} | {' | '.join(f'{value:.2g}' for value in seconds)} |")


if __name__ == "__main__":
    main()
