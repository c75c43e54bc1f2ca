"""Showing how far a long call has come."""

from __future__ import annotations

import sys
import time
from contextlib import contextmanager
from typing import Callable, Iterator, Union

Report = Callable[[str, int, int], object]
"""Gets the task, the work done, and the total, which is 0 if it is not known."""

Progress = Union[Report, bool, None]
"""A function to call, or whether to show a line. With None, a terminal or notebook shows one."""

_PERIOD = 0.2  # s between two lines
_PATIENCE = 1.0  # s before a line that nobody asked for


class _Line:
    """One line of output, which each report overwrites."""

    def __init__(self, delay: float) -> None:
        self._due, self._width = time.monotonic() + delay, 0
        # A notebook shows sys.stderr in red, and would leave a red bar behind.
        self._stream = sys.stdout if _is_in_notebook() else sys.stderr

    def show(self, task: str, done: int, total: int) -> None:
        if time.monotonic() >= self._due:
            text = f"{task}: {done:,} of {total:,}" if total else task
            print("\r" + text.ljust(self._width), end="", file=self._stream, flush=True)
            self._due, self._width = time.monotonic() + _PERIOD, max(self._width, len(text))

    def erase(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=self._stream, flush=True)


def _is_in_notebook() -> bool:
    return type(sys.stdout).__module__.startswith("ipykernel")


def _is_watched() -> bool:
    return _is_in_notebook() or getattr(sys.stderr, "isatty", bool)()


@contextmanager
def reporting(progress: Progress) -> Iterator[Report]:
    """The function to call during the work, for any value of `progress`."""
    if callable(progress):
        yield progress
    elif progress or (progress is None and _is_watched()):
        line = _Line(0 if progress else _PATIENCE)
        try:
            yield line.show
        finally:
            line.erase()
    else:
        yield lambda task, done, total: None
