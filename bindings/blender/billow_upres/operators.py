"""What the panel's button does."""

# mypy: disable-error-code="valid-type"

import bpy

from . import shapes
from .domain import fluid_modifier, frames_of, request_for
from .program import Problem
from .tasks import task_of

REPLACE = bpy.props.BoolProperty(name="Replace", options={"HIDDEN", "SKIP_SAVE"},
                                 description="Delete the result of an earlier bake of the domain")


class Upres(bpy.types.Operator):
    bl_idname = "billow.upres"
    bl_label = "Up-res with Billow"
    bl_description = ("Give the baked smoke fine detail in the background, and add it as a volume. "
                      "An interrupted run goes on where it stopped")
    replace: REPLACE

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return fluid_modifier(context.object) is not None and not task_of(context.object).process

    def invoke(self, context: bpy.types.Context, _event: bpy.types.Event) -> set[str]:
        if self.replace:
            return context.window_manager.invoke_props_dialog(self)
        return self.execute(context)

    def draw(self, _context: bpy.types.Context) -> None:
        self.layout.label(text="Delete the earlier result's files, and start over?", icon="ERROR")

    def execute(self, context: bpy.types.Context) -> set[str]:
        try:
            request = request_for(context.object, context.scene)
            shapes.export(request, context.scene, frames_of(context.object))
            task_of(context.object).start(request, self.replace)
        except Problem as problem:
            self.report({"ERROR"}, str(problem))
            return {"CANCELLED"}
        return {"FINISHED"}


class Cancel(bpy.types.Operator):
    bl_idname = "billow.cancel"
    bl_label = "Cancel"
    bl_description = "Stop, and keep the finished frames to resume from"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return context.object is not None and task_of(context.object).process is not None

    def execute(self, context: bpy.types.Context) -> set[str]:
        if process := task_of(context.object).process:
            process.cancel()
        return {"FINISHED"}
