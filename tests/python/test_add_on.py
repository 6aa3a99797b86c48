import json
import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_it_offers_every_shipped_style_with_its_own_freedom_and_strength():
    tables = runpy.run_path(str(ROOT / "bindings/blender/billow_upres/styles.py"))
    shipped = {file.name.removesuffix("-3d.json"): json.loads(file.read_text())
               for file in (ROOT / "presets/styles").glob("*-3d.json")}
    for table, section, key in (("STYLE_FREEDOM", "guided", "freedom"),
                                ("STYLE_STRENGTH", "transfer", "strength")):
        assert tables[table] == {name: style[section][key] for name, style in shipped.items()}
    assert {row[0] for row in tables["STYLES"]} == set(shipped)
