"""What the add-on stores: the program's place in the preferences, and the rest with each domain."""

# Blender wants properties as annotations, which no type checker understands.
# mypy: disable-error-code="valid-type"

import bpy
from bpy.props import (BoolProperty, EnumProperty, FloatProperty, IntProperty, PointerProperty,
                       StringProperty)

from .result import show_chosen
from .styles import STYLE_FREEDOM, STYLES

SHOWN = (("COARSE", "Coarse", "Show and render the domain's own smoke"),
         ("FINE", "Fine", "Show and render Billow's result"))


def _take_styles_freedom(own: bpy.types.PropertyGroup, _context: bpy.types.Context) -> None:
    own.freedom = STYLE_FREEDOM[own.style]


# From 4.5 on, Blender marks a path that begins with // as wrong unless its property has this.
PATH_OPTIONS = {"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set()

PROGRAM = StringProperty(name="Program", subtype="FILE_PATH",
                         description="The billow program. Leave it empty to look on the PATH")
FACTOR = IntProperty(name="Factor", default=4, min=2, max=16, soft_max=8, options=set(),
                     description="Fine cells per cell of the cache, along each axis")
SHARPEN = IntProperty(name="Sharpen", default=1, min=1, max=4, options=set(),
                      description="Makes the result this many times finer again. It has the same "
                                  "billows with sharper edges, so 1 is a quick preview")
STYLE = EnumProperty(name="Style", items=STYLES, options=set(), update=_take_styles_freedom,
                     description="The turbulence to add. It also sets the freedom that suits it")
FREEDOM = FloatProperty(name="Freedom", default=STYLE_FREEDOM["billowy"], min=0, max=4, soft_max=2,
                        description="How far the fine smoke may stray from the cache's shape")
STRENGTH = FloatProperty(name="Strength", default=1, min=0, max=5, soft_max=2,
                         description="The factor on the depth of the style's billows. Key it to "
                                     "bring them in or out")
USE_COLLIDERS = BoolProperty(name="Colliders", default=True, options=set(),
                             description="Keep the fine smoke out of the scene's collision "
                                         "effectors, by their own meshes")
MASK = PointerProperty(name="Mask", type=bpy.types.Object, poll=lambda _own, it: it.type == "MESH",
                       description="A mesh with other detail inside it than outside")
INSIDE = FloatProperty(name="Inside", default=1, min=0, max=10, soft_max=2,
                       description="The factor on the detail inside the mask")
OUTSIDE = FloatProperty(name="Outside", default=0, min=0, max=10, soft_max=2,
                        description="The factor on the detail outside the mask")
FEATHER = FloatProperty(name="Feather", default=0.2, min=0, max=1000, soft_max=2, options=set(),
                        unit="LENGTH", description="The width of the mask's soft edge")
FOLDER = StringProperty(name="Folder", subtype="DIR_PATH", options=PATH_OPTIONS,
                        description="Where the results go. Leave it empty to have them beside the "
                                    "cache")
SHOW = EnumProperty(name="Show", items=SHOWN, options=set(),
                    update=lambda own, _context: show_chosen(own.id_data))
OBJECT = PointerProperty(type=bpy.types.Object)
HIDDEN_TEXT = StringProperty(options={"HIDDEN"})


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__
    program: PROGRAM

    def draw(self, _context: bpy.types.Context) -> None:
        self.layout.prop(self, "program")


class DomainSettings(bpy.types.PropertyGroup):
    factor: FACTOR
    sharpen: SHARPEN
    style: STYLE
    freedom: FREEDOM
    strength: STRENGTH
    use_colliders: USE_COLLIDERS
    mask: MASK
    inside: INSIDE
    outside: OUTSIDE
    feather: FEATHER
    folder: FOLDER
    shown: SHOW
    display_before: HIDDEN_TEXT
    result: OBJECT
    domain: OBJECT  # A result has this, to say whose it is.
