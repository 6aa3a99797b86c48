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
class Request:
    program: str
    cache: Path
    first_folder: Path
    take: int
    factor: int
    sharpen: int
    style: str
    freedom: float
    fps: float
    flame_temperature: tuple[float, float] | None  # These are its least and most, if it burns.
    cache_changed: float  # A plan is out of date once this differs.

    @property
    def folder(self) -> Path:
        return takes.folder_of(self.first_folder, self.take)

    def next_take(self) -> Request:
        return replace(self, take=self.take + 1)

    def words(self) -> list[str]:
        motion = ["--motion", str(self.factor)] if self.sharpen > 1 else []
        fire = [word for key, value in zip(("min", "max"), self.flame_temperature or ())
                for word in ("--set", f"vdb.flame_temperature.{key}={value:g}")]
        return [self.program, "upres", str(self.cache), "--out", str(self.folder), "--json",
                "--factor", str(self.factor * self.sharpen), *motion, "--style", self.style,
                "--set", f"guided.freedom={self.freedom:g}",
                "--set", f"target.files.fps={self.fps:g}", *fire]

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
                    "The add-on needs Billow 0.2 or later.")
        return cause.removeprefix("billow: ")
