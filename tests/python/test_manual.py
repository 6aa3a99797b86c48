"""What the manual and the stubs say is what the product does."""

import ast
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import billow


def blocks_of(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def test_the_tutorials_commands_run_and_make_the_files_that_it_names(root):
    page = root / "docs/tutorial.md"
    path = f"{Path(os.environ['BILLOW']).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(["bash", "-euo", "pipefail"], input="".join(blocks_of(page, "sh")), text=True,
                   check=True, env={**os.environ, "PATH": path})
    exec("".join(blocks_of(page, "python")), {})
    named = re.findall(r"`(out/[^`]+)`", page.read_text())
    assert len(named) >= 5 and [name for name in named if not Path(name).exists()] == []


def test_the_python_pages_examples_run(root):
    names = {}
    exec("".join(blocks_of(root / "docs/python.md", "python")), names)
    assert names["frame"]["density"].any()


def test_the_example_plots_less_divergence_for_more_gamma(root):
    printed = subprocess.check_output(
        [sys.executable, root / "bindings/python/examples/tune_gamma.py", "fig8.png"], text=True)
    means = [float(line.split()[-1]) for line in printed.splitlines()]
    assert len(means) == 4 and all(a > 1.3 * b for a, b in zip(means, means[1:]))
    assert Path("fig8.png").stat().st_size > 10_000


def functions_in(stub):
    """Each version of pybind11 and of stubgen spells the types in its own way."""
    return sorted((node.name, len(node.args.args)) for node in ast.walk(ast.parse(stub.read_text()))
                  if isinstance(node, ast.FunctionDef) and node.name.strip("_") == node.name)


def test_the_reference_and_the_stub_are_up_to_date(root):
    made = runpy.run_path(str(root / "scripts/python_reference.py"))["reference"]()
    assert (root / "docs/python-reference.md").read_text() == made, "run scripts/references"
    subprocess.run(["stubgen", "--quiet", "-m", "billow._core", "-o", "."], check=True)
    assert functions_in(root / "bindings/python/billow/_core.pyi") == functions_in(
        Path("billow/_core.pyi")), "run scripts/references"


def test_every_link_leads_to_a_file_or_a_heading_and_every_picture_is_shown(root):
    linked = set()
    for page in [root / "README.md", *(root / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = (page.parent / name).resolve() if name else page
            assert target.exists(), f"{page.name}: {name}"
            linked.add(target)
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-")
                              for each in headings], f"{page.name}: {name}#{anchor}"
    assert {file for file in (root / "docs").rglob("*") if file.is_file()} <= linked


@pytest.mark.parametrize("file, pattern", [
    ("CITATION.cff", r"^version: (.*)"),
    ("bindings/blender/billow_upres/blender_manifest.toml", r'^version = "(.*)"'),
    ("bindings/blender/billow_upres/__init__.py", r'"version": \((.*)\)')])
def test_versions_agree(root, file, pattern):
    found = re.search(pattern, (root / file).read_text(), re.M).group(1)
    assert found.replace(", ", ".") == billow.__version__
