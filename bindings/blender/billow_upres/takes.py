"""The folders of a result. Nothing here needs Blender.

Blender 4 and later keep a volume that they have read under its path, even if the file changes. So a
result that replaces another gets a folder of its own, which is the next take.
"""

from __future__ import annotations

import contextlib
import re
from pathlib import Path

FILES_OF_A_TAKE = ("stats.csv", "checkpoint.bin", "inputs.json", "vdb/frame_*.vdb", "preset.json")


def folder_of(first: Path, take: int) -> Path:
    """`first` is the folder of take 1."""
    return first if take == 1 else first.with_name(f"{first.name}_take{take}")


def latest(first: Path) -> int:
    pattern = re.compile(re.escape(first.name) + r"_take([1-9][0-9]{0,3})")
    try:
        matches = [pattern.fullmatch(each.name) for each in first.parent.iterdir()]
    except OSError:
        return 1
    return max((int(match[1]) for match in matches if match), default=1)


def delete_those_before(first: Path, take: int) -> None:
    """Deletes what Billow wrote. A folder that holds anything else stays."""
    for folder in (folder_of(first, earlier) for earlier in range(1, take)):
        for pattern in FILES_OF_A_TAKE:
            for file in folder.glob(pattern):
                file.unlink()
        with contextlib.suppress(OSError):
            (folder / "vdb").rmdir()
            folder.rmdir()
