"""Pictures, which a notebook shows."""

from __future__ import annotations

import base64
import os
import pathlib
import tempfile
from ctypes import c_size_t
from dataclasses import dataclass, field
from typing import Any, Dict, Iterable, Tuple

from ._library import encode
from ._long_call import table_from
from ._options import Path, make_options, texts
from ._progress import Progress
from .table import Table


NotebookPng = Tuple[bytes, Dict[str, int]]


def notebook_png(data: bytes) -> NotebookPng:
    """A PNG with the width at which to show it. It has two pixels a point, for sharp screens."""
    return data, {"width": int.from_bytes(data[16:20], "big") // 2}


@dataclass
class Picture:
    """The bytes of a picture. For a heat map, `table` lists the worst places."""

    format: str
    data: bytes = field(repr=False)
    table: Table = field(repr=False)

    def _repr_png_(self) -> NotebookPng | None:
        return notebook_png(self.data) if self.format == "png" else None

    def _repr_html_(self) -> str | None:
        if self.format != "gif":
            return None
        return f'<img src="data:image/gif;base64,{base64.b64encode(self.data).decode()}">'

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.format == "svg" else None


def draw_files(files: Path | Iterable[Path], picture: Path | None, options: dict[str, Any],
               progress: Progress = None) -> Picture:
    """Draws into the file `picture`, or if that is None, into a PNG in memory."""
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(picture or os.path.join(folder, "picture.png"))
        names = texts(files)
        table = table_from("ss_draw", names, c_size_t(len(names)), encode(path),
                           make_options("draw", options), progress=progress)
        return Picture(path.suffix[1:].lower(), path.read_bytes(), table)
