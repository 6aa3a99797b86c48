import ast
import json
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_it_offers_every_shipped_style_with_its_own_freedom_and_strength():
    # The module needs Blender, so its tables are read from its text.
    module = ast.parse((ROOT / "bindings/blender/billow_upres/settings.py").read_text())
    tables = {line.targets[0].id: line.value for line in module.body
              if isinstance(line, ast.Assign)}
    shipped = {file.name.removesuffix("-3d.json"): json.loads(file.read_text())
               for file in (ROOT / "presets/styles").glob("*-3d.json")}
    for table, section, key in (("STYLE_FREEDOM", "guided", "freedom"),
                                ("STYLE_STRENGTH", "transfer", "strength")):
        assert ast.literal_eval(tables[table]) == {name: style[section][key]
                                                   for name, style in shipped.items()}
    assert {row[0] for row in ast.literal_eval(tables["STYLES"])} == set(shipped)
