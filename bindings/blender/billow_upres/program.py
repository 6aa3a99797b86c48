"""Runs `billow upres` in the background and follows it. Nothing here needs Blender."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from . import takes

BAD_INPUT = 2


class Problem(Exception):
    """Its text is for the user."""


def find_program(chosen: str) -> str:
    """Returns the program at the path that the user has chosen, or else the one on the PATH."""
    found = shutil.which(chosen or "billow")
    if found is not None:
        return os.path.abspath(found)
    if chosen:
        raise Problem(f"There is no program at {chosen}. Correct it in the add-on's preferences.")
    raise Problem("The billow program is not on the PATH. Install it, or give its place in the "
                  "add-on's preferences.")


@dataclass(frozen=True)
class Mask:
    name: str
    inside: str  # These two weights are JSON.
    outside: str
    feather: float


@dataclass(frozen=True)
class Request:
    program: str
    cache: Path
    first_folder: Path
    take: int
    factor: int
    sharpen: int
    style: str
    freedom: str  # These are JSON: a number, or keyframes.
    strength: str
    colliders: tuple[str, ...]
    mask: Mask | None
    fps: float
    flame_temperature: tuple[float, float] | None  # These are its least and most, if it burns.
    cache_changed: float  # A plan is out of date once this differs.

    @property
    def folder(self) -> Path:
        return takes.folder_of(self.first_folder, self.take)

    def next_take(self) -> Request:
        return replace(self, take=self.take + 1)

    @property
    def shape_names(self) -> tuple[str, ...]:
        return self.colliders + ((self.mask.name,) if self.mask else ())

    def folder_of_shape(self, index: int) -> Path:
        return self.first_folder.with_name(f".{self.first_folder.name}_meshes") / str(index)

    def _shape_settings(self) -> list[str]:
        """Their files are only written when a run starts, so a plan may have to do without."""
        folders = [self.folder_of_shape(index) for index in range(len(self.shape_names))]
        if not folders or not all(folder.is_dir() for folder in folders):
            return []
        meshes: list[dict[str, Any]] = [
            {"shape": "mesh", "path": str(folder), "space": "world", "thickness": 0.001}
            for folder in folders]
        settings = [f"target.obstacles={json.dumps(meshes[:len(self.colliders)])}"]
        if self.colliders:
            settings.append("target.files.deflect=false")  # The cache has gone around them.
        if self.mask:
            everywhere = {"shape": "box", "size": [100] * 3,
                          "weight": json.loads(self.mask.outside)}
            within = {**meshes[-1], "weight": json.loads(self.mask.inside),
                      "feather": self.mask.feather}
            settings.append(f"regions={json.dumps([everywhere, within])}")
        return settings

    def words(self) -> list[str]:
        motion = ["--motion", str(self.factor)] if self.sharpen > 1 else []
        fire = [word for key, value in zip(("min", "max"), self.flame_temperature or ())
                for word in ("--set", f"vdb.flame_temperature.{key}={value:g}")]
        shapes = [word for setting in self._shape_settings() for word in ("--set", setting)]
        return [self.program, "upres", str(self.cache), "--out", str(self.folder), "--json",
                "--factor", str(self.factor * self.sharpen), *motion, "--style", self.style,
                "--set", f"guided.freedom={self.freedom}",
                "--set", f"transfer.strength={self.strength}",
                "--set", f"target.files.fps={self.fps:g}", *fire, *shapes]

    def volume_files(self) -> list[Path]:
        return sorted((self.folder / "vdb").glob("frame_*.vdb"))


class Process:
    """One run of the program. It prints into files, so that no full pipe can ever stall it."""

    def __init__(self, request: Request, *flags: str) -> None:
        self.request = request
        self.plan: dict[str, Any] | None = None
        self.frames_done = 0
        self.has_warned = False
        self.is_cancelled = False
        self._logs = tempfile.TemporaryDirectory(prefix="billow")
        self._events, self._errors = (Path(self._logs.name, name) for name in ("out", "err"))
        self._unread = 0
        try:
            with open(self._events, "wb") as events, open(self._errors, "wb") as errors:
                self._child = subprocess.Popen([*request.words(), *flags], stdout=events,
                                               stderr=errors, stdin=subprocess.DEVNULL)
        except OSError as fault:
            raise Problem(f"{request.program} cannot be run: {fault.strerror}") from None

    def poll(self) -> int | None:
        """Takes in its news, and returns its exit status once it has ended."""
        status = self._child.poll()
        with open(self._events, "rb") as events:
            events.seek(self._unread)
            whole_lines = events.read().rpartition(b"\n")[0]
        self._unread += len(whole_lines)
        for line in whole_lines.splitlines():
            try:
                event = json.loads(line)
                if event["event"] == "plan":
                    self.plan = event
                elif event["event"] == "frame":
                    self.frames_done = event["done"]
                elif event["event"] == "warning":
                    self.has_warned = True
            except (ValueError, KeyError, TypeError):
                pass  # Whatever else it prints is no event. A run with no plan is a failure.
        return status

    def cancel(self) -> None:
        """Asks it to stop. It keeps the frames that it has finished."""
        self.is_cancelled = True
        self._child.terminate()

    def stop_and_wait(self) -> None:
        self.cancel()
        try:
            self._child.wait(timeout=5)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()

    def failure(self) -> str:
        """Says why it has ended with no result."""
        status = self._child.returncode
        if status < 0:
            return f"Billow was killed by signal {-status}. It may have run out of memory."
        lines = self._errors.read_text("utf-8", "replace").splitlines()
        cause = next((line for line in reversed(lines) if line.startswith("billow: ")), "")
        if not cause or "--help" in cause:
            return (f"{self.request.program} ended with status {status} and no result. "
                    "The add-on needs Billow 0.3 or later.")
        return cause.removeprefix("billow: ")
