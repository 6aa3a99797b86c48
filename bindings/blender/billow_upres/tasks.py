"""The work in the background for each domain: a dry run for its plan, and the up-res itself."""

from __future__ import annotations

import atexit
from pathlib import Path
from typing import Any

import bpy

from . import takes
from .program import BAD_INPUT, Problem, Process, Request
from .result import place_result

SECONDS_BETWEEN_POLLS = 0.25


class Plan:
    """What a dry run says of a request. If that cannot resume, a second asks about replacing."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.figures: dict[str, Any] | None = None
        self.problem = ""
        self.must_replace = False
        self.process: Process | None = Process(request, "--dry-run", "--resume")

    def poll(self) -> None:
        if self.process is None or (status := self.process.poll()) is None:
            return
        ended, self.process = self.process, None
        if status == 0 and ended.plan is not None:
            self.figures = ended.plan
        elif status == BAD_INPUT and not self.must_replace and self.request.folder.exists():
            self.must_replace = True
            self.process = Process(self.request, "--dry-run", "--overwrite")
        else:
            self.must_replace = False
            self.problem = ended.failure()


class Task:
    """It outlives undo steps, which make every reference to Blender's data stale."""

    def __init__(self) -> None:
        self.plan: Plan | None = None
        self.process: Process | None = None
        self.problem = ""
        self.mixed_folder: Path | None = None  # Its frames are of two takes.

    def plan_for(self, request: Request) -> Plan:
        if self.plan is None or self.plan.request != request:
            if self.plan is not None and self.plan.process is not None:
                self.plan.process.stop_and_wait()
            self.plan = Plan(request)
            _wake()
        return self.plan

    def start(self, request: Request, replace: bool) -> None:
        self.process = Process(request.next_take() if replace else request, "--resume")
        self.problem = ""
        self.mixed_folder = None
        _wake()

    def poll(self, domain: bpy.types.Object | None) -> None:
        if self.plan is not None:
            self.plan.poll()
        if self.process is None or (status := self.process.poll()) is None:
            return
        ended, self.process, self.plan = self.process, None, None
        if ended.is_cancelled:
            return
        if status != 0 or ended.plan is None:
            raise Problem(ended.failure())
        if domain is None:
            raise Problem(f"The domain is gone. Its result is in {ended.request.folder}.")
        place_result(domain, ended.request, ended.plan)
        if not bpy.app.background:
            bpy.ops.ed.undo_push(message="Billow Up-res")
        if ended.has_warned:
            self.mixed_folder = ended.request.folder
        try:
            takes.delete_those_before(ended.request.first_folder, ended.request.take)
        except OSError as fault:
            raise Problem(f"The earlier result could not be deleted: {fault}") from None

    def processes(self) -> list[Process]:
        return [each for each in (self.process, self.plan and self.plan.process) if each]


_tasks: dict[object, Task] = {}


def _key_of(domain: bpy.types.Object) -> object:
    """The address of an object survives a new name and, as a rule, an undo step."""
    return getattr(domain, "session_uid", None) or domain.as_pointer()


def task_of(domain: bpy.types.Object) -> Task:
    return _tasks.setdefault(_key_of(domain), Task())


def poll() -> float | None:
    """Looks after every task, and returns the seconds until it must be called again, if ever."""
    for key, task in _tasks.items():
        try:
            task.poll(next((each for each in bpy.data.objects if _key_of(each) == key), None))
        except Problem as problem:
            task.problem = str(problem)
            print(f"Billow: {problem}")
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            if area.type == "PROPERTIES":
                area.tag_redraw()
    return SECONDS_BETWEEN_POLLS if any(task.processes() for task in _tasks.values()) else None


def _wake() -> None:
    if not bpy.app.timers.is_registered(poll):
        bpy.app.timers.register(poll, first_interval=SECONDS_BETWEEN_POLLS)


@bpy.app.handlers.persistent
def stop_all(*_ignored: object) -> None:
    """No process outlives its scene. What it has done is there to be resumed."""
    for task in _tasks.values():
        for process in task.processes():
            process.stop_and_wait()
    _tasks.clear()


def register() -> None:
    bpy.app.handlers.load_pre.append(stop_all)
    atexit.register(stop_all)


def unregister() -> None:
    stop_all()
    atexit.unregister(stop_all)
    bpy.app.handlers.load_pre.remove(stop_all)
    if bpy.app.timers.is_registered(poll):
        bpy.app.timers.unregister(poll)
