"""Up-reses a baked gas domain with the `billow` program, and puts the result in its place."""

import bpy

from . import operators, panel, settings, tasks

# Blender 3 reads this, and 4.2 and later read blender_manifest.toml.
bl_info = {
    "name": "Billow",
    "description": "Give baked smoke and fire fine, billowing detail",
    "author": "The Billow project",
    "version": (0, 3, 0),
    "blender": (3, 1, 0),
    "location": "Properties > Physics > Billow, on a gas domain",
    "category": "Physics",
}

CLASSES = (settings.Preferences, settings.DomainSettings, operators.Upres, operators.Cancel,
           panel.Panel)


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Object.billow = bpy.props.PointerProperty(type=settings.DomainSettings)
    tasks.register()


def unregister() -> None:
    tasks.unregister()
    del bpy.types.Object.billow
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
