"""The panel in the Physics tab of a gas domain."""

from __future__ import annotations

import textwrap

import bpy

from .domain import doubts_about, fluid_modifier, request_for
from .program import Problem, Process
from .tasks import Plan, task_of


def _draw_problem(layout: bpy.types.UILayout, context: bpy.types.Context, text: str) -> None:
    letter_width = 6.5 * context.preferences.system.ui_scale
    lines = textwrap.wrap(text, max(int(context.region.width / letter_width) - 12, 16))
    box = layout.box().column(align=True)
    for index, line in enumerate(lines):
        box.label(text=line, icon="BLANK1" if index else "ERROR", translate=False)


def _draw_figure(layout: bpy.types.UILayout, name: str, value: str) -> None:
    row = layout.split(factor=0.4)
    left = row.row()
    left.alignment = "RIGHT"
    left.label(text=name)
    row.label(text=value)


def _draw_figures(layout: bpy.types.UILayout, plan: Plan) -> None:
    column = layout.column(align=True)
    if plan.figures is None:
        _draw_figure(column, "Memory", "…")
        return
    # Billow counts with y up.
    x, z, y = plan.figures["size"]
    size = plan.figures["bytes"]
    _draw_figure(column, "Result", f"{x} × {y} × {z}")
    _draw_figure(column, "Frames", "{first_frame} to {last_frame}".format(**plan.figures))
    memory = f"{size / 1e9:.1f} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB"
    _draw_figure(column, "Memory", memory)


def _draw_progress(layout: bpy.types.UILayout, process: Process) -> None:
    total = process.plan["frames"] if process.plan else 0
    share = process.frames_done / total if total else 0
    text = f"Frame {process.frames_done} of {total}" if process.frames_done else "Preparing…"
    if hasattr(layout, "progress"):  # Blender 4 has a bar.
        layout.progress(factor=share, text=text)
    else:
        layout.label(text=f"{text} ({share:.0%})" if share else text, icon="TIME")


def _button_text(plan: Plan) -> str:
    done = len(plan.request.volume_files())
    if plan.must_replace:
        return "Replace the Earlier Result"
    if plan.figures is None or done == 0:
        return "Up-res"
    total = plan.figures["frames"]
    return f"Resume ({done} of {total})" if done < total else "Use the Finished Result"


class Panel(bpy.types.Panel):
    bl_idname = "PHYSICS_PT_billow"
    bl_label = "Billow"
    bl_space_type = "PROPERTIES"
    bl_region_type = "WINDOW"
    bl_context = "physics"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return fluid_modifier(context.object) is not None

    def draw(self, context: bpy.types.Context) -> None:
        layout, own, task = self.layout, context.object.billow, task_of(context.object)
        layout.use_property_split, layout.use_property_decorate = True, True
        choices = layout.column()
        choices.enabled = task.process is None
        of_mask = ("inside", "outside", "feather") if own.mask else ()
        for name in ("factor", "sharpen", "style", "freedom", "strength", "use_colliders", "mask",
                     *of_mask, "folder"):
            choices.prop(own, name)
        if own.result is not None or own.shown == "FINE":
            layout.row().prop(own, "shown", expand=True)

        if task.process is not None:
            _draw_progress(layout, task.process)
            layout.operator("billow.cancel", icon="CANCEL")
            return
        try:
            plan = task.plan_for(request_for(context.object, context.scene))
        except Problem as problem:
            _draw_problem(layout, context, str(problem))
            return
        if not plan.problem:
            _draw_figures(layout, plan)
        for doubt in doubts_about(context.object, plan.figures):
            _draw_problem(layout, context, doubt)
        if plan.problem or task.problem:
            _draw_problem(layout, context, plan.problem or task.problem)
        button = layout.operator("billow.upres", text=_button_text(plan), icon="VOLUME_DATA")
        button.replace = plan.must_replace
        if task.mixed_folder == plan.request.folder and not plan.must_replace:
            _draw_problem(layout, context, "The first frames have other billows than the rest, as "
                                           "after an upgrade, so the smoke jumps where they end.")
            layout.operator("billow.upres", text="Replace the Result").replace = True
