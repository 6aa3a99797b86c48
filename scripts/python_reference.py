"""Prints docs/python-reference.md from the package's signatures and docstrings."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Iterator
from typing import Any

import billow

MADE_BY_BILLOW = (billow.Frame, billow.Picture, billow.Simulation)


def signature_of(name: str, function: Any) -> str:
    signature = inspect.signature(function)
    own = [each for each in signature.parameters.values() if each.name != "self"]
    plain = signature.replace(parameters=[each.replace(annotation=each.empty) for each in own],
                              return_annotation=signature.empty)
    result = signature.return_annotation
    line = f"{name}{plain}" + ("" if result == "None" else f" -> {result}")
    return "```python\n" + textwrap.fill(line, 96, subsequent_indent="    ") + "\n```"


def paragraphs_of(name: str, thing: Any) -> Iterator[str]:
    if inspect.isfunction(thing):
        yield signature_of(name, thing)
    elif inspect.isclass(thing) and not issubclass(thing, (Exception, *MADE_BY_BILLOW)):
        yield signature_of(name, thing.__init__)
    yield inspect.cleandoc(thing.__doc__)
    for member in vars(thing) if inspect.isclass(thing) else ():
        if not member.startswith("_"):
            yield f"### `{thing.__name__}.{member}`"
            yield from paragraphs_of(member, getattr(thing, member))


def reference() -> str:
    paragraphs = ["# Python reference",
                  "This page is made from the docstrings by `scripts/python_reference.py`. "
                  "[Billow in Python](python.md) shows how to start.",
                  inspect.cleandoc(billow.__doc__ or "")]
    for name in billow.__all__:
        paragraphs += [f"## `{name}`", *paragraphs_of(f"billow.{name}", getattr(billow, name))]
    return "\n\n".join(paragraphs) + "\n"


if __name__ == "__main__":
    print(reference(), end="")
