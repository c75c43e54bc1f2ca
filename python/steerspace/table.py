"""The library's tables, as NumPy columns."""

from __future__ import annotations

import csv
import ctypes
import html
import re
from ctypes import c_char_p, c_int, c_size_t, c_void_p
from typing import Any, Container, Dict, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ._library import call, function

_TEXT, _INTEGER = 0, 1  # values of ss_column_type
_ROWS_SHOWN = 30


class Table(Dict[str, NDArray[Any]]):
    """A dict from each column's name to its array, so pandas.DataFrame(table) takes it.

    An empty cell is NaN among numbers, and None among texts. `notes` holds the lines that the
    program would print under the table.
    """

    notes = ""

    @property
    def row_count(self) -> int:
        return len(next(iter(self.values()), ()))

    def rows(self) -> Iterator[dict[str, Any]]:
        """Each row as a dict of plain Python values."""
        for cells in zip(*(column.tolist() for column in self.values())):
            yield dict(zip(self, cells))

    def _shown_lines(self) -> list[list[str]]:
        def show(cell: Any) -> str:
            if cell is None or cell != cell:
                return "-"
            return f"{cell:.4g}" if isinstance(cell, float) else str(cell)

        rows = zip(*(column[:_ROWS_SHOWN].tolist() for column in self.values()))
        return [list(self), *([show(cell) for cell in row] for row in rows)]

    def _footer(self) -> str:
        hidden = self.row_count - _ROWS_SHOWN
        return (f"... and {hidden} more rows\n" if hidden > 0 else "") + self.notes

    def __repr__(self) -> str:
        lines = self._shown_lines()
        widths = [max(map(len, column)) for column in zip(*lines)]
        text = "".join("  ".join(map(str.rjust, line, widths)) + "\n" for line in lines)
        return (text + self._footer()).rstrip("\n")

    def _repr_html_(self) -> str:
        def row(cells: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(c)}</{tag}>" for c in cells) + "</tr>"

        names, *lines = self._shown_lines()
        rows = row(names, "th") + "".join(row(line, "td") for line in lines)
        footer = "<br>".join(map(html.escape, self._footer().splitlines()))
        return f"<table>{rows}</table><p>{footer}</p>"


def table_of_rows(rows: Sequence[dict[str, Any]]) -> Table:
    """From one row or more, which all have the same keys."""
    return Table({name: np.array([row[name] for row in rows],
                                 object if isinstance(first, str) else None)
                  for name, first in rows[0].items()})


def _read_column(handle: c_void_p, column: int, numbers: NDArray[np.float64]) -> NDArray[Any]:
    kind = function("ss_table_column_type", c_int, c_void_p, c_size_t)(handle, column)
    if kind == _TEXT:
        text = function("ss_table_text", c_char_p, c_void_p, c_size_t, c_size_t)
        texts = (text(handle, row, column) for row in range(len(numbers)))
        return np.array([None if t is None else t.decode(errors="replace") for t in texts], object)
    is_whole = kind == _INTEGER and not np.isnan(numbers).any()
    return numbers.astype(np.int64 if is_whole else np.float64)


def take_table(handle: ctypes.c_void_p) -> Table:
    """Copies an ss_table, and frees it. NULL gives a table with no columns."""
    table = Table()
    if not handle:
        return table
    try:
        rows = function("ss_table_rows", c_size_t, c_void_p)(handle)
        numbers = np.empty((rows, function("ss_table_columns", c_size_t, c_void_p)(handle)))
        if numbers.size:
            call("ss_table_numbers", handle, c_void_p(numbers.ctypes.data), c_size_t(numbers.size))
        for column in range(numbers.shape[1]):
            name = function("ss_table_column_name", c_char_p, c_void_p, c_size_t)(handle, column)
            table[name.decode(errors="replace")] = _read_column(handle, column, numbers[:, column])
        table.notes = function("ss_table_notes", c_char_p, c_void_p)(handle).decode(
            errors="replace")
    finally:
        function("ss_table_free", None, c_void_p)(handle)
    return table


def _parse_column(cells: Sequence[str], is_text: bool) -> NDArray[Any]:
    if is_text:  # The library puts an apostrophe before a text that looks like a formula.
        return np.array([re.sub(r"^'(?=[=+@\t\r-])", "", cell) or None for cell in cells], object)
    return np.array([cell or "nan" for cell in cells], np.float64)


def read_csv(path: str, texts: Container[str], integers: str) -> Table:
    """Reads a CSV file that the library wrote. `integers` is a pattern of columns' names."""
    with open(path, newline="", encoding="utf-8", errors="replace") as file:
        names, *rows = csv.reader(file)
    table = Table()
    for name, cells in zip(_parse_column(names, True), zip(*rows) if rows else [()] * len(names)):
        column = _parse_column(cells, name in texts)
        is_whole = re.fullmatch(integers, name) and not np.isnan(column).any()
        table[name] = column.astype(np.int64) if is_whole else column
    return table
